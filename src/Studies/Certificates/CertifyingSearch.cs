using Siting.Checker;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;

namespace Siting.Studies.Certificates;

/// <summary>Proves goals, as a search whose branches are goals and whose incumbent is the pieces of the proof.</summary>
/// <param name="obligationsOf">By the bounds that a branch comes with.</param>
internal sealed class CertifyingSearch(Certifier certifier, Func<double[], ProofObligations> obligationsOf) : ISearch
{
    // Long enough that a piece's own cost is small, and short enough to share work and to lose little.
    private const long EffortOfAPiece = 20_000_000;
    private const int MostCached = 256;

    // The latest children with what their parents left, for any thread of this process.
    private readonly OrderedDictionary<UInt128, (int Root, Goal Goal, ProverStart? Start)> goalCache = [];

    /// <summary>It stands in for branches that cannot be carried on. It records nothing, so their goals are found missing afterwards.</summary>
    public Branch Root { get; } = new([], 0);

    public Incumbent EmptyIncumbent => Pieces.None;

    public Precision Precision => Precision.Whole;

    public static Branch BranchOf(byte[] name) => new(Piece.Pack(name), 0);

    public Solution Value(byte[] choices) => Piece.Read(choices);

    public IBrancher CreateBrancher() => new Brancher(this);

    private void Expand(byte[] name, Func<ProofObligations, IProver> proverOf, Visit visit)
    {
        ProofObligations obligations = obligationsOf(ProofObligations.BoundsIn(name));
        (int root, Goal first, ProverStart? start) = TakeCached(Piece.KeyOf(name))
            ?? (obligations.Named(name) is var (own, goal) ? (own, goal, null) : default);
        (IProver prover, long began) = (proverOf(obligations), visit.Effort);
        Stack<(Goal Goal, ProverStart? Start)> open = new([(first, start)]);
        using var steps = new MemoryStream();

        // A piece that only narrows its goal may leave it as it was, and would then be its own child.
        for (bool hasSplit = false; open.Count > 0 && (!hasSplit || visit.Effort - began < EffortOfAPiece);)
        {
            (Goal next, ProverStart? left) = open.Pop();
            Move move = prover.Next(next, left, visit);
            steps.Write(move.Step);
            visit.Spend(2000 + (30L * move.Step.Length));
            for (int at = move.Goals.Length - 1; at >= 0; at--)
                open.Push((move.Goals[at], move.Starts[Math.Min(at, move.Starts.Length - 1)]));
            hasSplit |= move.Goals.Length > 1;
        }

        visit.Record(Piece.Of(name, steps.ToArray()).Choices);
        foreach ((Goal child, ProverStart? left) in open)
        {
            byte[] childName = obligations.Name(root, child);
            Cache(Piece.KeyOf(childName), (root, child, left));
            visit.AddChild(BranchOf(childName).Decisions);
        }
    }

    private (int, Goal, ProverStart?)? TakeCached(UInt128 key)
    {
        lock (goalCache)
            return goalCache.Remove(key, out (int, Goal, ProverStart?) kept) ? kept : null;
    }

    private void Cache(UInt128 key, (int, Goal, ProverStart?) child)
    {
        lock (goalCache)
        {
            goalCache[key] = child;
            if (goalCache.Count > MostCached)
                goalCache.RemoveAt(0);
        }
    }

    private IProver CreateProver(ProofObligations obligations) => certifier.CreateProver(obligations.Answer!);

    private sealed class Brancher(CertifyingSearch search) : IBrancher
    {
        private readonly Dictionary<ProofObligations, IProver> provers = [];

        public void Expand(Branch branch, Visit visit)
        {
            if (branch.Decisions is not [])
                search.Expand(Piece.Unpack(branch.Decisions), ProverOf, visit);
        }

        private IProver ProverOf(ProofObligations obligations) =>
            provers.TryGetValue(obligations, out IProver? prover) ? prover : provers[obligations] = search.CreateProver(obligations);
    }
}

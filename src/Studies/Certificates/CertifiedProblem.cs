using System.Runtime.CompilerServices;
using Siting.Checker;
using Siting.SearchCore.Engine;
using Siting.Studies.Problems;

namespace Siting.Studies.Certificates;

/// <summary>
/// A problem whose job goes on after its own searches, to a certificate. Each further search proves the goals that are still missing.
/// The job is complete only once the checker has accepted the whole proof, on the machine that holds its ledger.
/// </summary>
internal sealed class CertifiedProblem(IProblem plain, IModelFormat format) : IProblem
{
    // Honest nodes need one. Each further one is for pieces that were false or lost.
    private const int MostRounds = 30;
    private readonly BuiltOnce<Certifier> certifier = new(() =>
        format.CertifierOf(plain) ?? throw new InvalidDataException("This model has no certificates.")
    );
    private readonly BuiltOnce<ISearch> firstSearch = new(() => plain.NextSearch([])!);

    // Both by the incumbent of the last search that they rest on.
    private readonly ConditionalWeakTable<
        Incumbent,
        List<(Incumbent[] Finished, double[] Bounds, ProofObligations Thesis)>
    > obligationsByIncumbent = [];
    private readonly ConditionalWeakTable<Incumbent, Certificate> certificates = [];

    public IModel Model { get; } = new CertifiableModel(format);

    public IProblem Plain => plain;

    public Certifier Certifier => certifier.Value;

    private static ReadOnlySpan<byte> Mark => "certify 1\n"u8;

    public byte[] Encode() => [.. Mark, .. plain.Encode()];

    public bool Agrees(IProblem other) => other is CertifiedProblem certified && plain.Agrees(certified.Plain);

    public bool Extends(IProblem other) => other is not CertifiedProblem && plain.Agrees(other);

    public ISearch? NextSearch(IReadOnlyList<Incumbent> finished) =>
        (finished is [.., Pieces] ? null : plain.NextSearch(finished))
        ?? Certifying([.. finished.TakeWhile(incumbent => incumbent is not Pieces)]);

    public (ISearch Search, Branch[] Open)? Begin(IReadOnlyList<Stage> earlier)
    {
        Stage[] own = Own(earlier);
        if (own.Length == earlier.Count && plain.Begin(own) is { } next)
            return next;
        Incumbent[] finished = [.. own.Select(stage => stage.Incumbent)];
        if (ObligationsOf(finished, ProofObligations.BoundsOf(own)) is not { Answer: not null } obligations)
            return null;
        (byte[] proof, List<byte[]> missing) = ProofAssembly.Of(
            Certifier.Bytes,
            obligations,
            earlier.Skip(own.Length).SelectMany(stage => stage.Incumbent.Solutions).Cast<Piece>()
        );
        BrokenInvariantException.Unless(
            missing is [] || earlier.Count - own.Length < MostRounds,
            "No certificate: nodes keep sending pieces that do not hold."
        );
        if (missing is not [])
            return (Certifying(finished), [.. missing.Select(CertifyingSearch.BranchOf)]);
        Verifier.Verify(Certifier.Bytes, new MemoryStream(proof), () => { });
        certificates.AddOrUpdate(earlier[^1].Incumbent, new(proof, obligations.Tolerance));
        return null;
    }

    public bool CanOverlap(IReadOnlyList<Incumbent> begun) => begun is not [.., Pieces] && plain.CanOverlap(begun);

    public Conclusion Conclude(IReadOnlyList<Stage> stages) => plain.Conclude(Own(stages));

    public Outcome OutcomeOf(JobSnapshot job)
    {
        Stage[] own = Own(job.Stages);
        JobSnapshot searched = job with { Problem = plain, Stages = own };
        bool hasBegun = own.Length < job.Stages.Length;

        // A search that has ended keeps no branches. If it ended at a gap, its root stands in for those that it set aside.
        if (hasBegun && own is [{ IsProved: false } only] && firstSearch.Value is var first)
            searched = searched with
            {
                Open = [first.Root with { Bound = first.Precision.ScoreBound(only.Bound) }],
                Precision = first.Precision,
            };
        else if (hasBegun)
            searched = searched with { Open = [] };
        Outcome outcome = searched.PlainOutcome();
        return job.IsComplete
            ? outcome with
            {
                Certificate = certificates.TryGetValue(job.Stages[^1].Incumbent, out Certificate? made) ? made : null,
            }
            : outcome with
            {
                Status = SolveStatus.Stopped,
                IsCertifying = hasBegun && job.Doubt == ReopenReason.None,
                IsProofTooLarge = hasBegun && job.Stages[^1].Incumbent.IsOverfull,
            };
    }

    private static Stage[] Own(IEnumerable<Stage> stages) => [.. stages.TakeWhile(stage => stage.Incumbent is not Pieces)];

    private CertifyingSearch Certifying(Incumbent[] finished) => new(Certifier, bounds => ObligationsOf(finished, bounds));

    private ProofObligations ObligationsOf(Incumbent[] finished, double[] bounds)
    {
        List<(Incumbent[] Finished, double[] Bounds, ProofObligations Thesis)> known = obligationsByIncumbent.GetOrCreateValue(
            finished[^1]
        );
        lock (known)
        {
            if (known.Find(each => each.Finished.SequenceEqual(finished) && each.Bounds.SequenceEqual(bounds)).Thesis is { } obligations)
                return obligations;
            known.Add((finished, bounds, new ProofObligations(plain, Certifier, finished, bounds)));
            return known[^1].Thesis;
        }
    }

    /// <summary>A model that also decodes its certified problems. A host hands these to the cluster, which knows no checker.</summary>
    public sealed class CertifiableModel(IModelFormat format) : IModel
    {
        public string Name => format.Model.Name;

        public int BranchingVersion => format.Model.BranchingVersion;

        public IProblem Decode(byte[] problem) =>
            problem.AsSpan().StartsWith(Mark)
                ? new CertifiedProblem(format.Model.Decode(problem[Mark.Length..]), format)
                : format.Model.Decode(problem);
    }
}

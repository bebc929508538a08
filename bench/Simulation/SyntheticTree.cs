using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;

namespace Siting.Bench.Simulation;

/// <summary>
/// A lopsided tree of a known size with nothing to prune, which is what the proof of a good incumbent looks like. A branch
/// holds the number of branches under it, and gives a share with a median of an eighth to one child.
/// </summary>
/// <param name="RootSeconds">Finding the first solution, which one thread does alone.</param>
internal sealed record SyntheticTree(long Branches, double BranchSeconds, double RootSeconds) : IModel, IProblem, ISearch, IBrancher
{
    private readonly Random random = new(1);

    public string Name => "synthetic";

    public int BranchingVersion => 1;

    public IModel Model => this;

    public Branch Root => new(BitConverter.GetBytes(Branches), 0);

    public Incumbent EmptyIncumbent => BestSolutions.One;

    public Precision Precision => Precision.None;

    public IProblem Decode(byte[] problem) => this;

    public byte[] Encode() => [];

    public ISearch? NextSearch(IReadOnlyList<Incumbent> finished) => finished.Count == 0 ? this : null;

    public Solution Value(byte[] choices) => throw new BrokenInvariantException("This tree has no solutions.");

    public IBrancher CreateBrancher() => this;

    public void Expand(Branch branch, Visit visit)
    {
        long below = BitConverter.ToInt64(branch.Decisions) - 1,
            smaller = (long)(below * 0.5 * Math.Pow(random.NextDouble(), 2));
        visit.Spend((long)(1e9 * (below + 1 == Branches ? RootSeconds : -BranchSeconds * Math.Log(1 - random.NextDouble()))));
        foreach (long size in random.Next(2) == 0 ? [smaller, below - smaller] : new[] { below - smaller, smaller })
        {
            if (size > 0)
                visit.AddChild(BitConverter.GetBytes(size), branch.Bound + random.NextDouble());
        }
    }
}

using Siting.SearchCore.Engine;

namespace Siting.Tests.Support;

/// <summary>Several knapsacks as one job, whose searches do not rest on each other.</summary>
internal sealed record Sacks(params Knapsack[] Each) : IProblem
{
    public IModel Model => Knapsack.KnapsackModel;

    public byte[] Encode() => [];

    public ISearch NextSearch(IReadOnlyList<Incumbent> finished) => Each.ElementAtOrDefault(finished.Count);

    public bool CanOverlap(IReadOnlyList<Incumbent> begun) => begun.Count < Each.Length;
}

using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Site.PostOptimal;

/// <summary>A search that ends with the first solution that beats the one it starts from, or with any if it starts from none.</summary>
internal sealed class FirstBetter(ISearch search) : ISearch
{
    public Branch Root => search.Root;

    public Incumbent EmptyIncumbent { get; } = Start(search, search.EmptyIncumbent);

    public Precision Precision => search.Precision;

    public Solution Value(byte[] choices) => search.Value(choices);

    public Solution? TryValue(byte[] choices) => search.TryValue(choices);

    public IBrancher CreateBrancher() => search.CreateBrancher();

    private static FeasibilityIncumbent Start(ISearch search, Incumbent known) =>
        new(
            solution => solution.Score < search.Precision.ClosingBound(known.Cutoff),
            known.Cutoff,
            best: known.Best,
            floor: Math.Min(search.Root.Bound, known.Cutoff)
        );
}

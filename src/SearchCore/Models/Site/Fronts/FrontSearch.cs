using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site.Lists;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Site.Fronts;

/// <summary>The search for the noninferior sites.</summary>
internal sealed class FrontSearch : ISearch
{
    private readonly BuiltOnce<Scalarisations> sums;

    public FrontSearch(SiteProblem problem, Noninferior listing)
    {
        Best = new SiteSearch(problem);
        (double[] Counts, Precision Precision)[] factors =
        [
            .. listing.Maximises.Select((maximises, factor) => problem.CountFactor(factor, maximises ? -1 : 1)),
        ];
        (Values, Precisions) = ([.. factors.Select(factor => factor.Counts)], [.. factors.Select(factor => factor.Precision)]);
        EmptyIncumbent = new SiteFront([], listing.Limit);
        Root = Best.Root with { Decisions = [] };
        Shapes = new DiagramCache(problem.Shape);
        sums = new BuiltOnce<Scalarisations>(() => new Scalarisations(this));
    }

    /// <summary>The search for the one best site, which knows the rules.</summary>
    public SiteSearch Best { get; }

    /// <summary>Each factor's values in its own steps, turned so that less is better.</summary>
    public double[][] Values { get; }

    public Precision[] Precisions { get; }

    public DiagramCache Shapes { get; }

    public Scalarisations Sums => sums.Value;

    /// <summary>False grows every site, as is done where the shapes or the factors are too many.</summary>
    public bool UsesDiagrams { get; init; } = true;

    public Branch Root { get; }

    public Incumbent EmptyIncumbent { get; }

    public Precision Precision => Best.Precision;

    public Solution Value(byte[] choices)
    {
        int[] cells = [.. Bytes.As<int>(choices)];
        Solution site = Best.Value(choices);
        IEnumerable<double> totals = Values.Select((values, factor) => Precisions[factor].Comparable(cells.Sum(cell => values[cell])));
        return new MeasuredSite(site, [Best.Problem.HalfPerimeter(cells), .. totals]);
    }

    public bool ClosesLikeFormat1(Incumbent incumbent) =>
        ((SiteFront)incumbent).Sites.All(site =>
            Precisions.Zip(site.Measures.Skip(1)).All(total => Format1.HidesNothing(Format1.ShareOfATotal, total.First, total.Second))
        );

    public IBrancher CreateBrancher() => new FrontBrancher(this);
}

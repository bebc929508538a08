using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Site.Lists;

/// <summary>The search for the noninferior sites.</summary>
internal sealed class FrontSearch : ISearch
{
    private readonly Precision[] precisions;

    public FrontSearch(SiteProblem problem, Noninferior listing)
    {
        Best = new SiteSearch(problem);
        Values =
        [
            .. problem.Factors.Select(
                (values, factor) =>
                    values
                        .Select(
                            (value, cell) =>
                                !problem.IsOpen(cell) ? 0
                                : listing.Maximises[factor] ? -value
                                : value
                        )
                        .ToArray()
            ),
        ];
        precisions = [.. Values.Select(values => Precision.Of(values))];
        EmptyIncumbent = new SiteFront([], listing.Limit);
        Root = Best.Root with { Decisions = [] };
    }

    /// <summary>The search for the one best site, which knows the rules.</summary>
    public SiteSearch Best { get; }

    /// <summary>Each factor's values, turned so that less is better.</summary>
    public double[][] Values { get; }

    public Branch Root { get; }

    public Incumbent EmptyIncumbent { get; }

    public Precision Precision => Best.Precision;

    public Solution Value(byte[] choices)
    {
        int[] cells = [.. Bytes.As<int>(choices)];
        double[] totals = [.. Values.Select((values, factor) => precisions[factor].SnapAlways(SiteProblem.Total(values, cells)))];
        return new MeasuredSite(Best.Value(choices).Objective, choices, [Best.Problem.HalfPerimeter(cells), .. totals]);
    }

    public IBrancher CreateBrancher() => new GrowthBrancher(this);
}

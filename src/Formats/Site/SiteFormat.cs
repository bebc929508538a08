using Siting.Formats.Problems;
using Siting.Formats.Rasters;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Site;
using Siting.SearchCore.Site.Lists;
using Siting.SearchCore.Site.Rules;

namespace Siting.Formats.Site;

/// <summary>Reads a site problem: its layers, and the cost of each cell that follows from them.</summary>
internal sealed class SiteFormat : IModelFormat
{
    private const double LargestCost = 1e100;

    public IModel Model => SiteProblem.SiteModel;

    public IStudy Restore(IProblem problem, byte[] context) =>
        new SiteStudy((SiteProblem)problem, StudyContext.Decode<SiteContext>(context));

    public IStudy Read(Section root, Action<string> warn)
    {
        var faults = new Faults();
        root.Allow("model", "goal", "mask", "headerless", "site", "factor", "results", "scenario", "sensitivity");
        bool maximises = faults.Try(() => root.Choice("goal", "min", "max")) == "max";
        ShapeRules? rules = faults.Try(() =>
            new ShapeRules(root.Table("site") ?? throw root.Missing("site", "[site], followed by cells = 36"))
        );
        FactorKeys[] keys = FactorKeys.ReadAll(root, maximises, faults);
        string? maskPath = faults.Try(() => root.Path("mask"));
        faults.ThrowIfAny();
        ListKeys.Read(root, keys, 0, maximises, null);

        var layers = new LayerStack(root.Flag("headerless") ?? false, warn);
        double[]? mask = faults.Try(() => maskPath is null ? null : layers.Read(maskPath, 1));
        Factor[] factors =
        [
            .. keys.Select(factor => new Factor(
                factor.Name,
                factor.Weight,
                faults.Try(() => layers.Read(factor.Section.Path("raster")!, factor.Section.Whole("band", 1) ?? 1))!
            )),
        ];
        double[]? required = faults.Try(() => rules!.MustIncludePath is { } path ? layers.Read(path, 1) : null);
        faults.ThrowIfAny();

        Grid grid = layers.Grid;
        var land = new Land(new byte[grid.Rows * grid.Columns], []);
        if (mask is not null)
            land.Close("the mask", mask, value => value is 0 or double.NaN);
        foreach ((FactorKeys factor, double[] values) in keys.Zip(factors.Select(factor => factor.Values)))
        {
            land.Close($"no data in {factor.Name}", values, double.IsNaN, isAsked: false);
            if (factor.MinValue is { } least)
                land.Close($"{factor.Name} below {least}", values, value => value < least);
            if (factor.MaxValue is { } most)
                land.Close($"{factor.Name} above {most}", values, value => value > most);
        }

        SiteShape shape = rules!.ToShape(grid, warn);
        (Listing listing, string[] scenarios) = ListKeys.Read(root, keys, shape.Compactness, maximises, grid);
        SiteRules more = rules.ToRules(maximises, required) with
        {
            Totals = [.. keys.Select((factor, at) => factor.Total(at)).OfType<TotalRule>()],
        };
        var problem = new SiteProblem(grid.Rows, grid.Columns, Costs(land, factors, keys, maximises, grid), shape)
        {
            Rules = more,
            Listing = listing,
            Factors = more.Totals.Length > 0 || listing is Noninferior or Scenarios ? [.. factors.Select(factor => factor.Values)] : [],
        };
        return new SiteStudy(problem, new SiteContext(grid, maximises, factors, land, rules.IsDefault, scenarios, root.Has("sensitivity")));
    }

    private static double[] Costs(Land land, Factor[] factors, FactorKeys[] keys, bool maximises, Grid grid)
    {
        byte[] closedBy = land.ClosedBy;
        var costs = new double[closedBy.Length];
        for (int at = 0; at < factors.Length; at++)
        {
            (double weight, double[] values) = (maximises ? -factors[at].Weight : factors[at].Weight, factors[at].Values);
            for (int cell = 0; cell < costs.Length; cell++)
            {
                costs[cell] = closedBy[cell] != 0 ? double.PositiveInfinity : costs[cell] + (weight * values[cell]);
                if (closedBy[cell] == 0 && !(Math.Abs(costs[cell]) <= LargestCost))
                    throw keys[at]
                        .Section.Error(
                            "weight",
                            $"the weight times the value {values[cell]} in row {cell / grid.Columns}, column {cell % grid.Columns} is too large.",
                            "Use a smaller weight."
                        );
            }
        }

        return costs;
    }
}

using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Formats.Vectors;
using Siting.Geo;
using Siting.SearchCore.Models.Site;
using Siting.SearchCore.Models.Site.Lists;
using Siting.SearchCore.Models.Site.Rules;
using Siting.SearchCore.Numerics;
using Siting.Studies.Problems;
using Siting.Studies.Report;
using Siting.Studies.Roads;
using Siting.Studies.Site.Layers;

namespace Siting.Studies.Site;

/// <summary>Reads a site problem: its keys, and the cost of each cell that follows from its factors.</summary>
internal sealed class SiteReader(Section root, Action<string> warn)
{
    private const double LargestCost = 1e100;
    private static readonly string[] Keys =
    [
        "model",
        "goal",
        "mask",
        DrawnLand.Key,
        "headerless",
        "grid",
        "layers",
        "network",
        "exclude",
        "weights",
        "two_stage",
        "site",
        "factor",
        "results",
        "scenario",
        "sensitivity",
        "report",
    ];
    private readonly Faults faults = root.Source.Faults;

    public SiteStudy Read()
    {
        Asked asked = ReadKeys();
        var stack = LayerStack.Of(root, warn);
        (Land? land, Factor[] factors, LayerValues[] others) = new LandPreparation(root, asked.Factors, stack, warn).Run();
        double[]? required = faults.Try(() =>
            asked.Rules?.MustIncludePath is { } path ? stack.Once(root.Source, "required", () => stack.ReadRequired(path)) : null
        );
        var report = new ReportKeys(root, warn, "parcels");
        Func<Grid, Parcels>? parcels = faults.Try(() => Parcels.Read(root, warn));
        faults.ThrowIfAny();

        Grid grid = stack.Grid;
        stack.WarnOfScale();
        DrawnLand? drawn = DrawnLand.Read(root, grid, warn);
        land = drawn?.Close(land!) ?? land!;
        SiteProblem problem = ProblemOf(asked, stack, land, factors, drawn?.Include(required) ?? required);
        Backdrop backdrop = BackdropOf(report, stack);
        string[] scenarios = asked.List!.Scenarios;
        bool isSensitivity = root.Has("sensitivity") && scenarios.Length > 0;
        var context = new SiteContext(
            grid,
            asked.Maximises,
            factors,
            land,
            asked.Rules!.IsDefault,
            scenarios,
            isSensitivity,
            asked.WeightsNote,
            Provenance.Of(root.Source)
        )
        {
            OtherReadings = others,
            Backdrop = backdrop,
            Notes = [.. stack.Travel.Roads?.Notes ?? []],
            Parcels = stack.Once(root.Source, "parcels", () => parcels?.Invoke(grid)),
        };
        return new SiteStudy(problem, context) { Drawn = drawn };
    }

    private static double[] Costs(Land land, Factor[] factors, FactorKeys[] keys, bool maximises, Grid grid)
    {
        byte[] closedBy = land.ClosedBy;
        var costs = new double[closedBy.Length];
        var weighted = new WeightedSum(
            SiteStudy.Minimised(factors.Select(factor => factor.Weight), maximises),
            [.. factors.Select(factor => factor.Values)]
        );
        for (int cell = 0; cell < costs.Length; cell++)
        {
            costs[cell] = closedBy[cell] != 0 ? double.PositiveInfinity : weighted.At(cell);
            if (closedBy[cell] == 0 && !(Math.Abs(costs[cell]) <= LargestCost))
                throw TooLarge(cell);
        }

        return costs;

        InputException TooLarge(int cell)
        {
            (Factor factor, FactorKeys its) = factors.Zip(keys).MaxBy(each => Math.Abs(each.First.Weight * each.First.Values[cell]));
            return its.Section.Error(
                "weight",
                $"the weight times the value {factor.Values[cell]} in row {cell / grid.Columns}, column {cell % grid.Columns} is too large.",
                "Use a smaller weight."
            );
        }
    }

    private Asked ReadKeys()
    {
        root.Allow(Keys);
        bool maximises = faults.Try(() => root.Choice("goal", "min", "max")) == "max";
        ShapeRules? rules = faults.Try(() =>
            new ShapeRules(root.Table("site") ?? throw root.Missing("site", "[site], followed by cells = 36"))
        );
        FactorKeys[] keys = FactorKeys.ReadAll(root, maximises, faults);

        // The rest names factors, so one that could not be read would only be reported again.
        if (keys.Length == 0 || keys.Length != root.Tables("factor").Count || keys.DistinctBy(factor => factor.Name).Count() != keys.Length)
            return new(maximises, rules, keys, null, null);
        string? weightsNote = null;
        if (faults.Try(() => root.Table("weights")) is { } comparisons)
            faults.Try(() => (keys, weightsNote) = PairwiseWeights.Apply(comparisons, keys, warn));
        return new(
            maximises,
            rules,
            keys,
            weightsNote,
            faults.Try(() => ListKeys.Read(root, keys, rules?.Compactness ?? 0, maximises, warn))
        );
    }

    private SiteProblem ProblemOf(Asked asked, LayerStack stack, Land land, Factor[] factors, double[]? required)
    {
        (Grid grid, ShapeRules rules, AskedList list) = (stack.Grid, asked.Rules!, asked.List!);
        SiteShape shape = rules.ToShape(grid, stack, warn);
        Listing listing = list.On(grid);
        rules.RefuseWith(listing);
        SiteRules more = rules.ToRules(grid, asked.Maximises, required, warn) with
        {
            Totals = [.. asked.Factors.Select((factor, at) => factor.Total(at)).OfType<TotalRule>()],
        };
        return new SiteProblem(grid.Rows, grid.Columns, Costs(land, factors, asked.Factors, asked.Maximises, grid), shape)
        {
            Rules = more,
            Listing = listing,
            IsMean = rules.IsMean,
            Several = rules.ToSeveral(shape, grid, stack, warn),
            Ranged = list.HasRanges
                ? new WeightSet(SiteStudy.Minimised(factors.Select(factor => factor.Weight), asked.Maximises), shape.Compactness)
                : null,
            Factors =
                more.Totals.Length > 0 || list.HasRanges || listing is Noninferior or Scenarios
                    ? [.. factors.Select(factor => factor.Values)]
                    : [],
        };
    }

    private Backdrop BackdropOf(ReportKeys report, LayerStack stack)
    {
        StudyRoads? roads = stack.Travel.Roads;
        if (roads is null && root.Has("network"))
            warn($"{root.PlaceOf("network")}: no layer in use has travel_to, so [network] does nothing.");
        Backdrop backdrop = report.Finish(StudyArea.Of(stack.Grid), stack.Vectors, stack.Rasters);
        return roads is null || !root.Source.HasReport
            ? backdrop
            : backdrop with
            {
                Context = [.. stack.Once(root.Source, "road map", () => roads.Drawing(stack.Grid.Extent()).Context), .. backdrop.Context],
                Credit = roads.Credit,
            };
    }

    /// <summary>The keys that need no data. A part is null if it has a mistake.</summary>
    private sealed record Asked(bool Maximises, ShapeRules? Rules, FactorKeys[] Factors, string? WeightsNote, AskedList? List);
}

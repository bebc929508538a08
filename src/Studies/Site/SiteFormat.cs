using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Formats.Vectors;
using Siting.Geo;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site;
using Siting.SearchCore.Models.Site.Lists;
using Siting.SearchCore.Models.Site.Rules;
using Siting.SearchCore.Numerics;
using Siting.Studies.Certificates;
using Siting.Studies.Problems;
using Siting.Studies.Report;
using Siting.Studies.Roads;
using Siting.Studies.Site.Certifying;
using Siting.Studies.Site.Layers;

namespace Siting.Studies.Site;

/// <summary>Reads a site problem: its keys, and the cost of each cell that follows from its factors.</summary>
internal sealed class SiteFormat : IModelFormat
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

    public IModel Model => SiteProblem.SiteModel;

    public Certifier CertifierOf(IProblem problem) => new SiteCertifier((SiteProblem)problem);

    public IStudy Restore(IProblem problem, byte[] context) =>
        new SiteStudy((SiteProblem)problem, StudyContext.Decode<SiteContext>(context));

    public string? UnitOf(string key) =>
        key switch
        {
            "min_total" or "max_total" => "the unit of the factor's values",
            "max_half_perimeter" => "sides of a cell",
            "block" => "cells",
            _ => null,
        };

    public IStudy Read(Section root, Action<string> warn)
    {
        Faults faults = root.Source.Faults;
        root.Allow(Keys);
        bool maximises = faults.Try(() => root.Choice("goal", "min", "max")) == "max";
        ShapeRules? rules = faults.Try(() =>
            new ShapeRules(root.Table("site") ?? throw root.Missing("site", "[site], followed by cells = 36"))
        );
        FactorKeys[] keys = FactorKeys.ReadAll(root, maximises, faults);
        string? weightsNote = null;
        Func<Grid, (Listing, string[])>? lists = null;

        // These name factors, so one that could not be read would only be reported again.
        if (keys.Length > 0 && keys.Length == root.Tables("factor").Count && keys.DistinctBy(factor => factor.Name).Count() == keys.Length)
        {
            if (faults.Try(() => root.Table("weights")) is { } comparisons)
                faults.Try(() => (keys, weightsNote) = PairwiseWeights.Apply(comparisons, keys, warn));
            lists = faults.Try(() => ListKeys.Read(root, keys, rules?.Compactness ?? 0, maximises, warn));
        }

        var stack = LayerStack.Of(root, warn);
        (Land? land, Factor[] factors, Reading[] others) = Survey.Of(root, keys, stack, warn);
        double[]? required = faults.Try(() =>
            rules?.MustIncludePath is { } path ? stack.Once(root.Source, "required", () => stack.ReadMarks(path)) : null
        );
        var report = new ReportKeys(root, warn, "parcels");
        Func<Grid, Parcels>? parcels = faults.Try(() => Parcels.Read(root, warn));
        faults.ThrowIfAny();
        Grid grid = stack.Grid;
        stack.WarnOfScale();
        DrawnLand? drawn = DrawnLand.Read(root, grid, warn);
        land = drawn?.Close(land!) ?? land;
        required = drawn?.Include(required) ?? required;
        SiteShape shape = rules!.ToShape(grid, stack, warn);
        (Listing listing, string[] scenarios) = lists!(grid);
        rules.RefuseWith(listing);
        bool hasRanges = ListKeys.AsksForRanges(root, keys);
        SiteRules more = rules.ToRules(grid, maximises, required) with
        {
            Totals = [.. keys.Select((factor, at) => factor.Total(at)).OfType<TotalRule>()],
        };
        var problem = new SiteProblem(grid.Rows, grid.Columns, Costs(land!, factors, keys, maximises, grid), shape)
        {
            Rules = more,
            Listing = listing,
            IsMean = rules.IsMean,
            Several = rules.ToSeveral(shape, grid, stack, warn),
            Ranged = hasRanges
                ? new WeightSet([.. factors.Select(factor => maximises ? -factor.Weight : factor.Weight)], shape.Compactness)
                : null,
            Factors =
                more.Totals.Length > 0 || hasRanges || listing is Noninferior or Scenarios
                    ? [.. factors.Select(factor => factor.Values)]
                    : [],
        };
        StudyRoads? roads = stack.Travel.Roads;
        if (roads is null && root.Has("network"))
            warn($"{root.PlaceOf("network")}: no layer in use has travel_to, so [network] does nothing.");
        Backdrop backdrop = report.Finish(StudyArea.Of(grid), stack.Vectors, stack.Rasters);
        if (roads is not null && root.Source.NeedsProvenance)
            backdrop = backdrop with
            {
                Context = [.. stack.Once(root.Source, "road map", () => roads.Drawing(grid.Extent()).Context), .. backdrop.Context],
                Credit = roads.Credit,
            };
        Provenance? source = Provenance.Of(root.Source);
        var context = new SiteContext(
            grid,
            maximises,
            factors,
            land!,
            rules.IsDefault,
            scenarios,
            root.Has("sensitivity") && scenarios.Length > 0,
            weightsNote,
            source
        )
        {
            OtherReadings = others,
            Backdrop = backdrop,
            Notes = [.. roads?.Notes ?? []],
            Parcels = stack.Once(root.Source, "parcels", () => parcels?.Invoke(grid)),
        };
        return new SiteStudy(problem, context) { Drawn = drawn };
    }

    private static double[] Costs(Land land, Factor[] factors, FactorKeys[] keys, bool maximises, Grid grid)
    {
        byte[] closedBy = land.ClosedBy;
        var costs = new double[closedBy.Length];
        var weighted = new WeightedSum(
            [.. factors.Select(factor => maximises ? -factor.Weight : factor.Weight)],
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
}

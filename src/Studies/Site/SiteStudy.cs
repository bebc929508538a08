using System.Runtime.CompilerServices;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using Siting.Formats;
using Siting.Geo;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site;
using Siting.SearchCore.Models.Site.Lists;
using Siting.SearchCore.Models.Site.PostOptimal;
using Siting.SearchCore.Numerics;
using Siting.Studies.Exploring;
using Siting.Studies.Problems;
using Siting.Studies.Report;
using Siting.Studies.Report.Maps;
using Siting.Studies.Results;
using Siting.Studies.Site.Exploring;
using Siting.Studies.Site.Report;

namespace Siting.Studies.Site;

internal sealed record Factor(string Name, double Weight, double[] Values)
{
    /// <summary>The layer that it scores. A job that 1.0.0 stored has none.</summary>
    public LayerValues Reading
    {
        get => field ?? new(Name, "");
        init;
    }

    public double Total(int[] cells) => Amount.Sum(Values, cells).Value;
}

/// <param name="Scenarios">Their names, if the listing has them.</param>
/// <param name="IsSensitivity">The first scenario has the weights as given, and each other moves one.</param>
internal sealed record SiteContext(
    Grid Grid,
    bool Maximises,
    Factor[] Factors,
    Land Land,
    bool HasDefaultShape,
    string[] Scenarios,
    bool IsSensitivity,
    string? WeightsNote,
    Provenance? Source
)
{
    /// <summary>The layers that only rules use.</summary>
    public LayerValues[] OtherReadings { get; init; } = [];

    public Backdrop Backdrop { get; init; } = new();

    public Parcels? Parcels { get; init; }

    /// <summary>How the roads were read.</summary>
    public string[] Notes { get; init; } = [];
}

/// <summary>One site of an answer.</summary>
/// <param name="Rank">From 1.</param>
/// <param name="Stage">The search that found it, which for a scenario is its index.</param>
internal sealed record ListedSite(int Rank, Solution Solution, int[] Cells, int Stage, bool IsProved);

/// <summary>A site problem on its map.</summary>
internal sealed record SiteStudy(SiteProblem Site, SiteContext Context) : IStudy
{
    private readonly ConditionalWeakTable<Outcome, OrderedDictionary<Solution, ListedSite>> listed = [];
    private readonly ConditionalWeakTable<Outcome, PostOptimality> afterwords = [];

    public IProblem Problem => Site;

    /// <summary>What one solution is called. Sites that are chosen together are one plan.</summary>
    public string Entry => Site.Several is null ? "site" : "plan";

    public Grid Grid => Context.Grid;

    public Factor[] Factors => Context.Factors;

    public bool Maximises => Context.Maximises;

    public Placement Place => Grid.Placement ?? Placement.Unplaced;

    public Plane Plane =>
        field ??= Grid.Placement is null
            ? new(Extent, "The grid has no place on the map")
            : new(Grid.Crs, Extent, Unit.Metre, Context.Backdrop.Tiles);

    /// <summary>For the workbench. A stored job has only its effects.</summary>
    public DrawnLand? Drawn { get; init; }

    public Envelope Extent => (Grid with { Placement = Place }).Extent();

    public Provenance? Provenance => Context.Source;

    public byte[] EncodeContext() => StudyContext.Encode(Context);

    public SlowSetting? Hardship() => WhySoLong.Of(Site);

    public IEvaluator CreateEvaluator() => new SiteEvaluator(this);

    public Presentation Present(Outcome outcome) =>
        new(new ListSummary(this, outcome), new SiteOutputs(this, outcome), new SiteReport(this, outcome));

    public IExplorer Explore() => new SiteExplorer(this);

    public Prepared Prepare() => PreparedRasters.Of(this);

    public ListedSite Listed(Solution solution, Outcome outcome) => listed.GetValue(outcome, List)[solution];

    public IReadOnlyList<ListedSite> Sites(Outcome outcome) => listed.GetValue(outcome, List).Values;

    public PostOptimality PostOptimalityOf(Outcome outcome) => afterwords.GetValue(outcome, _ => PostOptimality.Of(Site, outcome));

    /// <summary>The sites of a solution, in the order of their top cells.</summary>
    public int[][] Parts(int[] cells) => Site.Several is null ? [cells] : Patches.Pieces(cells, Grid.Columns);

    /// <summary>Of any cells, under a scenario's weights or else as given, in the user's sign.</summary>
    public double ObjectiveOf(int[] cells, int scenario = -1)
    {
        double[] weights = Weights(scenario);
        var weighted = new WeightedSum(weights[..^1], [.. Factors.Select(factor => factor.Values)]);
        Amount total =
            Amount.Sum(cells.Select(weighted.At)) + (Amount.Of(this.InUsersSign(weights[^1])) * Amount.Binary(Site.HalfPerimeter(cells)));
        return (total / Amount.Binary(Site.IsMean ? cells.Length : 1)).Value;
    }

    /// <summary>A width in cells, and on the ground if they have a size.</summary>
    public string Width(int cells) =>
        Grid.Cell is { } cell
            ? $"{Words.Number(cells * Math.Min(cell.Width, cell.Height))} m ({Words.Count(cells, "cell")})"
            : Words.Count(cells, "cell");

    /// <summary>The least distance between sites. Null if they only share no side.</summary>
    public double? MetresApart => Site.Several?.Spacing.Rows is > 0 and var rows ? Math.Round(rows * Grid.Cell!.Height, 6) : null;

    /// <summary>In the grid's system: a polygon for each site.</summary>
    public Geometry Outline(int[] cells) =>
        new AffineTransformation(Place.CellWidth, 0, Place.X, 0, Place.CellHeight, Place.Y).Transform(
            SiteFeatures.Outline(cells, Grid.Columns)
        );

    /// <summary>Null if the cells have no size.</summary>
    public double? Hectares(int[] cells) => CellOf(cells) is { } cell ? Math.Round(cells.Length * cell.Area / 10_000, 8) : null;

    /// <summary>A cell in the middle of a site, on the ground. Null if it has no size.</summary>
    public CellShape? CellOf(int[] cells) =>
        Grid.Placement is null
            ? null
            : Ground.Of(Grid).CellAt(cells.Average(cell => cell / Grid.Columns) + 0.5, cells.Average(cell => cell % Grid.Columns) + 0.5);

    /// <inheritdoc cref="Hectares"/>
    public double? PerimeterMetres(int[] cells)
    {
        int tops = cells.Count(cell => Array.BinarySearch(cells, cell - Grid.Columns) < 0);
        return CellOf(cells) is var (width, height, _, _)
            ? Math.Round(2 * ((tops * width) + ((Site.HalfPerimeter(cells) - tops) * height)), 6)
            : null;
    }

    /// <summary>Of a scenario, or else as given, in the user's sign. The compactness comes last.</summary>
    public double[] Weights(int scenario) =>
        Site.Listing is Scenarios { Sets: var sets } && scenario >= 0
            ? [.. sets[scenario].Weights.Select(this.InUsersSign), sets[scenario].Compactness]
            : [.. Factors.Select(factor => factor.Weight), Site.Shape.Compactness];

    /// <summary>Whether more of a factor is better. A noninferior set goes by each factor's own goal.</summary>
    public bool PrefersMore(int factor, double weight) =>
        Site.Listing is Noninferior set ? set.Maximises[factor] : Maximises == weight >= 0;

    private OrderedDictionary<Solution, ListedSite> List(Outcome outcome)
    {
        OrderedDictionary<Solution, ListedSite> sites = new(ReferenceEqualityComparer.Instance);
        foreach (Solution solution in outcome.Answer.Solutions)
        {
            int stage =
                outcome.Stages.Count == 1 || Site.Listing is TwoStage
                    ? 0
                    : outcome
                        .Stages.Index()
                        .Last(each => each.Item.Incumbent.Solutions.Contains(solution, ReferenceEqualityComparer.Instance))
                        .Index;
            bool isProved = Site.Listing.IsProved(outcome.Stages, stage);
            sites[solution] = new ListedSite(sites.Count + 1, solution, SiteProblem.CellsOf(solution), stage, isProved);
        }

        return sites;
    }

    /// <summary>As the search minimises them. A zero keeps its sign, which tells a range which way to move it.</summary>
    public static double[] Minimised(IEnumerable<double> weights, bool maximises) =>
        [.. weights.Select(weight => maximises ? -weight : weight)];

    public string SizeInWords(int[] cells) =>
        cells is not [] && Hectares(cells) is { } hectares ? $"{Words.Number(hectares)} ha" : Words.Count(cells.Length, "cell");
}

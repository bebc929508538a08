using System.Globalization;
using System.Text.RegularExpressions;
using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Geo;
using Siting.SearchCore.Models.Site;
using Siting.SearchCore.Models.Site.Joint;
using Siting.SearchCore.Models.Site.Lists;
using Siting.SearchCore.Models.Site.Rules;
using Siting.Studies.Layers;
using Siting.Studies.Site.Layers;

namespace Siting.Studies.Site;

/// <summary>The [site] table. It is checked before any raster is read, though an area becomes cells only on a grid.</summary>
internal sealed partial class ShapeRules
{
    private const decimal DefaultSlack = 0.1m;
    private static readonly (string Name, double SquareMetres)[] Units =
    [
        ("km2", 1e6),
        ("km²", 1e6),
        ("m2", 1),
        ("m²", 1),
        ("ha", 1e4),
        ("acres", 4046.8564224),
        ("acre", 4046.8564224),
    ];

    private readonly Section site;
    private readonly (double Least, double Most) size;
    private readonly (double Least, double Most)? total;
    private readonly double metresApart;
    private readonly double? compactness;
    private readonly int? cap;
    private readonly decimal? slack;
    private readonly SiteRules rules;

    public ShapeRules(Section site)
    {
        this.site = site;
        site.Allow(
            "cells",
            "area",
            "compactness",
            "max_half_perimeter",
            "perimeter_slack",
            "max_corners",
            "max_bridge",
            "max_reach_x",
            "max_reach_y",
            "cutoff",
            "holes",
            "must_include",
            "min_width",
            "objective",
            "count",
            "min_distance",
            "total_cells",
            "total_area"
        );
        Faults faults = site.Source.Faults;
        int? Whole(string key) => faults.Try(() => site.Whole(key, 0));

        size = faults.Try(() => Size("cells", "area"));
        compactness = faults.Try(() => site.Number("compactness", 0));
        (cap, slack) = (Whole("max_half_perimeter"), faults.Try(() => site.Percentage("perimeter_slack")));
        MustIncludePath = faults.Try(() =>
            site.RasterPath("must_include", "Burn it into a raster on the same grid, as with gdal_rasterize.")
        );
        foreach (string key in (string[])["max_bridge", "max_reach_x", "max_reach_y"])
            faults.Try(() => site.Raw(key) is string ? site.Measure(key, Unit.Metre, 0) : site.Whole(key, 0));
        faults.Try(() => WidthInCells ?? site.Measure("min_width", Unit.Metre, 0));
        IsMean = faults.Try(() => site.Choice("objective", "total", "mean")) == "mean";
        Count = faults.Try(() => site.Whole("count", 1)) ?? 1;
        if (Count > Several.MostSites)
            faults.Add(site.Wrong("count", $"at most {Several.MostSites}"));
        metresApart = faults.Try(() => site.Measure("min_distance", Unit.Metre, 0)) ?? 0;
        if (site.Has("total_cells") || site.Has("total_area"))
            total = faults.Try(() => Size("total_cells", "total_area"));
        foreach (string key in ((string[])["min_distance", "total_cells", "total_area"]).Where(key => site.Has(key) && !site.Has("count")))
            faults.Add(
                site.Error(key, $"{key} is about several sites, and count is not given.", $"Add count, such as count = 3, or remove {key}.")
            );
        rules = new SiteRules
        {
            MaxCorners = Whole("max_corners"),
            AllowsHoles = faults.Try(() => site.Flag("holes")) ?? true,
            Cutoff = faults.Try(() => site.Number("cutoff")) ?? double.PositiveInfinity,
        };
    }

    /// <summary>No key speaks of the shape.</summary>
    public bool IsDefault => compactness is null && cap is null && slack is null;

    public double Compactness => compactness ?? 0;

    public string? MustIncludePath { get; }

    public bool IsMean { get; }

    /// <summary>The sites that are chosen together.</summary>
    public int Count { get; }

    /// <param name="required">The cells of that raster.</param>
    public SiteRules ToRules(Grid grid, bool maximises, double[]? required, Action<string> warn) =>
        rules with
        {
            MinWidth = MinWidth(grid, warn),
            MaxBridge = InCells("max_bridge", grid.Cell?.Width),
            MaxReachX = InCells("max_reach_x", grid.Cell?.Width),
            MaxReachY = InCells("max_reach_y", grid.Cell?.Height),
            Cutoff = maximises && site.Has("cutoff") ? -rules.Cutoff : rules.Cutoff,
            MustInclude = required is null
                ? []
                : [.. Enumerable.Range(0, required.Length).Where(cell => required[cell] is not (0 or double.NaN))],
        };

    public SiteShape ToShape(Grid grid, LayerStack stack, Action<string> warn)
    {
        if (
            (site.Has("area") || site.Has("total_area"))
            && grid is { Crs: null, Placement.CellWidth: < 0.05 }
            && SystemDoubts.CouldBeDegrees(grid.Extent())
        )
            warn(
                "The grid names no coordinate system and looks like degrees, but its unit is taken for a metre. If it is in degrees, reproject it."
            );
        Interval cells = InCells(size, "area", grid, stack);
        if (Count == 1 && total is not null)
            cells = Total(cells, grid, stack);
        return new SiteShape(cells.Min, cells.Max, Compactness, cap, IsDefault ? DefaultSlack : slack);
    }

    /// <exception cref="InputException">The listing has no meaning with these keys.</exception>
    public void RefuseWith(Listing listing)
    {
        if (listing is Noninferior && IsMean)
            throw site.Error(
                "objective",
                "a noninferior set compares sites by their totals and has no objective, so a mean would change nothing.",
                "Remove objective or results.noninferior."
            );
        if (listing is Noninferior && Count > 1)
            throw site.Error(
                "count",
                "a noninferior set compares single sites, not sites that are chosen together.",
                "Remove count or results.noninferior. Scenarios compare weights for several sites."
            );
        if (listing is TwoStage && Count > 1)
            throw site.Error("count", "two_stage picks the subarea for one site, not for several.", "Remove count or [two_stage].");
    }

    /// <summary>Null for one site.</summary>
    public Several? ToSeveral(SiteShape shape, Grid grid, LayerStack stack, Action<string> warn) =>
        Count == 1
            ? null
            : new Several(
                Count,
                metresApart > 0 ? ListKeys.SpacingOf(site, metresApart, grid, warn) : default,
                total is null ? Several.AnyTotal : Total(new Interval(shape.MinCells, shape.MaxCells), grid, stack)
            );

    private static double? SquareMetres(object value)
    {
        string text = (value as string ?? "").Trim();
        foreach ((string name, double squareMetres) in Units)
        {
            if (
                text.EndsWith(name, StringComparison.OrdinalIgnoreCase)
                && double.TryParse(text[..^name.Length], NumberStyles.Float, CultureInfo.InvariantCulture, out double amount)
            )
                return amount > 0 && double.IsFinite(amount) ? amount * squareMetres : null;
        }

        return null;
    }

    private Interval Total(Interval each, Grid grid, LayerStack stack)
    {
        string key = site.Has("total_area") ? "total_area" : "total_cells";
        Interval asked = InCells(total!.Value, "total_area", grid, stack);
        (long least, long most) = ((long)Count * each.Min, (long)Count * each.Max);

        // Each area is rounded up by itself, so areas that add up may take a few more cells than their total does.
        if (
            site.Has("area")
            && site.Has("total_area")
            && Count * size.Least <= total.Value.Most * (1 + WholeCells.OnAnEdge)
            && asked.Max < least
        )
            asked = asked with { Max = (int)Math.Min(least, int.MaxValue) };
        static string Words(long least, long most) => least == most ? $"{least:N0}" : $"{least:N0} to {most:N0}";
        return asked.Min <= most && least <= asked.Max
            ? new Interval((int)Math.Max(asked.Min, least), (int)Math.Min(asked.Max, most))
            : throw site.Error(
                key,
                $"{key} is {Words(asked.Min, asked.Max)} cells, but {Count} sites of {Words(each.Min, each.Max)} cells make {Words(least, most)}.",
                "Give each site's size as a range that can make up the total."
            );
    }

    private int? WidthInCells =>
        site.Raw("min_width") is string text && SoManyCells().Match(text) is { Success: true } match
            ? int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)
            : null;

    [GeneratedRegex(@"^\s*([1-9][0-9]{0,8})\s*cells?\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex SoManyCells();

    private int MinWidth(Grid grid, Action<string> warn)
    {
        if (WidthInCells is not null || site.Measure("min_width", Unit.Metre, 0) is not { } metres)
            return WidthInCells ?? 1;
        CellShape cell = grid.Cell
            ?? throw site.Error(
                "min_width",
                "the rasters do not say how many metres a cell is.",
                "Give it in cells, as in \"3 cells\", or georeference them."
            );
        int cells = (int)Math.Clamp(WholeCells.Covering(metres / Math.Min(cell.Width, cell.Height)), 1, int.MaxValue / 2);
        if (cells == 1 && metres > 1 && site.Raw("min_width") is not string)
            warn(
                $"{site.PlaceOf("min_width")}: min_width is {metres} m, which any one cell has. If cells are meant, write \"{metres} cells\"."
            );
        return cells;
    }

    private (double Least, double Most) Size(string cells, string area) =>
        site.Has(cells) && site.Has(area) ? throw site.Error(area, $"both {cells} and {area} give the size.", "Keep one of them.")
        : site.Has(area)
            ? Range(
                area,
                SquareMetres,
                "an area above 0 in m2, ha, km2 or acres, such as \"3.2 ha\", or a range such as [\"3 ha\", \"4 ha\"]"
            )
        : Range(cells, value => Section.AsWhole(value, 1), "a whole number, 1 or more, or a range such as [30, 40]");

    private Interval InCells((double Least, double Most) range, string area, Grid grid, LayerStack stack)
    {
        int Cells(double amount) =>
            (int)Math.Clamp(site.Has(area) ? WholeCells.Covering(amount / CellArea(area, grid, stack)) : amount, 1, int.MaxValue / 2);
        return new Interval(Cells(range.Least), Cells(range.Most));
    }

    private int? InCells(string key, double? side) =>
        site.Raw(key) is not string ? site.Whole(key, 0)
        : side is null ? throw site.Unrelated(key, null, "That is cells.")
        : (int)Math.Min(int.MaxValue / 2, WholeCells.From(site.Measure(key, Unit.Metre)!.Value / side.Value));

    private double CellArea(string key, Grid grid, LayerStack stack) =>
        grid.Placement is null
            ? throw site.Error(key, "the rasters do not say how large a cell is.", "Give the size as cells, or georeference them.")
        : grid.Crs is { IsGeographic: true }
            ? throw site.Error(key, "the grid is in degrees, so its cells have no one area.", stack.BetterGrid)
        : grid.Cell!.Area;

    private (double Least, double Most) Range(string key, Func<object, double?> parse, string expected)
    {
        object value = site.Raw(key) ?? throw site.Missing(key, "cells = 36, or area = \"3.2 ha\"");
        (double? least, double? most) = value is List<object> and [var first, var second]
            ? (parse(first), parse(second))
            : (parse(value), parse(value));
        return least <= most ? (least.Value, most.Value) : throw site.Wrong(key, expected);
    }
}

using System.Globalization;
using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Geo;
using Siting.SearchCore.Models.Site;
using Siting.SearchCore.Models.Site.Rules;
using Siting.Studies.Layers;
using Siting.Studies.Site.Layers;

namespace Siting.Studies.Site;

/// <summary>The [site] table. It is checked before any raster is read, though an area becomes cells only on a grid.</summary>
internal sealed class ShapeRules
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
            "must_include"
        );
        Faults faults = site.Source.Faults;
        int? Whole(string key) => faults.Try(() => site.Whole(key, 0));
        if (site.Has("cells") && site.Has("area"))
            faults.Add(site.Error("area", "both cells and area give the size.", "Keep one of them."));
        size = faults.Try(() =>
            site.Has("area")
                ? Range(
                    "area",
                    SquareMetres,
                    "an area above 0 in m2, ha, km2 or acres, such as \"3.2 ha\", or a range such as [\"3 ha\", \"4 ha\"]"
                )
                : Range("cells", value => Section.AsWhole(value, 1), "a whole number, 1 or more, or a range such as [30, 40]")
        );
        compactness = faults.Try(() => site.Number("compactness", 0));
        (cap, slack) = (Whole("max_half_perimeter"), faults.Try(() => site.Percentage("perimeter_slack")));
        MustIncludePath = faults.Try(() =>
            site.RasterPath("must_include", "Burn it into a raster on the same grid, as with gdal_rasterize.")
        );
        foreach (string key in (string[])["max_bridge", "max_reach_x", "max_reach_y"])
            faults.Try(() => site.Raw(key) is string ? site.Measure(key, Unit.Metre, 0) : site.Whole(key, 0));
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

    /// <param name="required">The cells of that raster.</param>
    public SiteRules ToRules(Grid grid, bool maximises, double[]? required) =>
        rules with
        {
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
        if (site.Has("area") && grid is { Crs: null, Placement.CellWidth: < 0.05 } && SystemDoubts.CouldBeDegrees(grid.Extent()))
            warn(
                "The grid names no coordinate system and looks like degrees, but its unit is taken for a metre. If it is in degrees, reproject it."
            );
        double cellArea = site.Has("area") ? CellArea(grid, stack) : 1;
        int Cells(double amount) =>
            (int)Math.Clamp(site.Has("area") ? WholeCells.Covering(amount / cellArea) : amount, 1, int.MaxValue / 2);
        return new SiteShape(Cells(size.Least), Cells(size.Most), Compactness, cap, IsDefault ? DefaultSlack : slack);
    }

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

    private int? InCells(string key, double? side) =>
        site.Raw(key) is not string ? site.Whole(key, 0)
        : side is null ? throw site.Unrelated(key, null, "That is cells.")
        : (int)Math.Min(int.MaxValue / 2, WholeCells.From(site.Measure(key, Unit.Metre)!.Value / side.Value));

    private double CellArea(Grid grid, LayerStack stack) =>
        grid.Placement is null
            ? throw site.Error("area", "the rasters do not say how large a cell is.", "Give the size as cells, or georeference them.")
        : grid.Crs is { IsGeographic: true }
            ? throw site.Error("area", "the grid is in degrees, so its cells have no one area.", stack.BetterGrid)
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

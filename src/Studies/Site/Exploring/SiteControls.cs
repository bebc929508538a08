using Siting.Formats.Toml;
using Siting.Studies.Exploring;
using Siting.Studies.Results;
using Siting.Studies.Site.Layers;

namespace Siting.Studies.Site.Exploring;

/// <summary>The workbench's controls for a site problem.</summary>
internal sealed class SiteControls(SiteStudy study, Section root)
{
    public Control[] All => [.. Weights(), .. Shape(), .. Exclusions(), .. Limits()];

    private static Control Whole(Control control) => control with { IsWhole = true };

    private static Control Cells(Control control) => control with { IsWhole = control.Value is double, BareUnit = "cells" };

    private static Control Metres(Control control) => control with { BareUnit = "m" };

    private ControlGroup Weights()
    {
        var group = new ControlGroup(root, "Weights");
        foreach ((int at, Factor factor) in root.Has("weights") ? [] : study.Factors.Index())
            group.Number($"factor.{at}.weight", Words.Capital(factor.Name), control => control with { Weight = factor.Name }, usual: 1.0);
        foreach ((int at, object pair) in (ControlGroup.ValueAt(root, "weights.pairwise") as List<object> ?? []).Index())
        {
            if (pair is List<object> and [string one, string other, _])
                group.Number($"weights.pairwise.{at}.2", $"{Words.Capital(one)} against {other}", control =>
                    control with
                    {
                        BareUnit = "times",
                        Most = 9,
                    }
                );
        }

        return group;
    }

    private ControlGroup Shape()
    {
        const string DefaultCap = "With no rule on the shape, the outline may be 10% longer than the shortest.";
        double side = Math.Sqrt(study.Site.Shape.MinCells),
            narrow = Math.Max(2, Math.Floor(side / 3));
        string width = study.Grid.Cell is { } cell ? $"{Math.Floor(narrow * Math.Min(cell.Width, cell.Height))} m" : $"{narrow} cells";
        return new ControlGroup(root, "Size and shape")
            .Number("site.area", "Area")
            .Number("site.cells", "Size", Cells)
            .Rule(
                "site.compactness",
                "Compactness",
                control => control with { Weight = RangeList.Compactness, Help = "More gives a squarer site." },
                offered: Math.Ceiling(10 * side)
            )
            .Rule(
                "site.perimeter_slack",
                "Longer outline than a square's, by at most",
                control => control with { Help = DefaultCap },
                offered: "10%"
            )
            .Rule("site.max_half_perimeter", "Half perimeter, at most", control => Whole(control) with { BareUnit = "cell sides" })
            .Rule("site.min_width", "Least width", control => control with { BareUnit = "m" }, width)
            .Rule("site.max_corners", "Top left corners, at most", Whole)
            .Rule("site.max_bridge", "Longest thin neck", Cells)
            .Rule("site.max_reach_x", "Reach to the sides", Cells)
            .Rule("site.max_reach_y", "Reach downward", Cells)
            .Flag("site.holes", "No holes", whenOn: false)
            .Number("site.count", "Sites together", Whole)
            .Rule("site.min_distance", "At least this far apart", Metres)
            .Number("site.total_area", "Area of all")
            .Number("site.total_cells", "Size of all", Cells)
            .Number("results.count", "Sites to list", Whole)
            .Rule("results.min_distance", "Listed sites apart by", Metres);
    }

    private ControlGroup Exclusions()
    {
        var group = new ControlGroup(root, "Rule out land with");
        foreach ((int at, Section rule) in (root.Raw("exclude") as List<object> ?? []).OfType<Section>().Index())
        {
            LayerValues reading = ReadingOf(rule.Raw("layer") as string ?? "");
            if (Array.Find(ExclusionKeys.Comparisons, rule.Has) is { } test)
                group.Number($"exclude.{at}.{test}", $"{Words.Capital(reading.Title)} {test.Replace('_', ' ')}", control =>
                    control with
                    {
                        Rule = control.Key[..^1],
                        BareUnit = reading.Unit.Trim(),
                    }
                );
            else
                group.Switch(
                    $"exclude.{at}",
                    $"{Words.Capital(reading.Title)} of class {string.Join(" or ", rule.Raw("in") as List<object> ?? [])}"
                );
        }

        foreach ((int at, Factor factor) in study.Factors.Index())
        {
            Control InItsUnit(Control control) =>
                control with
                {
                    BareUnit = factor.Reading.Values is null ? factor.Reading.Unit.Trim() : "as a score",
                };
            group
                .Rule($"factor.{at}.min_value", $"{Words.Capital(factor.Name)} below", InItsUnit)
                .Rule($"factor.{at}.max_value", $"{Words.Capital(factor.Name)} above", InItsUnit);
        }

        return group.Switch("mask", "A 0 in the mask");
    }

    private ControlGroup Limits()
    {
        var group = new ControlGroup(root, "Limits");
        foreach ((int at, Factor factor) in study.Factors.Index())
            group
                .Rule($"factor.{at}.min_total", $"Total of {factor.Name}, at least")
                .Rule($"factor.{at}.max_total", $"Total of {factor.Name}, at most");
        return group.Rule("site.cutoff", "Objective no worse than").Switch("site.must_include", "Include the marked cells");
    }

    // The layer of a rule that is off has not been read, so its keys must tell.
    private LayerValues ReadingOf(string name) =>
        study
            .Factors.Select(factor => factor.Reading)
            .Concat(study.Context.OtherReadings)
            .FirstOrDefault(reading => !reading.IsOwnRaster && reading.Name == name)
        ?? LayerValues.Of(name, (root.Raw("layers") as Section)?.Raw(name) as Section, null);
}

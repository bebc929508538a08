using System.Text.Json;
using System.Text.Json.Nodes;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using Siting.Formats.Styles;
using Siting.Formats.Toml;
using Siting.Geo;
using Siting.SearchCore.Models.Site.Lists;
using Siting.Studies.Exploring;
using Siting.Studies.Plans;
using Siting.Studies.Problems;
using Siting.Studies.Report;
using Siting.Studies.Report.Maps;
using Siting.Studies.Site.Report;

namespace Siting.Studies.Site.Exploring;

/// <summary>The workbench on a site problem: land is drawn to keep out, to include, or as the user's own site.</summary>
internal sealed class SiteExplorer(SiteStudy study) : IExplorer
{
    private const int MostCorners = 10_000;
    private static readonly Tool KeepOut = new(DrawnLand.KeepOut, "Keep out"),
        Include = new(DrawnLand.Included, "Include"),
        Own = new("own", "My own site", IsOwn: true);

    public string Title => SiteReport.TitleOf(study);

    public Tiles Tiles => study.Context.Backdrop.Tiles ?? Tiles.OpenStreetMap;

    public Tool[] Tools { get; } = [KeepOut, Include, Own];

    public Decision[] Decided { get; } =
    [.. (study.Drawn?.Shapes ?? []).Select(drawn => On(study, drawn.Land == KeepOut.Kind ? KeepOut : Include, drawn.Shape))];

    public string? DecidedIn => study.Drawn?.Path;

    public IEnumerable<Control> Controls(Section root) => new SiteControls(study, root).All;

    public Decision[] Decide(Decision[] earlier, Tool tool, string? candidate, double[][]? outline)
    {
        if (
            outline is not { Length: >= 3 and <= MostCorners }
            || !Array.TrueForAll(outline, corner => corner is [> -1e9 and < 1e9, > -1e9 and < 1e9])
        )
            throw new PlanException($"an area needs from 3 to {MostCorners:N0} corners.");
        var thousandths = new PrecisionModel(1000 / Column.RoundStep(Math.Abs(study.Place.CellWidth)));
        Coordinate[] ring = [.. outline.Append(outline[0]).Select(corner => study.Plane.InStudy(corner[0], corner[1]))];
        Array.ForEach(ring, thousandths.MakePrecise);

        // An outline that crosses itself is no valid polygon for a GIS.
        Geometry shape = GeometryFixer.Fix(new Polygon(new LinearRing(ring)));
        return Rasteriser.CellsIn(shape, study.Grid) is []
            ? throw new PlanException("this area covers the centre of no cell. Draw a larger one, within the study.")
            : [.. earlier.Where(other => !(tool.IsOwn && other.Tool.IsOwn && study.Site.Several is null)), On(study, tool, shape)];
    }

    // A name that follows from the content is the same in every variant that has these shapes, and in no other.
    public IReadOnlyDictionary<string, string> Write(Decision[] rules, TomlEditor problem)
    {
        if (rules is [])
        {
            problem.Remove([DrawnLand.Key]);
            return new Dictionary<string, string>();
        }

        string shapes = new DrawnLand(study.Grid, [.. rules.Select(rule => (rule.Tool.Kind, rule.Shape!))]).ToGeoJson(),
            name = $"drawn-{Provenance.HashOfText(shapes)[..8]}.geojson";
        problem.Set([DrawnLand.Key], TomlEditor.Quoted(name));
        return new Dictionary<string, string> { [name] = shapes };
    }

    public JsonElement OwnPlan(Decision[] own) =>
        PlanFile.Element(
            new JsonObject
            {
                ["cells"] = new JsonArray([
                    .. own.SelectMany(site => Rasteriser.CellsIn(site.Shape!, study.Grid))
                        .Distinct()
                        .Select(cell => new JsonArray(cell / study.Grid.Columns, cell % study.Grid.Columns)),
                ]),
            }
        );

    public Decision[] Adopt(JsonElement solution)
    {
        int[] cells =
        [
            .. PlanFile.List(solution, "cells").Select(PlanFile.Cell).Select(cell => (cell.Row * study.Grid.Columns) + cell.Column),
        ];
        return [.. study.Parts(cells).Select(site => On(study, Own, study.Outline(site)))];
    }

    public Figure Blank()
    {
        Figure map = new SiteMaps(study, [], study.Plane).Overview();
        return map with { Layers = map.Layers[..^1] };
    }

    public Layer[] Marks(Decision[] decisions)
    {
        Drawing Areas(Tool tool, string name, string colour, double fill) =>
            new(
                name,
                Sketch.Of(decisions.Where(each => each.Tool == tool).Select(each => (each.Shape!, each.Name))).On(study.Plane),
                new Look(Mark.Area, colour, 2) { Fill = fill, HasCasing = true }
            )
            {
                Group = "Drawn",
            };
        return
        [
            Areas(KeepOut, "Kept out", Palette.Black, 0.35),
            Areas(Include, "To include", Palette.Green, 0.35),
            Areas(Own, "My own site", Palette.Purple, 0.2),
        ];
    }

    public IStudy? Ranged() =>
        study.Site.Listing is not (BestOf or Shortlist) || Array.Exists(study.Factors, factor => factor.Name == RangeList.Compactness)
            ? null
            : new SiteStudy(
                study.Site with
                {
                    Listing = new BestOf(1),
                    Ranged = new WeightSet(
                        SiteStudy.Minimised(study.Factors.Select(factor => factor.Weight), study.Maximises),
                        study.Site.Shape.Compactness
                    ),
                    Factors = [.. study.Factors.Select(factor => factor.Values)],
                },
                study.Context
            );

    private static Decision On(SiteStudy study, Tool tool, Geometry shape) =>
        new(tool, study.SizeInWords(Rasteriser.CellsIn(shape, study.Grid)), shape);
}

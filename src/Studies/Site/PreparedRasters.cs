using System.Text.Json.Nodes;
using Siting.Formats;
using Siting.Formats.Rasters;
using Siting.Formats.Styles;
using Siting.Studies.Problems;
using Siting.Studies.Report;
using Siting.Studies.Results;

namespace Siting.Studies.Site;

/// <summary>The rasters that a site problem is solved on, to look at in a GIS.</summary>
internal static class PreparedRasters
{
    public static Prepared Of(SiteStudy study)
    {
        byte[] closedBy = study.Context.Land.ClosedBy;
        double[] scores = [.. closedBy.Select((rule, cell) => rule != 0 ? double.NaN : study.InUsersSign(study.Site.Costs[cell]))];
        HashSet<string> taken = new(["mask", "score"], StringComparer.OrdinalIgnoreCase);
        string Stem(string factor)
        {
            string name = ResultFolder.SafeName(factor);
            while (!taken.Add(name))
                name = $"factor-{name}";
            return name;
        }

        OutputFile Style(string stem, double[] values, bool isHighGood) =>
            new QgisStyle
            {
                Shades = QgisStyle.Spread(values, isHighGood ? Palette.Suitability : [.. Palette.Suitability.Reverse()]),
            }.Beside(stem);
        (Factor Factor, string Stem)[] factors = [.. study.Factors.Select(factor => (factor, Stem(factor.Name)))];
        OutputFile[] files =
        [
            new("mask.tif", path => GeoTiffWriter.Write(path, study.Grid, Array.ConvertAll(closedBy, rule => (byte)(rule == 0 ? 1 : 0)))),
            new("score.tif", path => GeoTiffWriter.Write(path, study.Grid, scores, double.NaN)),
            .. factors.Select(each => new OutputFile($"{each.Stem}.tif", path =>
                GeoTiffWriter.WriteAsSingles(path, study.Grid, each.Factor.Values)
            )),
            new QgisStyle { Shades = [new(0, Palette.Slate), new(1, "#ffffff")] }.Beside("mask"),
            Style("score", scores, study.Maximises),
            .. factors.Select(each => Style(each.Stem, each.Factor.Values, study.Maximises == each.Factor.Weight >= 0)),
        ];
        JsonArray rules =
        [
            .. study.Context.Land.Exclusions.Select(rule => new JsonObject { ["rule"] = rule.Rule, ["cells"] = rule.Cells }),
        ];
        return new Prepared(
            files,
            [.. study.Context.Notes.Select(note => Words.Field("Read", note)), .. SiteSummary.Rules(study)],
            new() { ["open_cells"] = study.Context.Land.OpenCells, ["rules"] = rules }
        );
    }
}

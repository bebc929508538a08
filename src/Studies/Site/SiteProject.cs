using Siting.Formats;
using Siting.Formats.Styles;
using Siting.Geo;
using Siting.SearchCore.Engine;
using Siting.Studies.Report;
using Siting.Studies.Site.Report;

namespace Siting.Studies.Site;

/// <summary>The styles of a site's files, and the project that opens them over the inputs.</summary>
internal sealed class SiteProject(SiteStudy study, Outcome outcome)
{
    public IEnumerable<OutputFile> Files()
    {
        int count = study.Sites(outcome).Count;
        Crs? crs = study.Grid.Crs;
        QgisStyle outlines =
            count == 1
                ? new(new StyleRule("Site", SiteMaps.FirstLook))
                : new(
                    new StyleRule("Other sites", SiteMaps.OtherLook, "\"rank\" > 1"),
                    new StyleRule("Site 1", SiteMaps.FirstLook, "\"rank\" = 1")
                )
                {
                    Label = "'Site ' || \"rank\"",
                };
        var ranks = new QgisStyle { Shades = [new(1, Palette.Vermilion), new(Math.Max(2, count), "#f6d9a8")] };
        List<ProjectLayer> layers =
        [
            new("sites", "sites.gpkg", crs, outlines) { Table = "sites" },
            new("ranks", "sites.tif", crs, ranks) { IsOn = false },
        ];
        yield return (outlines with { Shades = ranks.Shades }).Beside("sites");
        if (new SiteRasters(study, outcome).Frequency.Any())
        {
            var frequency = new QgisStyle { Shades = [new(1, Palette.Suitability[1]), new(Math.Max(2, count), Palette.Suitability[^1])] };
            layers.Add(new("frequency", "frequency.tif", crs, frequency) { IsOn = false });
            yield return frequency.Beside("frequency");
        }

        if (study.Context.Parcels is { } parcels)
            layers.Add(parcels.Input.InProject());
        yield return new QgisProject(SiteReport.TitleOf(study), crs, study.Extent, [.. layers, .. study.Context.Backdrop.InProject()]).File;
    }
}

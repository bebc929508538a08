using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.OverlayNG;
using NetTopologySuite.Simplify;
using Siting.Formats;
using Siting.Formats.Tables;
using Siting.Formats.Vectors;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site;
using Siting.Studies.Problems;

namespace Siting.Studies.Site;

/// <summary>The sites as polygons with their figures.</summary>
internal sealed class SiteFeatures(SiteStudy study, Outcome outcome)
{
    public IEnumerable<OutputFile> Files =>
        FeatureLayer
            .Files("sites.gpkg", StudyArea.Of(study.Grid), new FeatureLayer("sites", "POLYGON", Fields, Polygons))
            .Append(
                new OutputFile("sites.csv", path =>
                    CsvFile.Write(path, Fields, Parts().Select(part => Values(part.Site, part.Number, part.Cells)))
                )
            );

    private string[] Fields =>
        FeatureLayer.Distinct([
            "rank",
            .. study.Site.Several is null ? Array.Empty<string>() : ["part"],
            .. study.Context.Scenarios.Length > 0 ? ["scenario"] : Array.Empty<string>(),
            "objective",
            "cells",
            "area_ha",
            "perimeter_m",
            "half_perimeter",
            "x",
            "y",
            .. study.Factors.Select(factor => factor.Name),
            .. outcome.Entries is null ? Array.Empty<string>() : ["proved"],
        ]);

    /// <summary>With columns as x and rows as y. Whole numbers keep the union exact.</summary>
    public static Geometry Outline(int[] cells, int columns)
    {
        Geometry[] runs =
        [
            .. CellRun
                .Of(cells, columns)
                .Select(run => GeometryFactory.Default.ToGeometry(new Envelope(run.Left, run.Right + 1, run.Row, run.Row + 1))),
        ];
        Geometry outline = DouglasPeuckerSimplifier.Simplify(OverlayNGRobust.Union(runs), 0);
        return outline.NumGeometries == 1 ? outline.GetGeometryN(0) : outline;
    }

    private IEnumerable<FeatureRow> Polygons() =>
        Parts().Select(part => new FeatureRow(study.Outline(part.Cells), Values(part.Site, part.Number, part.Cells)));

    private IEnumerable<(ListedSite Site, int Number, int[] Cells)> Parts() =>
        study.Sites(outcome).SelectMany(site => study.Parts(site.Cells).Select((cells, at) => (site, at + 1, cells)));

    private object?[] Values(ListedSite site, int part, int[] cells)
    {
        int columns = study.Grid.Columns;
        (double x, double y) = study.Place.At(cells.Average(cell => cell / columns) + 0.5, cells.Average(cell => cell % columns) + 0.5);
        return
        [
            site.Rank,
            .. study.Site.Several is null ? Array.Empty<object>() : [part],
            .. study.Context.Scenarios.Skip(site.Stage).Take(1),
            study.Site.Several is null ? study.InUsersSign(site.Solution.Objective) : study.ObjectiveOf(cells, site.Stage),
            cells.Length,
            study.Hectares(cells),
            study.PerimeterMetres(cells),
            study.Site.HalfPerimeter(cells),
            Math.Round(x, 8),
            Math.Round(y, 8),
            .. study.Factors.Select(factor => (object)factor.Total(cells)),
            .. outcome.Entries is null ? Array.Empty<object>() : [site.IsProved ? 1 : 0],
        ];
    }
}

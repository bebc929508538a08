using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using NetTopologySuite.Operation.Overlay;
using NetTopologySuite.Operation.OverlayNG;
using Siting.Formats;
using Siting.Formats.Styles;
using Siting.Formats.Tables;
using Siting.Formats.Toml;
using Siting.Formats.Vectors;
using Siting.Geo;
using Siting.Studies.Layers;
using Siting.Studies.Report;

namespace Siting.Studies.Site;

/// <param name="Hectares">Of the parcel, inside the site.</param>
/// <param name="Whole">The hectares of the whole parcel.</param>
internal sealed record ParcelPart(string Id, double Hectares, double Whole);

/// <summary>The cadastre over a grid, kept whole because the site is not known when it is read.</summary>
/// <param name="Shapes">In well-known binary, in the grid's system. Features with one id are one parcel.</param>
/// <param name="Boxes">West, east, south and north of each.</param>
internal sealed record Parcels(string[] Ids, byte[][] Shapes, double[] Boxes, InputFile Input)
{
    // A shared edge that was reprojected or rounded leaves a sliver, which is no land to buy.
    private const double LeastHectares = 0.5e-4;

    public static Look Look { get; } = new(Mark.Area, "#5b5248", 0.8);

    /// <summary>What it returns lays the parcels on the finished grid.</summary>
    public static Func<Grid, Parcels>? Read(Section root, Action<string> warn)
    {
        if ((root.Raw("report") as Section)?.Table("parcels") is not { } entry)
            return null;
        entry.Allow("vector", "id", "table", "where");
        string name = entry.Text("id") ?? throw entry.Missing("id", "id = \"parcel_no\"");
        VectorFile file = entry.Has("vector")
            ? Selection.Read(entry, "vector", warn)
            : throw entry.Missing("vector", "vector = \"cadastre.gpkg\"");
        int field = Selection.Field(file, entry, "id", name, warn);
        return grid =>
            grid.Placement is null
                ? throw entry.Error("vector", "parcels need a georeferenced grid.", "Georeference the rasters, or leave parcels out.")
                : Lay(
                    new VectorLayer("parcels", entry, file, Alignment.Shapes(file, StudyArea.Of(grid), warn)),
                    field,
                    grid.Extent(),
                    warn
                );
    }

    /// <summary>Those whose boxes meet a box.</summary>
    public IEnumerable<(Geometry Shape, string Id)> Near(Envelope box) =>
        Enumerable
            .Range(0, Ids.Length)
            .Where(at =>
                Boxes[4 * at] <= box.MaxX
                && Boxes[(4 * at) + 1] >= box.MinX
                && Boxes[(4 * at) + 2] <= box.MaxY
                && Boxes[(4 * at) + 3] >= box.MinY
            )
            .Select(at => (new WKBReader().Read(Shapes[at]), Ids[at]));

    /// <summary>The largest first.</summary>
    public ParcelPart[] Under(SiteStudy study, int[] cells)
    {
        Geometry site = study.Outline(cells);
        double hectaresOfAUnit = (study.Hectares(cells) ?? 0) / site.Area;
        return
        [
            .. Near(site.EnvelopeInternal)
                .Select(parcel => new ParcelPart(
                    parcel.Id,
                    Math.Round(OverlayNGRobust.Overlay(site, parcel.Shape, SpatialFunction.Intersection).Area * hectaresOfAUnit, 6),
                    Math.Round(parcel.Shape.Area * hectaresOfAUnit, 6)
                ))
                .Where(part => part.Hectares >= LeastHectares)
                .OrderByDescending(part => part.Hectares),
        ];
    }

    public OutputFile File(SiteStudy study, IEnumerable<ListedSite> sites) =>
        new("parcels.csv", path =>
            CsvFile.Write(
                path,
                ["rank", "id", "area_ha", "parcel_area_ha", .. study.Site.Several is null ? Array.Empty<string>() : ["part"]],
                from site in sites
                from piece in study.Parts(site.Cells).Index()
                from part in Under(study, piece.Item)
                select (object?[])
                    [
                        site.Rank,
                        part.Id,
                        part.Hectares,
                        part.Whole,
                        .. study.Site.Several is null ? Array.Empty<object>() : [piece.Index + 1],
                    ]
            )
        );

    private static Parcels Lay(VectorLayer layer, int field, Envelope extent, Action<string> warn)
    {
        (string Id, Geometry Shape)[] all =
        [
            .. layer
                .File.Features.Zip(layer.Shapes)
                .SelectMany(pair =>
                    Rasteriser
                        .Parts(pair.Second)
                        .OfType<Polygon>()
                        .Select(piece =>
                            (Id: pair.First.Values[field] is { Length: > 0 } id ? id : $"(feature {pair.First.Number})", Piece: piece)
                        )
                )
                .GroupBy(each => each.Id, each => (Geometry)each.Piece)
                .Where(pieces => pieces.Any(piece => extent.Intersects(piece.EnvelopeInternal)))
                .Select(pieces =>
                    (pieces.Key, pieces.ToArray() is var shapes && shapes is [var one] ? one : OverlayNGRobust.Union(shapes))
                ),
        ];
        if (all is [])
            throw layer.Entry.Error(
                "vector",
                $"{layer.File.Path} has no polygon on the grid.",
                "Check that it holds the parcels of this area, and names its coordinate system rightly."
            );
        if (layer.File.Features.Count(feature => feature.Values[field] == "") is > 0 and var nameless)
            warn(
                $"{layer.File.Path}: {nameless:N0} parcels have no {TextFile.Printable(layer.File.Fields[field])}, and go by their number in the file."
            );
        var writer = new WKBWriter();
        return new Parcels(
            [.. all.Select(parcel => parcel.Id)],
            [.. all.Select(parcel => writer.Write(parcel.Shape))],
            [.. all.Select(parcel => parcel.Shape.EnvelopeInternal).SelectMany(box => new[] { box.MinX, box.MaxX, box.MinY, box.MaxY })],
            layer.AsInput(Look, label: null)
        );
    }
}

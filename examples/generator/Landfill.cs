using System.Text.Json;
using Siting.Formats.Rasters;
using Siting.Geo;

namespace Siting.Generator;

/// <summary>The raw layers of the landfill example: heights, soil classes, and roads, streams and villages as vectors.</summary>
internal static class Landfill
{
    private const double Cell = 30,
        West = 500_000,
        South = 5_200_000;
    private const ushort Epsg = 32633;

    public static void Write(string folder)
    {
        var valley = new Valley();
        var grid = new Grid(
            (int)(Valley.Height / Cell),
            (int)(Valley.Width / Cell),
            new Placement(West, South + Valley.Height, Cell, -Cell),
            Crs.FromEpsg(Epsg)
        );
        void Layer<T>(string name, Func<double, double, T> value)
            where T : unmanaged =>
            GeoTiffWriter.Write(
                Path.Combine(folder, name),
                grid,
                [
                    .. Enumerable
                        .Range(0, grid.Rows * grid.Columns)
                        .Select(cell =>
                            value(((cell % grid.Columns) + 0.5) * Cell, Valley.Height - (((cell / grid.Columns) + 0.5) * Cell))
                        ),
                ]
            );
        void Features(string name, string[] names, IEnumerable<(string Type, object Coordinates)> shapes) =>
            File.WriteAllText(
                Path.Combine(folder, name),
                JsonSerializer.Serialize(
                    new
                    {
                        type = "FeatureCollection",
                        crs = new { type = "name", properties = new { name = $"urn:ogc:def:crs:EPSG::{Epsg}" } },
                        features = shapes.Select(
                            (shape, at) =>
                                new
                                {
                                    type = "Feature",
                                    properties = new { id = at + 1, name = names[at] },
                                    geometry = new { type = shape.Type, coordinates = shape.Coordinates },
                                }
                        ),
                    }
                ) + "\n"
            );
        static double[] At((double X, double Y) point) => [Math.Round(West + point.X), Math.Round(South + point.Y)];

        Layer("elevation.tif", (x, y) => (float)(Math.Round(8 * valley.Elevation(x, y)) / 8));
        Layer("soil.tif", (x, y) => (byte)Math.Clamp(1 + (5 * valley.Permeability(x, y)), 1, 5));
        Features(
            "roads.geojson",
            ["West Road", "Valley Road", "East Road", "South Road", "South Road"],
            valley.Roads.Select(road => ("LineString", (object)road.Select(At)))
        );
        Features(
            "streams.geojson",
            ["River Arle", "North Beck", "Mill Brook"],
            valley.Streams.Select(stream => ("LineString", (object)stream.Select(At)))
        );
        Features("villages.geojson", ["Ashford", "Belmoor", "Coldwick"], valley.Villages.Select(village => ("Point", (object)At(village))));
    }
}

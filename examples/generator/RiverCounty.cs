using System.Text.Json;
using Siting.Formats.Rasters;
using Siting.Geo;

namespace Siting.Generator;

/// <summary>A made-up county of 40 by 30 km, with its people as a raster. A river with two bridges runs from north to south.</summary>
internal static class RiverCounty
{
    private const int Width = 40_000,
        Height = 30_000,
        Cell = 250,
        Bends = 6;

    public static void Write(string folder)
    {
        var random = new Random(7);
        Settlement[] places = Array.FindAll(Settlement.Scatter(110, Width, Height, random), place =>
            Math.Abs(place.X - RiverAt(place.Y)) > 700
        );
        (Settlement From, Settlement To)[] roads = Roads(places);
        File.WriteAllLines(
            Path.Combine(folder, "towns.csv"),
            ["id,x,y", .. places.Take(40).Select(place => $"{place.Name},{place.X:0},{place.Y:0}")]
        );
        Lines(
            Path.Combine(folder, "roads.geojson"),
            roads.Select(road => ((object)new { @class = ClassOf(road.From, road.To) }, Wind(road.From, road.To, random)))
        );
        Lines(
            Path.Combine(folder, "river.geojson"),
            [
                (
                    new { name = "River Arle" },
                    [
                        .. Enumerable
                            .Range(0, 61)
                            .Select(step => Settlement.South + (step * Height / 60.0))
                            .Select(y => new[] { Math.Round(RiverAt(y)), y }),
                    ]
                ),
            ]
        );
        var grid = new Grid(
            Height / Cell,
            Width / Cell,
            new Placement(Settlement.West, Settlement.South + Height, Cell, -Cell),
            Crs.FromEpsg(32633)
        );
        GeoTiffWriter.Write(Path.Combine(folder, "people.tif"), grid, People(places, grid, random));
    }

    private static double RiverAt(double y) => Settlement.West + (0.55 * Width) + (2500 * Math.Sin(y / 5000));

    private static double Apart(Settlement one, Settlement other) => double.Hypot(one.X - other.X, one.Y - other.Y);

    private static string ClassOf(Settlement from, Settlement to) =>
        Math.Min(from.People, to.People) switch
        {
            > 1500 => "main",
            > 950 => "local",
            _ => "lane",
        };

    // Gabriel's graph: two places have a road if no third lies in the circle between them.
    private static (Settlement, Settlement)[] Roads(Settlement[] places)
    {
        ILookup<bool, (Settlement From, Settlement To)> crosses = (
            from one in places
            from other in places
            where
                one.X < other.X
                && !Array.Exists(places, third =>
                    Math.Pow(Apart(one, third), 2) + Math.Pow(Apart(other, third), 2) < Math.Pow(Apart(one, other), 2) - 1
                )
            select (From: one, To: other)
        ).ToLookup(road => road.From.X < RiverAt(road.From.Y) != road.To.X < RiverAt(road.To.Y));
        return [.. crosses[false], crosses[true].MinBy(road => road.From.Y), crosses[true].MaxBy(road => road.From.Y)];
    }

    private static double[][] Wind(Settlement from, Settlement to, Random random)
    {
        double Aside(int bend) => bend % Bends == 0 ? 0 : Apart(from, to) * (random.NextDouble() - 0.5) / 10;
        double Along(double start, double end, int bend) => Math.Round(double.Lerp(start, end, (double)bend / Bends) + Aside(bend));
        return [.. Enumerable.Range(0, Bends + 1).Select(bend => new[] { Along(from.X, to.X, bend), Along(from.Y, to.Y, bend) })];
    }

    private static ushort[] People(Settlement[] places, Grid grid, Random random)
    {
        var people = new ushort[grid.Rows * grid.Columns];
        foreach (Settlement place in places)
        {
            double Near(double middle) => middle + ((random.NextDouble() - random.NextDouble()) * 3 * Math.Sqrt(place.People));
            for (int person = 0; person < place.People / 4; person++)
            {
                (double row, double column) = grid.Placement!.CellAt(Near(place.X), Near(place.Y));
                people[((int)Math.Clamp(row, 0, grid.Rows - 1) * grid.Columns) + (int)Math.Clamp(column, 0, grid.Columns - 1)]++;
            }
        }

        return people;
    }

    private static void Lines(string path, IEnumerable<(object Properties, double[][] Coordinates)> lines) =>
        File.WriteAllText(
            path,
            JsonSerializer.Serialize(
                new
                {
                    type = "FeatureCollection",
                    crs = new { type = "name", properties = new { name = "urn:ogc:def:crs:EPSG::32633" } },
                    features = lines.Select(line => new
                    {
                        type = "Feature",
                        properties = line.Properties,
                        geometry = new { type = "LineString", coordinates = line.Coordinates },
                    }),
                }
            ) + "\n"
        );
}

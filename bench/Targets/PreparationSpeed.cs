using System.Diagnostics;
using System.Text.Json;
using Siting.Formats.Rasters;
using Siting.Geo;
using Siting.Studies.Layers;

namespace Siting.Bench.Targets;

/// <summary>Ten layers on a made-up province: a slope, five distances, a burnt-in polygon layer and three resampled rasters.</summary>
internal static class PreparationSpeed
{
    private const int Lines = 5,
        Rasters = 3;

    public static void Run(Product product, string _)
    {
        (Measured small, Measured large) = (Ours(product, 1000), Ours(product, 3163));
        double gdal = Gdal(product.Folder("province-3163"));
        Console.WriteLine(
            $"10 million cells: {large.Seconds:0.0} s and {large.PeakMegabytes:0} MB, which is {large.Seconds / gdal:0.00} of GDAL's {gdal:0.0} s, and {large.Seconds / small.Seconds:0.0} times the {small.Seconds:0.0} s of 1 million"
        );
    }

    private static Measured Ours(Product product, int side)
    {
        string folder = product.Folder($"province-{side}");
        var random = new Random(1);
        void Raster(string name, int cell)
        {
            (int count, double phase) = ((side * 30 / cell) + (cell == 30 ? 0 : 1), random.NextDouble());
            float Height(int row, int column) =>
                (float)
                    Math.Round(
                        (80 * Math.Sin((row / 37.0) + phase) * Math.Cos(column / 51.0))
                            + (9 * Math.Sin((row + column) / 7.0))
                            + random.NextDouble(),
                        1
                    );
            GeoTiffWriter.Write(
                Path.Combine(folder, $"{name}.tif"),
                new Grid(count, count, new Placement(400_000, 5_300_000, cell, -cell), Crs.FromEpsg(32633)),
                [.. Enumerable.Range(0, count * count).Select(at => Height(at / count, at % count))]
            );
        }

        double[][] Walk(bool isRing)
        {
            (double x, double y, double heading) = (
                400_000 + (30.0 * side * random.NextDouble()),
                5_300_000 - (30.0 * side * random.NextDouble()),
                Math.Tau * random.NextDouble()
            );
            double[][] path =
            [
                .. Enumerable
                    .Range(0, 40)
                    .Select(_ =>
                        (double[])
                            [
                                x += 100 * Math.Cos(heading += isRing ? Math.Tau / 40 : random.NextDouble() - 0.5),
                                y += 100 * Math.Sin(heading),
                            ]
                    ),
            ];
            return isRing ? [.. path, path[0]] : path;
        }

        void Vector(string name, bool isArea) =>
            File.WriteAllText(
                Path.Combine(folder, $"{name}.geojson"),
                JsonSerializer.Serialize(
                    new
                    {
                        type = "FeatureCollection",
                        crs = new { type = "name", properties = new { name = "EPSG:32633" } },
                        features = Enumerable
                            .Range(0, side * side / 10_000)
                            .Select(_ => new
                            {
                                type = "Feature",
                                geometry = new
                                {
                                    type = isArea ? "Polygon" : "LineString",
                                    coordinates = isArea ? new[] { Walk(true) } : (object)Walk(false),
                                },
                            }),
                    }
                )
            );

        Raster("dem", 30);
        Vector("areas", isArea: true);
        Dictionary<string, string> layers = new() { ["slope"] = "slope_of = 'dem.tif'", ["areas"] = "vector = 'areas.geojson'" };
        for (int at = 0; at < Lines + Rasters; at++)
        {
            if (at < Lines)
                Vector($"layer{at}", isArea: false);
            else
                Raster($"layer{at}", 45);
            layers[$"layer{at}"] = at < Lines ? $"distance_to = 'layer{at}.geojson'" : $"raster = 'layer{at}.tif', resample = 'bilinear'";
        }

        string problem = Path.Combine(folder, "problem.toml");
        File.WriteAllText(
            problem,
            "model = 'site'\ngrid = 'dem.tif'\nsite.cells = 100\n"
                + string.Concat(layers.Select(layer => $"layers.{layer.Key} = {{ {layer.Value} }}\n"))
                + string.Concat(layers.Keys.Select(name => $"[[factor]]\nlayer = '{name}'\ncurve = [[-100, 1], [3000, 100]]\n"))
        );
        return Measured.Run(product.Path, ["prepare", problem, "--out", Path.Combine(folder, "out"), "--json"], 900);
    }

    // The ten layers alone, written as ours are. Scoring and adding them up would take GDAL longer still.
    private static double Gdal(string folder)
    {
        string frame = Raster.Read(Path.Combine(folder, "dem.tif")).Grid.WarpArguments(),
            packed = "-q -co COMPRESS=DEFLATE -co ZLEVEL=1";
        IEnumerable<string> steps =
        [
            $"gdaldem slope -p {packed} dem.tif g-slope.tif",
            $"gdal_rasterize -burn 1 -ot Byte {frame} {packed} areas.geojson g-areas.tif",
            .. Enumerable
                .Range(0, Lines + Rasters)
                .Select(at =>
                    at < Lines
                        ? $"gdal_rasterize -q -burn 1 -ot Byte {frame} layer{at}.geojson b{at}.tif && gdal_proximity.py b{at}.tif g{at}.tif -distunits GEO -ot Float32 {packed}"
                        : $"gdalwarp -r bilinear {frame} {packed} layer{at}.tif g{at}.tif"
                ),
        ];
        var clock = Stopwatch.StartNew();
        using Process shell = Process.Start(new ProcessStartInfo("sh", ["-c", string.Join(" && ", steps)]) { WorkingDirectory = folder })!;
        shell.WaitForExit();
        return shell.ExitCode == 0
            ? clock.Elapsed.TotalSeconds
            : throw new InvalidOperationException("GDAL's tools failed, or are not installed.");
    }
}

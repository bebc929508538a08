using System.Diagnostics;

namespace Siting.Bench.Targets;

/// <summary>What ten times the data costs each reader, and how soon an oversized header is refused.</summary>
internal static class ReadingCosts
{
    private const int Tiny = 1000,
        Candidates = 100;

    public static void Run(Product product)
    {
        string folder = product.Folder("reading");
        string In(string name) => Path.Combine(folder, name);
        string[] Inspect(string name) => ["inspect", In(name), "--json"];
        string[] Converted(string source, string name, string program, params string[] options)
        {
            File.Delete(In(name));
            Exit(
                new(program, ["-q", .. options, .. program == "ogr2ogr" ? [In(name), source] : (string[])[source, In(name)]]),
                expected: 0
            );
            return Inspect(name);
        }

        (string What, int Size, Func<int, string[]> Make)[] readers =
        [
            ("ASCII grid, cells", 1_000_000, size => ["inspect", Grid(In($"{size}.asc"), size), "--json"]),
            ("GeoTIFF with LZW, cells", 1_000_000, size =>
                Converted(In($"{size}.asc"), "lzw.tif", "gdal_translate", "-co", "COMPRESS=LZW")
            ),
            ("CSV, places", 50_000, size => Evaluate(folder, Places(In("places.csv"), size), "")),
            ("Travel matrix, pairs", 300_000, size =>
                Evaluate(folder, Places(In("places.csv"), size / Candidates), Matrix(In("travel.csv"), size))
            ),
            ("Workbook, rows", 10_000, size => ["inspect", Book(In("places.xlsx"), size), "--json"]),
            ("GeoJSON, polygons", 10_000, size => ["inspect", Polygons(In($"{size}.geojson"), size), "--json"]),
            ("Shapefile, polygons", 10_000, size => Converted(In($"{size}.geojson"), $"{size}.shp", "ogr2ogr")),
            ("GeoPackage, polygons", 10_000, size => Converted(In($"{size}.geojson"), $"{size}.gpkg", "ogr2ogr")),
        ];
        Console.WriteLine("| File | Size | Time | MB | Ten times: time | MB | Time ratio | Less start | Memory ratio |");
        foreach ((string what, int size, Func<int, string[]> make) in readers)
        {
            Measured Read(int count) => Measured.Steady(product.Path, make(count), 120);
            (Measured start, Measured small, Measured large) = (Read(size / Tiny), Read(size), Read(10 * size));
            Console.WriteLine(
                $"| {what} | {size:N0} | {small.Seconds:0.00} s | {small.PeakMegabytes:0} | {large.Seconds:0.00} s | {large.PeakMegabytes:0} | {large.Seconds / small.Seconds:0.0} "
                    + $"| {(large.Seconds - start.Seconds) / (small.Seconds - start.Seconds):0.0} | {large.PeakMegabytes / small.PeakMegabytes:0.0} |"
            );
        }

        double[] refusals = [.. OversizedFiles.Write(folder).Select(file => SecondsToRefuse(product, file.Path))];
        Console.WriteLine($"{refusals.Length} oversized headers under a heap of 512 MB: the slowest is refused in {refusals.Max():0.00} s");
    }

    private static double SecondsToRefuse(Product product, string path)
    {
        var start = new ProcessStartInfo(product.Path, ["inspect", path]);
        start.Environment[OversizedFiles.HeapLimit.Name] = OversizedFiles.HeapLimit.Value;
        var clock = Stopwatch.StartNew();
        Exit(start, expected: 2);
        return clock.Elapsed.TotalSeconds;
    }

    private static void Exit(ProcessStartInfo start, int expected)
    {
        start.RedirectStandardError = true;
        using Process process = Process.Start(start)!;
        string errors = process.StandardError.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != expected)
            throw new InvalidOperationException($"{start.FileName} ended with {process.ExitCode}: {errors}");
    }

    private static string Save(string path, IEnumerable<string> lines)
    {
        File.WriteAllLines(path, lines);
        return path;
    }

    private static IEnumerable<string> Rows(int count, Func<int, Random, string> row)
    {
        var random = new Random(1);
        return Enumerable.Range(0, count).Select(at => row(at, random));
    }

    private static string Values(int count, Random random, char separator) =>
        string.Join(separator, Enumerable.Range(0, count).Select(_ => random.Next(100_000) / 10.0));

    private static string Grid(string path, int cells) =>
        Save(
            path,
            [
                $"ncols 1000\nnrows {cells / 1000}\nxllcorner 0\nyllcorner 0\ncellsize 30",
                .. Rows(cells / 1000, (_, random) => Values(1000, random, ' ')),
            ]
        );

    private static IEnumerable<string> PlaceRows(int count) =>
        Rows(count, (id, random) => $"p{id},{Values(3, random, ',')}").Prepend("id,x,y,weight");

    private static string Places(string path, int count) => Save(path, PlaceRows(count));

    private static string Book(string path, int rows)
    {
        File.WriteAllBytes(path, Workbooks.Of(Workbooks.Rows(string.Join('\n', PlaceRows(rows)))));
        return path;
    }

    private static string Matrix(string path, int pairs) =>
        Save(
            path,
            [
                string.Concat(Rows(Candidates, (id, _) => $",p{id}")),
                .. Rows(pairs / Candidates, (id, random) => $"p{id},{Values(Candidates, random, ',')}"),
            ]
        );

    private static string Polygons(string path, int count)
    {
        static string Feature(int id, Random random)
        {
            (double x, double y) = (random.NextDouble(), random.NextDouble());
            IEnumerable<string> ring = Enumerable
                .Range(0, 13)
                .Select(corner => double.SinCosPi(corner % 12 / 6.0))
                .Select(turn => $"[{x + (turn.CosPi / 100):0.000000},{y + (turn.SinPi / 100):0.000000}]");
            return $$"""{{(id > 0 ? "," : "")}}{ "type": "Feature", "properties": { "name": "p{{id}}" }, "geometry": { "type": "Polygon", "coordinates": [[{{string.Join(',', ring)}}]] } }""";
        }

        return Save(path, ["""{ "type": "FeatureCollection", "features": [""", .. Rows(count, Feature), "]}"]);
    }

    // Valuing a plan reads the whole problem, and searches nothing.
    private static string[] Evaluate(string folder, string demand, string travel)
    {
        string candidates = Places(Path.Combine(folder, "candidates.csv"), Candidates),
            keys = $"demand = '{demand}'\ncandidates = '{candidates}'\n{(travel == "" ? "" : $"distances = '{travel}'")}";
        return
        [
            "evaluate",
            Save(Path.Combine(folder, "cover.toml"), ["model = 'cover'", keys, "level1 = { count = 1, radius = 500 }"]),
            Save(Path.Combine(folder, "plan.csv"), ["id", "p0"]),
            "--json",
        ];
    }
}

using System.Diagnostics;
using System.Text.Json;
using Microsoft.Playwright;
using Siting.Formats.Rasters;
using Siting.Geo;

namespace Siting.Bench.Targets;

/// <summary>What writing the files adds to a solve, and how large and slow the report of a large problem is. It needs Chromium.</summary>
internal static class OutputCosts
{
    public static void Run(Product product, string cases)
    {
        string spearfish = Path.Combine(cases, "site-spearfish-222-w100.toml"),
            folder = product.Folder("outputs");
        (double without, double with) = (product.Solve(spearfish, 60).Seconds, product.Solve(spearfish, 60, 1, "--out", folder).Seconds);
        Console.WriteLine($"Spearfish: {without:0.00} s without files and {with:0.00} s with them");

        // Noise is the worst case for a picture's size.
        const int Side = 3163;
        var random = new Random(1);
        foreach (string name in (string[])["a", "b", "c"])
            GeoTiffWriter.Write(
                Path.Combine(folder, $"{name}.tif"),
                new Grid(Side, Side, new Placement(400_000, 5_300_000, 30, -30), Crs.FromEpsg(32633)),
                random.GetItems<byte>([.. Enumerable.Range(1, 100).Select(value => (byte)value)], Side * Side)
            );
        File.WriteAllText(
            Path.Combine(folder, "noise.toml"),
            "model = 'site'\nsite.cells = 100\n" + string.Concat("abc".Select(name => $"[[factor]]\nraster = '{name}.tif'\n"))
        );
        foreach (
            (string what, string problem) in new[]
            {
                ("10 million cells", Path.Combine(folder, "noise.toml")),
                ("100,000 points and 50,000 context features", WithContext(LargeCover.Write(folder), random)),
            }
        )
        {
            Measured run = Measured.Run(
                product.Path,
                ["solve", problem, "--json", "--time-limit", "12s", "--out", product.Folder(what)],
                120
            );
            string report = Path.Combine(product.Folder(what), "report.html");
            (double first, double all) = OpenAsync(report).GetAwaiter().GetResult();
            Console.WriteLine(
                $"{what}: a report of {new FileInfo(report).Length / 1e6:0.0} MB, after a run of {run.Seconds:0} s with a limit of 12 s. "
                    + $"It opens in {first:0.0} s, and all its maps are drawn after {all:0.0} s"
            );
        }
    }

    public static Task<IBrowser> LaunchAsync(IPlaywright playwright) =>
        playwright.Chromium.LaunchAsync(new() { ExecutablePath = "/usr/bin/chromium" });

    /// <summary>40,000 winding roads of 20 vertices and 10,000 villages, all with names.</summary>
    private static string WithContext(string problem, Random random)
    {
        void Write(string name, int count, string type, Func<double[], object> coordinates) =>
            File.WriteAllText(
                Path.Combine(Path.GetDirectoryName(problem)!, $"{name}.geojson"),
                JsonSerializer.Serialize(
                    new
                    {
                        type = "FeatureCollection",
                        crs = new { type = "name", properties = new { name = "EPSG:3857" } },
                        features = Enumerable
                            .Range(0, count)
                            .Select(at => new
                            {
                                type = "Feature",
                                properties = new { name = $"{name} {at}" },
                                geometry = new { type, coordinates = coordinates([random.Next(100_000), random.Next(100_000)]) },
                            }),
                    }
                )
            );
        Write("roads", 40_000, "LineString", at =>
            Enumerable.Range(0, 20).Select(_ => at = [at[0] + random.Next(-30, 60), at[1] + random.Next(-50, 50)]).ToArray()
        );
        Write("villages", 10_000, "Point", at => at);
        File.WriteAllText(
            problem,
            $"epsg = 3857\n{File.ReadAllText(problem)}[report]\ncontext = [{{ vector = 'roads.geojson', label = 'name' }}, {{ vector = 'villages.geojson', label = 'name' }}]\n"
        );
        return problem;
    }

    private static async Task<(double First, double All)> OpenAsync(string report)
    {
        using IPlaywright playwright = await Playwright.CreateAsync();
        await using IBrowser browser = await LaunchAsync(playwright);
        IPage page = await browser.NewPageAsync();
        var clock = Stopwatch.StartNew();
        await page.GotoAsync(new Uri(report).AbsoluteUri);
        double first = clock.Elapsed.TotalSeconds;
        await page.Locator("body[aria-busy=false]").WaitForAsync();
        return (first, clock.Elapsed.TotalSeconds);
    }
}

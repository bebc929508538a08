using Siting.Formats.Rasters;
using Siting.Geo;

namespace Siting.Bench.Targets;

/// <summary>What writing the files adds to a solve, and how large the report of a large problem is.</summary>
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
                ("100,000 points", LargeCover.Write(folder)),
            }
        )
        {
            Measured run = Measured.Run(
                product.Path,
                ["solve", problem, "--json", "--time-limit", "12s", "--out", product.Folder(what)],
                120
            );
            Console.WriteLine(
                $"{what}: a report of {new FileInfo(Path.Combine(product.Folder(what), "report.html")).Length / 1e6:0.0} MB, after a run of {run.Seconds:0} s with a limit of 12 s"
            );
        }
    }
}

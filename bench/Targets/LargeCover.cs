namespace Siting.Bench.Targets;

/// <summary>100,000 demand points in clusters and 1,000 candidates, on a square of 100 km.</summary>
internal static class LargeCover
{
    public static string Write(string folder)
    {
        var random = new Random(1);
        (double X, double Y) Anywhere() => (100_000 * random.NextDouble(), 100_000 * random.NextDouble());
        (double X, double Y)[] towns = [.. Enumerable.Range(0, 40).Select(_ => Anywhere())];
        string Place(int id)
        {
            ((double x, double y), (double X, double Y) town, double pull) = (
                Anywhere(),
                towns[random.Next(towns.Length)],
                Math.Sqrt(random.NextDouble())
            );
            return $"p{id},{double.Lerp(x, town.X, pull):0},{double.Lerp(y, town.Y, pull):0}";
        }

        File.WriteAllLines(
            Path.Combine(folder, "demand.csv"),
            ["id,x,y,weight", .. Enumerable.Range(0, 100_000).Select(id => $"{Place(id)},{random.Next(1, 60)}")]
        );
        File.WriteAllLines(Path.Combine(folder, "candidates.csv"), ["id,x,y", .. Enumerable.Range(0, 1000).Select(Place)]);
        string problem = Path.Combine(folder, "problem.toml");
        File.WriteAllText(
            problem,
            "model = 'cover'\ndemand = 'demand.csv'\ncandidates = 'candidates.csv'\n[level1]\ncount = 50\nradius = 5000\n[level2]\ncount = 8\nradius = 16000\n"
        );
        return problem;
    }

    public static void Run(Product product)
    {
        Measured run = product.Solve(Write(product.Folder("large-cover")), 60);
        Console.WriteLine(
            $"100,000 points, 1,000 candidates, two levels: {run.Number("objective"):N0} covered, gap {run.Number("gap"):0.00%}, {run.Seconds:0.0} s, {run.PeakMegabytes:0} MB"
        );
    }
}

using Siting.Bench.Peers;

namespace Siting.Bench.Targets;

/// <summary>The planners' further questions beside the peers, on one thread; and the access model on 10,000 points, on two.</summary>
internal static class Questions
{
    private const int PeerSeconds = 60;

    public static void Run(Product product, string cases)
    {
        string folder = product.Folder("questions"),
            data = Path.Combine(cases, "..", "data", "points").Replace('\\', '/');
        Points(folder, "uniform", 900, isClustered: false);
        string Access(string name, int count, string goal) =>
            $"model = 'access'\ndemand = '{data}/{name}-places.csv'\ncount = {count}\nminimise = '{goal}'\nnetwork.roads = '{data}/{name}-links.csv'";
        string Cover(string keys) => $"model = 'cover'\ndemand = 'uniform.csv'\nlevel1.radius = 9000\n{keys}";
        string Waste(string name, string keys) =>
            $"model = 'undesirable'\nusers = '{data}/{name}-users.csv'\ncandidates = '{data}/{name}-sites.csv'\ntransport_cost = 0.00008\nmin_separation = 40.05\n{keys}";
        double start = product.Solve(product.TinyProblem(), 60).Seconds;
        Console.WriteLine("| Question | Objective | Siting | Less start | Better peer | Ratio |\n|---|--:|--:|--:|--:|--:|");
        (string Name, string Text)[] problems =
        [
            ("Total, pmed30", Access("pmed30", 200, "total")),
            ("Total, pmed38", Access("pmed38", 5, "total")),
            ("Worst, pmed40", Access("pmed40", 90, "worst")),
            ("Worst, 15 of 900 points", "model = 'access'\ndemand = 'uniform.csv'\ncount = 15\nminimise = 'worst'"),
            ("Target of 90%", Cover("target = '90%'")),
            ("Budget", Cover("budget = 2000")),
            ("Curve to 25", Cover("curve = true\nlevel1.count = 25")),
            ("Count once", Waste("towns40x15", "impact_radius = 70.05\ncount_once = true")),
            ("Split", Waste("towns60x20-capped", "impact_radius = 35.05\nsplit = true")),
        ];
        foreach ((string name, string text) in problems)
        {
            string problem = Write(folder, text);
            Measured ours = product.Solve(problem, 60);
            (string solver, double seconds) = BetterPeer(problem);
            double own = Measured.Less(ours.Seconds, start);
            Console.WriteLine(
                $"| {name} | {ours.Number("objective"):#,0.##} | {ours.Describe()} | {own:0.00} s | {solver} {seconds:0.0} s | {seconds / own:0.0} |"
            );
        }

        double whole = product.Solve(Write(folder, Cover("curve = true\nlevel1.count = 25")), 60).Seconds,
            apart = Enumerable.Range(1, 25).Sum(count => product.Solve(Write(folder, Cover($"level1.count = {count}")), 60).Seconds);
        Console.WriteLine($"The curve takes {whole / apart:0.00} of its points one by one, each with its start");
    }

    public static void Large(Product product)
    {
        string folder = product.Folder("large-access");
        foreach (string kind in (string[])["uniform", "clustered"])
        {
            Points(folder, kind, 10_000, isClustered: kind == "clustered");
            foreach ((string goal, int count) in new[] { ("total", 50), ("worst", 15) })
            {
                Measured run = product.Solve(
                    Write(folder, $"model = 'access'\ndemand = '{kind}.csv'\ncount = {count}\nminimise = '{goal}'"),
                    60,
                    threads: 2
                );
                Console.WriteLine($"10,000 {kind} points, the {goal} with {count}: {run.Describe()}, {run.PeakMegabytes:0} MB");
            }
        }
    }

    // The second need not run for longer than the first took. A peer that was stopped counts as its limit.
    private static (string Solver, double Seconds) BetterPeer(string problem)
    {
        (string Solver, double Seconds) best = ("neither in", PeerSeconds);
        foreach (string solver in PeerCommand.Solvers)
        {
            if (
                PeerCommand.Measure(solver, problem, (int)Math.Ceiling(best.Seconds)) is { IsProved: true } run
                && run.Number("seconds") < best.Seconds
            )
                best = (solver, run.Number("seconds")!.Value);
        }

        return best;
    }

    private static string Write(string folder, string text)
    {
        string path = Path.Combine(folder, "problem.toml");
        File.WriteAllText(path, text);
        return path;
    }

    /// <summary>On a square of 100 km, evenly or around 40 towns, with weights from 1 to 100 and costs from 50 to 150.</summary>
    private static void Points(string folder, string name, int count, bool isClustered)
    {
        var random = new Random(1);
        (double X, double Y, double Spread)[] towns =
        [
            .. Enumerable.Range(0, 40).Select(_ => (1e5 * random.NextDouble(), 1e5 * random.NextDouble(), 1000.0 + random.Next(5000))),
        ];
        double Near(double middle, double spread) =>
            isClustered
                ? middle + (spread * Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble()))
                : 1e5 * random.NextDouble();
        string Place(int id) =>
            towns[random.Next(towns.Length)] is var (x, y, spread)
                ? $"p{id},{Near(x, spread):0},{Near(y, spread):0},{random.Next(1, 101)},{random.Next(50, 151)}"
                : "";
        File.WriteAllLines(Path.Combine(folder, $"{name}.csv"), ["id,x,y,weight,cost", .. Enumerable.Range(0, count).Select(Place)]);
    }
}

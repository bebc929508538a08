using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Siting.Bench.Targets;

/// <summary>
/// Half an hour of jobs from three clients, while nodes come and go. The seeds change roles by being frozen and thawed, so that
/// both processes last, and not in the middle half, so that one term lasts too.
/// </summary>
internal sealed class Soak
{
    private const string Settings = "siting.takeover-after = 10s";
    private static readonly TimeSpan Length = TimeSpan.FromMinutes(30);
    private static readonly double[] TakeoverShares = [0.04, 0.09, 0.14, 0.19, 0.79, 0.84, 0.89, 0.94];
    private static readonly string[] Priorities = ["low", "normal", "high"];
    private readonly Lab lab;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Process[] seeds;

    // It is spared, to show how a node's memory goes.
    private readonly Process steady;
    private readonly List<(int Quarter, double First, double Second, double Node)> megabytes = [];
    private int takeovers,
        departures;

    private Soak(Lab lab)
    {
        this.lab = lab;
        seeds = [lab.StartSeed(0, "--expire-after", "10m"), lab.StartStandby("--expire-after", "10m")];
        steady = lab.StartNode("steady");
    }

    private bool IsOn => clock.Elapsed < Length;

    public static void Run(Product product, string cases)
    {
        string folder = product.Folder("soak");
        string[] paths =
        [
            product.TinyProblem(),
            Path.Combine(cases, "site-spearfish-100-w5.toml"),
            .. Enumerable.Range(1, 3).Select(seed => LongSearch.Write(folder, 300 + (100 * seed), seed)),
        ];
        (string Path, double? Optimum)[] problems =
        [
            .. paths.Select(path => (path, product.Solve(path, 900, 2) is { IsProved: true } local ? local.Number("objective") : null)),
        ];
        using var lab = new Lab(product, Settings);
        var soak = new Soak(lab);
        Task<(int Jobs, int Right)>[] clients =
        [
            .. Enumerable.Range(0, 3).Select(client => Begin(() => soak.Submit(problems, new Random(client)))),
        ];
        Task<int> changing = Begin(soak.ChangeSeeds);
        soak.ChangeNodes();
        (int jobs, int right) = (clients.Sum(client => client.Result.Jobs), clients.Sum(client => client.Result.Right));
        Console.WriteLine(
            $"{right} of {jobs} jobs right in {soak.clock.Elapsed.TotalMinutes:0} min, through {soak.departures} departures of a node and {changing.Result} takeovers"
        );
        soak.Show("first seed", sample => sample.First);
        soak.Show("second seed", sample => sample.Second);
        soak.Show("node", sample => sample.Node);
        if (right < jobs)
            throw new InvalidOperationException("A job was lost, or ended with a wrong answer.");
    }

    private static Task<T> Begin<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private void Show(string name, Func<(int Quarter, double First, double Second, double Node), double> of)
    {
        double[] medians = [.. megabytes.GroupBy(sample => sample.Quarter, of).Select(Measured.Median)];
        double early = Measured.Median(megabytes.Where(sample => sample.Quarter == 0).TakeLast(10).Select(of)),
            late = Measured.Median(megabytes.TakeLast(10).Select(of));
        Console.WriteLine(
            $"MB of the {name}: {early:0} at the end of the first quarter and {late:0} at the end, {(late / early) - 1:+0.0%;-0.0%}. "
                + $"Each quarter's median: {string.Join(", ", medians.Select(median => $"{median:0}"))}"
        );
    }

    // While a seed is frozen, commands fail as they would for a user, who tries again. Null if that does not help.
    private JsonNode? Insist(params string[] arguments)
    {
        for (var trying = Stopwatch.StartNew(); ; Thread.Sleep(1000))
        {
            try
            {
                return lab.Ask(arguments);
            }
            catch (InvalidOperationException error) when (trying.Elapsed.TotalMinutes > 3)
            {
                Console.WriteLine(error.Message);
                return null;
            }
            catch (InvalidOperationException) { }
        }
    }

    private (int Jobs, int Right) Submit((string Path, double? Optimum)[] problems, Random random)
    {
        (int jobs, int right) = (0, 0);
        for (; IsOn; jobs++)
        {
            (string path, double? optimum) = problems[random.Next(problems.Length)];
            string job = Insist("solve", path, "--detach", "--priority", Priorities[random.Next(3)])!["id"]!.GetValue<string>();
            JsonNode? result = Insist("result", job, "--wait");
            if (result?["status"]?.GetValue<string>() == "optimal" && result["objective"]!.GetValue<double>() == optimum)
                right++;
            Thread.Sleep(random.Next(4000));
        }

        return (jobs, right);
    }

    private int ChangeSeeds()
    {
        foreach (double share in TakeoverShares)
        {
            Thread.Sleep(TimeSpan.FromTicks(Math.Max(0, ((Length * share) - clock.Elapsed).Ticks)));
            (Process active, Process standby) = (seeds[takeovers % 2], seeds[++takeovers % 2]);
            (int ready, int standing) = (lab.Count(standby, "The seed is ready"), lab.Count(active, "Standing by"));
            Lab.Signal(active, "STOP");
            lab.Await(standby, "The seed is ready", ready + 1);
            Thread.Sleep(TimeSpan.FromSeconds(10));
            Lab.Signal(active, "CONT");
            lab.Await(active, "Standing by", standing + 1);
        }

        return takeovers;
    }

    // Each has a name of its own, so that anything kept by name would show.
    private void ChangeNodes()
    {
        var random = new Random(1);
        for (Queue<Process> nodes = new([lab.BeginNode("first")]); IsOn; departures++)
        {
            nodes.Enqueue(lab.BeginNode($"n{departures}"));
            Thread.Sleep(TimeSpan.FromSeconds(random.Next(4, 20)));
            megabytes.Add(
                (Math.Min(3, (int)(4 * clock.Elapsed / Length)), Lab.Megabytes(seeds[0]), Lab.Megabytes(seeds[1]), Lab.Megabytes(steady))
            );
            Lab.Signal(nodes.Dequeue(), random.Next(4) == 0 ? "TERM" : "KILL");
        }
    }
}

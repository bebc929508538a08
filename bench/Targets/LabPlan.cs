using Siting.Bench.Simulation;
using Siting.Messages;
using Siting.Seed.Dispatch;

namespace Siting.Bench.Targets;

/// <summary>Simulates labs larger than any at hand, on searches that keep 100 one-thread nodes busy for an hour.</summary>
internal static class LabPlan
{
    private const double SearchSeconds = 100 * 3600,
        RootSeconds = 10;

    // Assumed: it allows for TLS and Hyperion on one core.
    private static readonly TimeSpan MessageCost = TimeSpan.FromMicroseconds(250);

    public static void Run(Product product, string cases)
    {
        Measured sample = product.Solve(Path.Combine(cases, "site-spearfish-222-w10.toml"), 30);
        double branchSeconds = sample.Seconds / sample.Output!["search"]!["branches"]!.GetValue<double>();
        Console.WriteLine(
            $"Measured cost of a branch: {1000 * branchSeconds:0.0} ms\n\n| Nodes | Jobs | Time | Efficiency | Seed's messages a second |\n|--:|--:|--:|--:|--:|"
        );
        foreach ((int nodes, int jobs) in new[] { (10, 1), (100, 1), (100, 3), (1000, 1), (1000, 3) })
        {
            (TimeSpan time, double efficiency, long messages) = Simulate(nodes, jobs, branchSeconds);
            Console.WriteLine(
                $"| {nodes:N0} | {jobs} | {time.TotalMinutes:N1} min | {efficiency:0.0%} | {messages / time.TotalSeconds:N0} |"
            );
        }
    }

    /// <summary>The jobs share the work equally, come at once, and have the priorities in turn.</summary>
    public static (TimeSpan Time, double Efficiency, long Messages) Simulate(int nodes, int jobs, double branchSeconds)
    {
        var cluster = new SimulatedCluster(1) { MessageCost = MessageCost };
        JobPriority[] priorities = [JobPriority.Normal, JobPriority.High, JobPriority.Low];
        var tree = new SyntheticTree((long)(SearchSeconds / jobs / branchSeconds), branchSeconds, RootSeconds);
        JobRun[] runs = [.. Enumerable.Range(0, jobs).Select(job => cluster.Submit(tree, priorities[job % priorities.Length]))];
        for (int i = 0; i < nodes; i++)
            cluster.Time.After(TimeSpan.FromSeconds(2.0 * i / nodes), () => cluster.AddNode(1));
        cluster.RunUntil(() => Array.TrueForAll(runs, run => run.Job.IsComplete));
        return (cluster.Time.Now, SearchSeconds / nodes / cluster.Time.Now.TotalSeconds, cluster.Seed.Messages);
    }
}

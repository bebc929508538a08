using Siting.Bench.Simulation;
using Siting.SearchCore.Engine;

namespace Siting.Bench.Targets;

/// <summary>Simulates labs larger than any at hand, on a search that keeps 100 one-thread nodes busy for an hour.</summary>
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
            $"Measured cost of a branch: {1000 * branchSeconds:0.0} ms\n\n| Nodes | Time | Efficiency | Seed's messages a second |\n|--:|--:|--:|--:|"
        );
        foreach (int nodes in new[] { 10, 100, 1000 })
        {
            var cluster = new SimulatedCluster(
                new SyntheticTree((long)(SearchSeconds / branchSeconds), branchSeconds, RootSeconds),
                new SearchRules(),
                1
            )
            {
                MessageCost = MessageCost,
            };
            cluster.StartSeed(cluster.Save());
            for (int i = 0; i < nodes; i++)
                cluster.Time.After(TimeSpan.FromSeconds(2.0 * i / nodes), () => cluster.AddNode(1));
            while (!cluster.Run.HasEnded)
                cluster.Time.Step();
            double seconds = cluster.Time.Now.TotalSeconds;
            Console.WriteLine(
                $"| {nodes:N0} | {seconds / 60:N1} min | {SearchSeconds / nodes / seconds:0.0%} | {cluster.SeedMessages / seconds:N0} |"
            );
        }
    }
}

using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Siting.Bench.Targets;

/// <summary>Half an hour of jobs while nodes are killed and replaced at random. The seed is killed in the last third.</summary>
internal sealed class Soak(Lab lab)
{
    private static readonly TimeSpan Length = TimeSpan.FromMinutes(30);
    private readonly Random random = new(1);
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly List<double> recoveries = [],
        seedMegabytes = [],
        nodeMegabytes = [];
    private Process seed = lab.StartSeed();

    // The first is spared, to show how a node's memory goes.
    private readonly Process steady = lab.StartNode("steady");
    private Process victim = lab.StartNode("n0");
    private int kills,
        seedKills;

    public static void Run(Product product, string _)
    {
        (string Path, double? Optimum)[] problems =
        [
            .. Enumerable
                .Range(1, 3)
                .Select(seed => LongSearch.Write(product.Folder("soak"), 680, seed))
                .Select(path => (path, product.Solve(path, 900, 2) is { IsProved: true } local ? local.Number("objective") : null)),
        ];
        using var lab = new Lab(product);
        var soak = new Soak(lab);
        int jobs = 0,
            right = 0;
        for (; soak.clock.Elapsed < Length; jobs++)
        {
            (string path, double? optimum) = problems[jobs % problems.Length];
            JsonNode result = soak.Solve(path);
            if (result["status"]!.GetValue<string>() == "optimal" && result["objective"]!.GetValue<double>() == optimum)
                right++;
        }

        Console.WriteLine(
            $"{right} of {jobs} jobs right in {soak.clock.Elapsed.TotalMinutes:0} min, through {soak.kills} kills of a node and {soak.seedKills} of the seed"
        );
        Console.WriteLine($"Lost work was searched again after at most {soak.recoveries.Max():0.0} s");
        Console.WriteLine(
            $"Median MB in each quarter: seed until its first kill {Quarters(soak.seedMegabytes)}; node {Quarters(soak.nodeMegabytes)}"
        );
        if (right < jobs)
            throw new InvalidOperationException("A job ended with a wrong answer.");
    }

    private static string Quarters(List<double> samples) =>
        string.Join(", ", samples.Chunk((samples.Count + 3) / 4).Select(part => $"{part.Order().ElementAt(part.Length / 2):0}"));

    private JsonNode Solve(string problem)
    {
        string job = lab.Ask("solve", problem, "--detach")["id"]!.GetValue<string>();
        do
        {
            Thread.Sleep(TimeSpan.FromSeconds(random.Next(3, 20)));
            if (seedKills == 0)
                seedMegabytes.Add(Lab.Megabytes(seed));
            nodeMegabytes.Add(Lab.Megabytes(steady));
            Strike();
        } while (lab.Ask("status")["jobs"]![0]!["status"] is null);
        JsonNode result = lab.Ask("result", job);
        lab.Ask("forget", job);
        return result;
    }

    private void Strike()
    {
        var sinceLoss = Stopwatch.StartNew();
        bool hitsSeed = clock.Elapsed > Length * 2 / 3 && random.Next(3) == 0;
        (hitsSeed ? seed : victim).Kill();
        (hitsSeed ? seed : victim).WaitForExit();
        if (hitsSeed)
            (seed, seedKills) = (lab.StartSeed(), seedKills + 1);
        else
            victim = lab.StartNode($"n{++kills}");

        // The lost work is back in the ledger once the dead node is off the list and the living are on it.
        while (
            !lab.Ask("status")["nodes"]!.AsArray().Select(node => node!["name"]!.GetValue<string>()).SequenceEqual([$"n{kills}", "steady"])
        )
            Thread.Sleep(TimeSpan.FromSeconds(1));
        recoveries.Add(sinceLoss.Elapsed.TotalSeconds);
    }
}

using System.Diagnostics;

namespace Siting.Bench.Targets;

/// <summary>What the cluster and its checkpoints cost, against a local solve of the same problem.</summary>
internal static class ClusterScaling
{
    private const int Rounds = 3,
        Points = 900;

    // Those of the first five seeds that take one thread a minute or more.
    private static readonly int[] Seeds = [1, 2, 4, 5];

    public static void Run(Product product, string cases)
    {
        // Several problems are needed, since a run that finds the optimum early has less to search.
        string folder = product.Folder("long");
        string[] problems = [.. Seeds.Select(seed => LongSearch.Write(folder, Points, seed)), LongSearch.HeavySite(cases)];
        (double Local, double One, double Two) all = default;
        Console.WriteLine("| Search | Local | One node | Two nodes | Ratio | Branches |\n|---|--:|--:|--:|--:|--:|");
        foreach (string problem in problems)
        {
            (Measured local, Measured one, Measured two) = (
                product.Solve(problem, 900),
                OnNodes(product, problem, 1),
                OnNodes(product, problem, 2)
            );
            all = (all.Local + local.Seconds, all.One + one.Seconds, all.Two + two.Seconds);
            Console.WriteLine(
                $"| {Path.GetFileNameWithoutExtension(problem)} | {local.Describe()} | {one.Describe()} | {two.Describe()} | {one.Seconds / two.Seconds:0.00} | {two.Branches / one.Branches:0.00} |"
            );
        }

        Console.WriteLine(
            $"In all, one node takes {all.One / all.Local:0.00} of the local time; two nodes are {all.One / all.Two:0.00} times as fast as one"
        );
        MeasureNode(product, problems[0]);
    }

    /// <summary>One thread repeats exactly, so both runs do the same work. They run side by side, to share the noise.</summary>
    public static void CheckpointCost(Product product, string _)
    {
        string problem = LongSearch.Write(product.Folder("long"), Points, Seeds[0]);
        double Ratio(int round)
        {
            Task<Measured> saving = Task.Run(() => product.Solve(problem, 900, 1, "--out", product.Folder($"saved-{round}")));
            double plain = product.Solve(problem, 900).Seconds;
            Console.WriteLine($"With checkpoints {saving.Result.Seconds:0.0} s, without {plain:0.0} s");
            return saving.Result.Seconds / plain;
        }

        Console.WriteLine($"Median cost of checkpoints: {Measured.Median(Enumerable.Range(0, Rounds).Select(Ratio)) - 1:0.0%}");
    }

    private static Measured OnNodes(Product product, string problem, int nodes)
    {
        using var lab = new Lab(product);
        lab.StartSeed();
        for (int i = 0; i < nodes; i++)
            lab.StartNode($"n{i}");
        return lab.Run("solve", problem);
    }

    private static void MeasureNode(Product product, string problem)
    {
        using var lab = new Lab(product);
        lab.StartSeed();
        lab.StartNode("first");
        string job = lab.Ask("solve", problem, "--detach")["id"]!.GetValue<string>();
        Thread.Sleep(TimeSpan.FromSeconds(5));
        var clock = Stopwatch.StartNew();
        Process late = lab.StartNode("late", "Searching for job");
        Console.WriteLine($"A node that joins is searching after {clock.Elapsed.TotalSeconds:0.0} s");
        Thread.Sleep(TimeSpan.FromSeconds(10));

        lab.Ask("cancel", job);
        Thread.Sleep(TimeSpan.FromSeconds(50));
        TimeSpan before = late.TotalProcessorTime;
        Thread.Sleep(TimeSpan.FromSeconds(30));
        Console.WriteLine(
            $"Idle after a job, it holds {Lab.Megabytes(late):0} MB and uses {(late.TotalProcessorTime - before).TotalSeconds / 30:0.0%} of a core"
        );
    }
}

using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Siting.Bench.Targets;

/// <summary>A lab with several users, and one whose PCs all start at once.</summary>
internal static class SharedLab
{
    private const int Nodes = 30,
        Survivors = 3;

    public static void Sharing(Product product, string _)
    {
        string folder = product.Folder("sharing"),
            tiny = product.TinyProblem();
        using var lab = new Lab(product);
        lab.StartSeed();
        lab.StartNode("one");

        // The first is in its first branch for minutes.
        string smallSteps = LongSearch.Write(folder, 300, 2, method: "paper");
        foreach (
            (string name, string endless) in new[]
            {
                ("one long branch", LongSearch.Write(folder, 5000, 1)),
                ("many short ones", smallSteps),
            }
        )
        {
            string job = Submit(lab, endless, "normal");
            Thread.Sleep(TimeSpan.FromSeconds(10));
            double slowest = Enumerable.Range(0, 5).Max(_ => lab.Run("solve", tiny).Seconds);
            Console.WriteLine($"Behind an endless job of {name}, the slowest of five tiny jobs took {slowest:0.0} s");
            lab.Ask("cancel", job);
        }

        string[] jobs = [Submit(lab, smallSteps, "normal"), Submit(lab, smallSteps, "high")];
        JsonNode[] Standing() => [.. jobs.Select(id => lab.Ask("status")["jobs"]!.AsArray().Single(job => (string)job!["id"]! == id)!)];
        JsonNode[] before = Standing();
        Thread.Sleep(TimeSpan.FromMinutes(1));
        JsonNode[] after = Standing();
        double Gain(int job, string field) => (double)after[job][field]! - (double)before[job][field]!;
        Console.WriteLine(
            $"In a minute, high got {Gain(1, "seconds") / Gain(0, "seconds"):0.00} times the time of normal, and {Gain(1, "branches") / Gain(0, "branches"):0.00} times the branches of the same problem"
        );
    }

    /// <summary>The owner is a program that takes a core. The machine must be quiet otherwise.</summary>
    public static void Guest(Product product, string _)
    {
        using var lab = new Lab(product);
        lab.StartSeed();
        Submit(lab, LongSearch.Write(product.Folder("guest"), 5000, 1), "normal");
        Process node = lab.BeginNode("guest", "--when-idle", "3s");
        bool IsSearching()
        {
            TimeSpan before = node.TotalProcessorTime;
            Thread.Sleep(200);
            return (node.TotalProcessorTime - before).TotalMilliseconds > 40;
        }

        double HandBack(int _)
        {
            for (int busy = 0; busy < 50;)
                busy = IsSearching() ? busy + 1 : 0;
            var clock = Stopwatch.StartNew();
            using var owner = Process.Start("sh", ["-c", "while :; do :; done"]);
            SpinWait.SpinUntil(() => !IsSearching(), TimeSpan.FromSeconds(30));
            owner.Kill();
            return clock.Elapsed.TotalSeconds;
        }

        Console.WriteLine($"The slowest of five hand-backs took {Enumerable.Range(0, 5).Max(HandBack):0.0} s from the owner's return");
    }

    public static void Burst(Product product, string _)
    {
        string problem = LongSearch.Write(product.Folder("burst"), 900, 2);
        double? optimum = product.Solve(problem, 900, 2) is { IsProved: true } local ? local.Number("objective") : null;
        foreach (int niceness in new[] { 0, 15 })
        {
            using var lab = new Lab(product);
            Process seed = lab.StartSeed(niceness);
            var clock = Stopwatch.StartNew();
            Process[] nodes = [.. Enumerable.Range(0, Nodes).Select(node => lab.BeginNode($"n{node}"))];
            lab.Await(seed, "joined from", Nodes, seconds: 600);
            Console.WriteLine(
                $"With the seed at niceness {niceness}, {Nodes} nodes had joined after {clock.Elapsed.TotalSeconds:0} s, with {lab.Count(seed, "was lost")} lost"
            );

            string job = Submit(lab, problem, "normal");
            while (lab.Count(seed, "has finished") == 0 && nodes.Any(node => lab.Count(node, "Searching for job") == 0))
                Thread.Sleep(100);
            (int lost, bool wasRunning) = (lab.Count(seed, "was lost"), lab.Count(seed, "has finished") == 0);
            foreach (Process node in nodes[Survivors..])
                node.Kill();
            Measured result = lab.Run("result", job, "--wait");
            bool isRight = result.IsProved && result.Number("objective") == optimum;
            Console.WriteLine(
                $"All searched, with {lost} lost. {Nodes - Survivors} were killed, and the job ended {(isRight ? "with the optimum" : "wrongly")}"
            );
            if (!isRight || !wasRunning)
                throw new InvalidOperationException("The job ended wrongly, or before the kills.");
        }
    }

    private static string Submit(Lab lab, string problem, string priority) =>
        (string)lab.Ask("solve", problem, "--detach", "--priority", priority)["id"]!;
}

using System.Text.Json.Nodes;
using Siting.Bench.Targets;
using Siting.Library;
using Siting.Library.Hosting;
using Siting.Messages;
using Siting.Transport;

namespace Siting.Tests.Support;

/// <summary>Seeds and nodes as real processes on loopback, watched by a client in the test's own process.</summary>
internal sealed class TestLab : IDisposable
{
    // NamespaceTests and ManualTests run with the usual waits.
    private const string QuickSettings = """
        siting { takeover-after = 4s, checkpoint-interval = 250ms, lease-silence = 5s, seed-silence = 5s }
        """;
    private static readonly Lazy<double> SlowProblemsOptimum = new(() =>
    {
        using var files = new Scratch();
        return Problem.Load(LongSearch.Write(files.Root, 220, 4, 8, 7)).SolveAsync().Result.Objective.Value;
    });
    private readonly List<Running> started = [];
    private ClusterClient client;

    public TestLab()
    {
        Settings = Files.Write("quick.conf", QuickSettings);

        // A standby's address is noted in the user's own folder otherwise.
        Environment.SetEnvironmentVariable("XDG_DATA_HOME", Files["home"]);
    }

    public static Installation Installation { get; } = new ClusterSetup(_ => { }).ToInstallation();

    public Scratch Files { get; } = new();

    public string Settings { get; }

    public string Join => File.ReadAllText(Files["seed/join.txt"]).Trim();

    public string NodeJoin => File.ReadAllText(Files["seed/node-join.txt"]).Trim();

    /// <summary>The paper's method needs about six seconds for it, in many small steps.</summary>
    public string SlowProblem => LongSearch.Write(Files.Root, 220, 4, 8, 7, "paper");

    /// <summary>The same method needs many minutes for this one.</summary>
    public string EndlessProblem => LongSearch.Write(Files.Root, 300, 2, method: "paper");

    /// <summary>By the other method, in one process.</summary>
    public static double SlowOptimum => SlowProblemsOptimum.Value;

    public string Said => string.Join("\n--\n", started.Select(process => process.Said));

    public Running Start(params string[] arguments) => Keep(Running.Start(arguments));

    /// <summary>The process ends with the lab.</summary>
    public Running Keep(Running process)
    {
        started.Add(process);
        return process;
    }

    public Running StartSeed(params string[] more) => StartSeedIn("seed", "The seed is ready", more);

    public Running StartSeedIn(string folder, string readyLine, params string[] more)
    {
        Running seed = Start([
            "seed",
            "--data",
            Files[folder],
            "--port",
            "0",
            "--config",
            Files.Write("seed.conf", $"{QuickSettings}\nakka.cluster.failure-detector.acceptable-heartbeat-pause = 4s"),
            .. more.Contains("--threads") ? more : [.. more, "--threads", "0"],
        ]);
        seed.WaitFor(readyLine);
        return seed;
    }

    public Running StartNode(string name, params string[] more) =>
        Start(["node", "--join", $"@{Files["seed/node-join.txt"]}", "--name", name, "--threads", "1", "--config", Settings, .. more]);

    public Finished Run(params string[] arguments) => Running.Siting([.. arguments, "--join", Join]);

    /// <summary>Saves starting a program, where the command line is not what is tested.</summary>
    public T Ask<T>(Func<ClusterConnection, Task<T>> ask) =>
        Task.Run(async () =>
            {
                await using var cluster = new ClusterConnection(Join);
                return await ask(cluster).WaitAsync(Running.Patience);
            })
            .GetAwaiter()
            .GetResult();

    public string Submit(string problem) => Ask(cluster => cluster.SubmitAsync(Problem.Load(problem))).Id;

    /// <summary>The job's answer, once it has ended.</summary>
    public Answer Await(string job) => Ask(async cluster => await cluster.GetAnswerAsync((await cluster.WaitAsync(job)).Id));

    /// <summary>Rides out a seed that is down.</summary>
    public ClusterSummary Until(Func<ClusterSummary, bool> holds)
    {
        ClusterSummary last = null;
        client ??= new ClusterClient(JoinString.Parse(Join), Installation);
        Running.Until(
            () =>
            {
                try
                {
                    return holds(last = Task.Run(() => client.DescribeAsync()).GetAwaiter().GetResult());
                }
                catch (TransportException)
                {
                    return false;
                }
            },
            () => $"The cluster never got there: {System.Text.Json.JsonSerializer.Serialize(last)}\n{Said}"
        );
        return last;
    }

    /// <summary>Until these nodes hold work and have searched some, and the job has been saved with it.</summary>
    public void UntilSearching(params string[] nodes) =>
        Assert.False(
            Until(cluster =>
                cluster.Jobs is [.., { HasEnded: true }]
                || (
                    cluster.Jobs is [.., { Branches: > 0 }]
                    && nodes.All(name => cluster.Nodes.Any(node => node is { Branches: > 0, Busy: > 0 } && node.Name == name))
                )
            )
                .Jobs[^1]
                .HasEnded,
            "The job ended before the test could disturb it."
        );

    public JsonNode AssertProves(string job)
    {
        Answer answer = Await(job);
        Assert.Equal((Status.Optimal, SlowOptimum), (answer.Status, answer.Objective));
        return JsonNode.Parse(answer.Json);
    }

    public void Dispose()
    {
        foreach (Running process in started)
            process.Dispose();
        client?.DisposeAsync().AsTask().Wait();
        Files.Dispose();
    }
}

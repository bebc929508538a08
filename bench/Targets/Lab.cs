using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Siting.Bench.Targets;

/// <summary>Seeds and nodes as real processes on loopback. None outlives the lab. Any thread may call it.</summary>
/// <param name="settings">HOCON for all of them.</param>
internal sealed class Lab(Product product, string settings = "") : IDisposable
{
    private readonly string data = product.Folder($"lab-{Guid.NewGuid():N}");
    private readonly Dictionary<Process, List<string>> logs = [];

    public string Join => "@" + Path.Combine(data, "seed", "join.txt");

    private string NodeJoin => "@" + Path.Combine(data, "seed", "node-join.txt");

    public static double Megabytes(Process process)
    {
        process.Refresh();
        return process.WorkingSet64 / 1e6;
    }

    public static void Signal(Process process, string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {process.Id}"]);
        kill.WaitForExit();
    }

    /// <param name="niceness">Nodes have 10, so a seed with more is short of processor time beside them.</param>
    public Process StartSeed(int niceness = 0, params string[] more) =>
        Await(
            Start(niceness, ["seed", "--data", Path.Combine(data, "seed"), "--port", "0", "--threads", "0", .. more]),
            "The seed is ready"
        );

    public Process StartStandby(params string[] more) =>
        Await(
            Start(
                0,
                ["seed", "--data", Path.Combine(data, "standby"), "--port", "0", "--threads", "0", "--standby", "--join", Join, .. more]
            ),
            "Standing by"
        );

    /// <summary>Returns once it has said this.</summary>
    public Process StartNode(string name, string readyLine = "Joined the seed") => Await(BeginNode(name), readyLine);

    public Process BeginNode(string name, params string[] more) =>
        Start(0, ["node", "--join", NodeJoin, "--name", name, "--threads", "1", .. more]);

    public Measured Run(params string[] arguments) => Measured.Run(product.Path, [.. arguments, "--json", "--join", Join], 3600);

    public JsonNode Ask(params string[] arguments) => Run(arguments).Output!;

    /// <summary>How many lines of its log hold this.</summary>
    public int Count(Process process, string text)
    {
        lock (logs)
            return logs[process].Count(line => line.Contains(text, StringComparison.Ordinal));
    }

    public Process Await(Process process, string text, int times = 1, double seconds = 180)
    {
        for (var clock = Stopwatch.StartNew(); Count(process, text) < times; Thread.Sleep(50))
        {
            lock (logs)
            {
                if (clock.Elapsed.TotalSeconds > seconds || process.HasExited)
                    throw new TimeoutException($"It did not say \"{text}\":\n{string.Join('\n', logs[process].TakeLast(40))}");
            }
        }

        return process;
    }

    public void Dispose()
    {
        foreach (Process process in logs.Keys)
        {
            process.Kill();
            process.WaitForExit();
            process.Dispose();
        }
    }

    private Process Start(int niceness, string[] arguments)
    {
        string config = Path.Combine(data, "lab.conf");
        List<string> log = [];
        lock (logs)
        {
            if (!File.Exists(config))
                File.WriteAllText(config, $"siting.show-akka-log = off\n{settings}");
            string[] words = [.. niceness == 0 ? [] : new[] { "nice", $"-{niceness}" }, product.Path, .. arguments, "--config", config];
            Process process = Process.Start(
                new ProcessStartInfo(words[0], words[1..]) { RedirectStandardOutput = true, RedirectStandardError = true }
            )!;
            logs[process] = log;
            process.ErrorDataReceived += (_, line) =>
            {
                lock (logs)
                    log.Add(line.Data ?? "");
            };
            process.BeginErrorReadLine();
            return process;
        }
    }
}

using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Siting.Bench.Targets;

/// <summary>A seed and nodes as real processes on loopback. None outlives the lab.</summary>
internal sealed class Lab(Product product) : IDisposable
{
    private readonly string data = product.Folder($"lab-{Guid.NewGuid():N}");
    private readonly List<Process> started = [];

    public string Join => "@" + Path.Combine(data, "join.txt");

    public static double Megabytes(Process process)
    {
        process.Refresh();
        return process.WorkingSet64 / 1e6;
    }

    public Process StartSeed() => Start("The seed is ready", "seed", "--data", data, "--port", "0", "--threads", "0");

    /// <summary>Returns once it has said this.</summary>
    public Process StartNode(string name, string readyLine = "Joined the seed") =>
        Start(readyLine, "node", "--join", Join, "--name", name, "--threads", "1");

    public Measured Run(params string[] arguments) => Measured.Run(product.Path, [.. arguments, "--json", "--join", Join], 3600);

    public JsonNode Ask(params string[] arguments) => Run(arguments).Output!;

    public void Dispose()
    {
        foreach (Process process in started)
        {
            process.Kill();
            process.WaitForExit();
            process.Dispose();
        }
    }

    private Process Start(string readyLine, params string[] arguments)
    {
        Process process = Process.Start(
            new ProcessStartInfo(product.Path, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        started.Add(process);
        var ready = new TaskCompletionSource();
        process.ErrorDataReceived += (_, line) =>
        {
            if (line.Data?.Contains(readyLine, StringComparison.Ordinal) == true)
                ready.TrySetResult();
        };
        process.BeginErrorReadLine();
        return ready.Task.Wait(TimeSpan.FromSeconds(90))
            ? process
            : throw new TimeoutException($"siting {arguments[0]} did not get ready.");
    }
}

using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;

namespace Siting.Tests.Support;

internal sealed record Finished(int ExitCode, string Output, string Errors)
{
    public JsonNode Json =>
        Output.Length > 0 ? JsonNode.Parse(Output) : throw new InvalidOperationException($"Exit code {ExitCode}: {Errors}");
}

/// <summary>A real process, which does not outlive its test.</summary>
internal sealed class Running : IDisposable
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(180);

    private readonly StringBuilder output = new(),
        errors = new();
    private readonly Process process;

    // A shell starts background jobs with SIGINT ignored, and children would inherit that.
    static Running()
    {
        if (!OperatingSystem.IsWindows())
            _ = SetSignal(2, 0);
    }

    public Running(string program, IEnumerable<string> arguments, string folder = null, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder,
        };
        start.Environment.Remove("SITING_JOIN");
        foreach ((string name, string value) in environment)
            start.Environment[name] = value;
        process = Process.Start(start);
        process.OutputDataReceived += (_, line) => Append(output, line.Data);
        process.ErrorDataReceived += (_, line) => Append(errors, line.Data);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public static string SitingPath { get; } =
        Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "siting.exe" : "siting");

    public int Id => process.Id;

    public bool HasExited => process.HasExited;

    public string Said => Read(output) + Read(errors);

    public static Running Start(params string[] arguments) => new(SitingPath, arguments);

    public static Finished Siting(params string[] arguments) => ToEnd(SitingPath, arguments);

    public static Finished ToEnd(string program, params string[] arguments)
    {
        using var running = new Running(program, arguments);
        return running.Wait();
    }

    public static void Until(Func<bool> holds, Func<string> failure)
    {
        for (var clock = Stopwatch.StartNew(); !holds(); Thread.Sleep(50))
        {
            if (clock.Elapsed > Patience)
                Assert.Fail(failure());
        }
    }

    public Finished Wait()
    {
        Assert.True(process.WaitForExit(Patience), $"It did not end: {Said}");
        process.WaitForExit();
        return new Finished(process.ExitCode, Read(output), Read(errors));
    }

    public void WaitFor(string text) => Until(() => Said.Contains(text), () => $"It never said \"{text}\": {Said}");

    public void WaitUntilBusy(double cpuSeconds) =>
        Until(
            () =>
            {
                process.Refresh();
                return process.TotalProcessorTime.TotalSeconds >= cpuSeconds;
            },
            () => $"It stayed idle: {Said}"
        );

    public void Signal(string name)
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no signals.");
        Assert.Equal(0, ToEnd("sh", "-c", $"kill -{name} {process.Id}").ExitCode);
    }

    public void Kill()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }

    [DllImport("libc", EntryPoint = "signal")]
    private static extern nint SetSignal(int signal, nint handler);

    private static void Append(StringBuilder text, string line)
    {
        lock (text)
            text.Append(line is null ? "" : line + "\n");
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
            return text.ToString();
    }
}

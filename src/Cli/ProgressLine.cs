using System.Text.Json.Nodes;
using Siting.Library;
using Siting.Studies.Results;

namespace Siting.Cli;

/// <summary>Best, bound, gap and time on standard error: one live line on a terminal, and a line now and then in a log.</summary>
/// <param name="asJson">For another program to show: at first five times a second, and then ever more seldom.</param>
internal sealed class ProgressLine(bool asJson = false) : IProgress<SearchProgress>, IDisposable
{
    private static readonly TimeSpan LogInterval = TimeSpan.FromSeconds(30);
    private TimeSpan nextLog = asJson ? TimeSpan.Zero : LogInterval;
    private int shown;

    public void Report(SearchProgress soFar)
    {
        TimeSpan elapsed = soFar.Elapsed;
        if (Console.IsErrorRedirected && elapsed < nextLog)
            return;
        string line =
            $"best {(soFar.Objective is { } best ? Words.Number(best) : "none yet")}   bound {Words.Number(soFar.Bound ?? 0)}"
            + $"   gap {(soFar.Gap is { } gap ? Words.Gap(gap) : "-")}"
            + (soFar.Entries is { } entries ? $"   {Words.Entries(entries)}" : "")
            + $"   {Words.Duration(elapsed)}   {Words.Count(soFar.Branches, "branch")}"
            + (soFar.IsCertifying ? "   certifying" : "")
            + (soFar.HardKey is { } key ? $"   slowed by {key}" : "");
        nextLog = elapsed + (asJson && elapsed / 4 < LogInterval ? elapsed / 4 : LogInterval);
        Show(
            asJson && Console.IsErrorRedirected
                ? $"progress: {new JsonObject { ["text"] = line, ["gap"] = soFar.Gap }.ToJsonString()}"
                : line
        );
    }

    /// <summary>On a terminal it replaces the line before.</summary>
    public void Show(string line)
    {
        if (Console.IsErrorRedirected)
        {
            Console.Error.WriteLine(line);
            return;
        }

        // A line that wraps could not be overwritten.
        if (Console.WindowWidth > 1 && line.Length >= Console.WindowWidth)
            line = line[..(Console.WindowWidth - 1)];
        Console.Error.Write($"\r{line.PadRight(shown)}");
        shown = line.Length;
    }

    /// <summary>Says something on a line of its own.</summary>
    public void Interrupt(string notice)
    {
        Dispose();
        Console.Error.WriteLine(notice);
    }

    public void Dispose()
    {
        if (shown > 0)
            Console.Error.Write($"\r{new string(' ', shown + 2)}\r");
        shown = 0;
    }
}

using Siting.Formats.Results;
using Siting.SearchCore.Engine;

namespace Siting.Cli;

/// <summary>Best, bound, gap and time on standard error: one live line on a terminal, and a line now and then in a log.</summary>
internal sealed class ProgressLine : IDisposable
{
    private static readonly TimeSpan LogInterval = TimeSpan.FromSeconds(30);
    private TimeSpan nextLog = LogInterval;
    private int shown;

    public void Show(Result soFar) =>
        Show(soFar.Objective, soFar.Bound, soFar.Gap, soFar.Outcome.Entries, soFar.Elapsed, soFar.Outcome.Tally.Branches);

    public void Show(double? objective, double? bound, double? openGap, Entries? entries, TimeSpan elapsed, long branches)
    {
        if (Console.IsErrorRedirected && elapsed < nextLog)
            return;
        string line =
            $"best {(objective is { } best ? Words.Number(best) : "none yet")}   bound {Words.Number(bound ?? 0)}"
            + $"   gap {(openGap is { } gap ? Words.Gap(gap) : "-")}"
            + (entries is null ? "" : $"   {Words.Entries(entries)}")
            + $"   {Words.Duration(elapsed)}   {Words.Count(branches, "branch")}";
        if (Console.IsErrorRedirected)
        {
            nextLog = elapsed + LogInterval;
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

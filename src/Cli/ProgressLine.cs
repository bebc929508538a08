using Siting.Formats.Results;

namespace Siting.Cli;

/// <summary>Best, bound, gap and time on standard error: one live line on a terminal, and a line now and then in a log.</summary>
internal sealed class ProgressLine : IDisposable
{
    private static readonly TimeSpan LogInterval = TimeSpan.FromSeconds(30);
    private TimeSpan nextLog = LogInterval;
    private int shown;

    public void Show(Result soFar)
    {
        if (Console.IsErrorRedirected && soFar.Elapsed < nextLog) return;
        string line = $"best {(soFar.Objective is { } best ? Words.Number(best) : "none yet")}   bound {Words.Number(soFar.Bound ?? 0)}"
            + $"   gap {(soFar.Gap is { } gap ? Words.Gap(gap) : "-")}   {Words.Duration(soFar.Elapsed)}   {Words.Count(soFar.Outcome.Tally.Branches, "branch")}";
        if (Console.IsErrorRedirected)
        {
            nextLog += LogInterval;
            Console.Error.WriteLine(line);
            return;
        }

        // A line that wraps could not be overwritten.
        if (Console.WindowWidth > 1 && line.Length >= Console.WindowWidth) line = line[..(Console.WindowWidth - 1)];
        Console.Error.Write($"\r{line.PadRight(shown)}");
        shown = line.Length;
    }

    public void Dispose()
    {
        if (shown > 0) Console.Error.Write($"\r{new string(' ', shown + 2)}\r");
    }
}

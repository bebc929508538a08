using System.Diagnostics;
using Siting.Formats.Toml;

namespace Siting.Studies.Roads;

/// <summary>Tells of work that takes long, and ends it when asked. Threads may share it.</summary>
internal sealed class ProgressReporter(TomlSource source)
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);
    private readonly Lock telling = new();
    private long told = Stopwatch.GetTimestamp();

    public CancellationToken Stop => source.Stop;

    /// <exception cref="OperationCanceledException">The user has asked to stop.</exception>
    public void Step(string doing, double? share = null)
    {
        Stop.ThrowIfCancellationRequested();
        lock (telling)
        {
            if (Stopwatch.GetElapsedTime(told) < Interval)
                return;
            told = Stopwatch.GetTimestamp();
            source.Progress(share is null ? doing : $"{doing}: {100 * share:0}%");
        }
    }
}

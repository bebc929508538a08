using System.Diagnostics;
using Siting.Messages;
using Siting.SearchCore.Engine;
using Siting.Transport;

namespace Siting.Node.Hosting;

/// <summary>
/// What a machine lends: its threads, at its hours, and the memory for one problem. It outlives each joining. Subtree actors
/// call <see cref="Open"/> and <see cref="Explain"/> at any time; the rest is the agent's.
/// </summary>
internal sealed class NodeResources(string name, int threads, Hours? hours, Installation installation) : IDisposable
{
    // Longer than an idle search thread keeps its workspace.
    private static readonly TimeSpan KeepProblem = TimeSpan.FromSeconds(40);
    private readonly SearchCache cache = new(installation);
    private readonly ThrottledLog log = new(installation.Log);
    private long lastBusy;
    private bool wasOpen = true;

    public string Name { get; } = name;

    public SearchThreads Threads { get; } = new(threads);

    public bool IsLeaving { get; set; }

    public int ThreadsOnOffer()
    {
        bool isOpen = hours?.Contain(TimeOnly.FromDateTime(DateTime.Now)) ?? true;
        if (isOpen != wasOpen)
            installation.Log(
                isOpen ? $"Within the hours {hours}: taking work." : $"Outside the hours {hours}: taking no work until {hours?.From:HH:mm}."
            );
        wasOpen = isOpen;
        return isOpen && !IsLeaving ? Threads.Count : 0;
    }

    public Task<ISearch> Open(SearchId id, SeedLink link)
    {
        lastBusy = Stopwatch.GetTimestamp();
        return cache.Open(id, link);
    }

    /// <summary>Gives the memory back to the PC once there has been no work for a while.</summary>
    public void Note(OfferAccepted accepted)
    {
        if (accepted.Leases > 0)
            lastBusy = Stopwatch.GetTimestamp();
        else if (Stopwatch.GetElapsedTime(lastBusy) > KeepProblem && cache.Clear())
            Memory.GiveBack();
    }

    public void Explain(WorkFailed failed)
    {
        string job = failed.From.Lease.Search.Job;
        if (failed.Kind == FailureKind.OutOfMemory)
            log.Say(
                $"warning: job {job} needs more memory than this node may use, so it gets fewer threads here, or none. Raise --max-memory."
            );
        else if (failed.Kind != FailureKind.Transfer)
            log.Say($"warning: the search of job {job} failed here: {failed.Error}");
    }

    public void Dispose() => Threads.Dispose();
}

using Siting.Messages;
using Siting.Node.Guest;
using Siting.SearchCore.Engine;
using Siting.Transport;

namespace Siting.Node.Hosting;

/// <summary>What a machine lends: its threads, while its owner can spare them, and its memory. It outlives each joining. Any thread may call it.</summary>
internal sealed class NodeResources : IDisposable
{
    // Longer than an idle workspace is kept.
    private static readonly TimeSpan KeepProblem = TimeSpan.FromSeconds(40);
    private readonly CancellationTokenSource ending = new();
    private readonly Availability availability;
    private readonly SearchCache cache;
    private readonly ThrottledLog log;
    private Absence absence;

    public NodeResources(string name, int threads, Availability availability, Installation installation)
    {
        (Name, this.availability) = (name, availability);
        log = new ThrottledLog(installation.Log);
        Threads = new SearchThreads(threads);
        Awake = new StayAwake(installation.Log);
        cache = new SearchCache(installation, job => Threads.Workspaces.Drop(workspace => workspace.Job == job));
        absence = availability.Look();
        CancellationToken stop = ending.Token;
        new Thread(() => Watch(stop)) { IsBackground = true, Name = "guest" }.Start();
    }

    /// <summary>What is on offer has changed.</summary>
    public event Action? Changed;

    public string Name { get; }

    public SearchThreads Threads { get; }

    public StayAwake Awake { get; }

    public bool IsLeaving { get; set; }

    public OfferThreads Offer(string node, string host)
    {
        Absence why = IsLeaving ? Absence.Leaving : absence;
        return new OfferThreads(node, Name, why == Absence.None ? Threads.Count : 0) { Absence = why, Host = host };
    }

    public Task<ISearch> Open(GrantWork grant, SeedLink link)
    {
        Awake.NoteSearch();
        return cache.Open(grant, link);
    }

    public void Note(OfferAccepted accepted)
    {
        cache.Touch(accepted.Jobs);
        if (accepted.Jobs.Length > 0)
            Awake.NoteSearch();
    }

    /// <summary>Logs a failure, and for a lack of memory adds what the ledger needs to know.</summary>
    public WorkFailed Explain(WorkFailed failed)
    {
        string job = failed.From.Lease.Search.Job;
        if (failed.Kind is FailureKind.Fault or FailureKind.BrokenInvariant)
            log.Say($"warning: the search of job {job} failed here: {failed.Error}");
        if (failed.Kind != FailureKind.OutOfMemory)
            return failed;
        log.Say(
            $"warning: job {job} needs more memory than this node may use, so it gets fewer threads here for a while. Raise --max-memory."
        );
        bool wasShared = failed.NeedsOver == 0 && cache.DropAllBut(job);
        Threads.Workspaces.Drop(workspace => workspace.Job == job);
        return failed with { SharedMemory = wasShared, NeedsOver = Math.Max(failed.NeedsOver, Memory.Lent) };
    }

    public void Dispose()
    {
        ending.Cancel();
        ending.Dispose();
        Threads.Dispose();
        Awake.Dispose();
    }

    // On a thread of its own, so that the owner gets the PC back however busy the actors are, and without the seed.
    private void Watch(CancellationToken stop)
    {
        for (; !stop.IsCancellationRequested; Thread.Sleep(availability.LookInterval))
        {
            if (availability.Look() is var now && now != absence)
            {
                absence = now;
                Changed?.Invoke();
            }

            if (absence != Absence.None)
                Threads.RecallAll();
            Awake.Review();
            if (cache.DropUnused(KeepProblem) && cache.IsEmpty)
                Memory.GiveBack();
        }
    }
}

using System.Collections.Concurrent;
using System.Diagnostics;
using Siting.Messages;
using Siting.SearchCore.Engine;

namespace Siting.Node;

/// <summary>
/// Dedicated threads for the search, so that actors stay free to answer while all cores are busy. At most <see cref="Count"/>
/// leases run at once. One that gives way to another job keeps its own thread, paused, and so loses nothing. Any thread may call it.
/// </summary>
internal sealed class SearchThreads(int count) : IDisposable
{
    private const int SpareWorkspaces = 4;
    private readonly Lock gate = new();
    private readonly TurnQueue<HeldLease> waiting = new();
    private readonly HashSet<HeldLease> held = [];
    private readonly BlockingCollection<HeldLease> toBegin = [];
    private int running,
        idleThreads;

    public int Count => count;

    public Workspaces Workspaces { get; } = new(count + SpareWorkspaces);

    /// <summary>Has every lease hand its work back, whether or not the ledger can be reached.</summary>
    public void RecallAll()
    {
        lock (gate)
        {
            foreach (HeldLease lease in held)
                lease.Runner.Post(new RecallWork(lease.Runner.Grant.To));
        }
    }

    public void Dispose()
    {
        lock (gate)
            toBegin.CompleteAdding();
    }

    internal void Run(SubtreeRunner runner, ISearch search)
    {
        var lease = new HeldLease(runner, search);
        lock (gate)
        {
            held.Add(lease);
            if (running == count)
            {
                waiting.Add(runner.Grant, lease);
                return;
            }

            running++;
            GiveTurn(lease);
        }
    }

    private void GiveTurn(HeldLease lease)
    {
        if (lease.Paused is { } paused)
        {
            paused.SetResult();
            return;
        }

        if (toBegin.IsAddingCompleted)
            return;
        if (idleThreads > 0)
            idleThreads--;
        else
            new Thread(Work) { IsBackground = true, Name = "search" }.Start();
        toBegin.Add(lease);
    }

    private void Work()
    {
        while (!toBegin.IsCompleted)
            SearchNext();
    }

    // A method of its own, so that an idle thread holds nothing of its last lease.
    private void SearchNext()
    {
        if (!toBegin.TryTake(out HeldLease? lease, Workspaces.Keep))
        {
            Workspaces.DropOld();
            return;
        }

        Search(lease);
        lock (gate)
        {
            held.Remove(lease);
            idleThreads++;
            if (waiting.Take() is { } next)
                GiveTurn(next);
            else
                running--;
        }
    }

    private void Search(HeldLease lease)
    {
        SubtreeRunner runner = lease.Runner;
        Workspace workspace = Workspaces.Take(runner.Grant.To.Lease.Search.Job, lease.Search);
        long turnBegan = Stopwatch.GetTimestamp();
        runner.OnPulse = () =>
        {
            if (Stopwatch.GetElapsedTime(turnBegan) >= TurnQueue<HeldLease>.Turn(runner.Grant) && GiveWay(lease))
                turnBegan = Stopwatch.GetTimestamp();
        };

        // Threads must not all try the same, and one thread's run must repeat.
        workspace.Neighbourhood ??= new NeighbourhoodSearch(lease.Search, (int)runner.Grant.To.Lease.Number);
        runner.Begin(lease.Search, workspace.Brancher, workspace.Known, workspace.Neighbourhood);
        while (!runner.HasEnded)
            runner.Step();
        workspace.Known = runner.Incumbent;
        if (!runner.HasFailed)
            Workspaces.Return(workspace);
    }

    // Returns at the lease's next turn, or at once with false if no other job waits.
    private bool GiveWay(HeldLease lease)
    {
        lock (gate)
        {
            if (!waiting.HasOtherJobThan(lease.Runner.Grant))
                return false;
        }

        lease.Runner.Pause();
        var resumed = new TaskCompletionSource();
        lock (gate)
        {
            if (waiting.Take(except: lease.Runner.Grant) is not { } next)
                return false;
            lease.Paused = resumed;
            waiting.PutBack(lease.Runner.Grant, lease);
            GiveTurn(next);
        }

        resumed.Task.Wait();
        lease.Runner.Resume();
        return true;
    }

    private sealed class HeldLease(SubtreeRunner runner, ISearch search)
    {
        public SubtreeRunner Runner => runner;

        public ISearch Search => search;

        /// <summary>Null until it first gives way.</summary>
        public TaskCompletionSource? Paused { get; set; }
    }
}

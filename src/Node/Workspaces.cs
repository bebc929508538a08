using System.Diagnostics;
using Siting.SearchCore.Engine;

namespace Siting.Node;

/// <summary>A brancher's tables, and what its last lease knew. One lease uses it at a time.</summary>
internal sealed class Workspace(string job, ISearch search)
{
    private IBrancher? brancher;

    public string Job => job;

    public ISearch Search => search;

    public Incumbent? Known { get; set; }

    public NeighbourhoodSearch? Neighbourhood { get; set; }

    public long ReturnedAt { get; set; }

    public IBrancher Brancher() => brancher ??= search.CreateBrancher();
}

/// <summary>Keeps workspaces from lease to lease, and lets go of them when no work comes. Any thread may call it.</summary>
internal sealed class Workspaces(int most)
{
    public static readonly TimeSpan Keep = TimeSpan.FromSeconds(30);
    private readonly List<Workspace> idle = [];

    /// <summary>A new one takes the place of one from the job's other searches, so a job has no more than it had leases.</summary>
    public Workspace Take(string job, ISearch search)
    {
        lock (idle)
        {
            Workspace? found = idle.FindLast(each => each.Search == search);
            idle.Remove(found ?? idle.Find(each => each.Job == job)!);
            return found ?? new Workspace(job, search);
        }
    }

    public void Return(Workspace workspace)
    {
        workspace.ReturnedAt = Stopwatch.GetTimestamp();
        lock (idle)
        {
            idle.Add(workspace);
            if (idle.Count > most)
                idle.RemoveAt(0);
        }

        DropOld();
    }

    public void DropOld() => Drop(each => Stopwatch.GetElapsedTime(each.ReturnedAt) >= Keep);

    public void Drop(Predicate<Workspace> isUnwanted)
    {
        lock (idle)
            idle.RemoveAll(isUnwanted);
    }
}

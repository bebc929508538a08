using System.Collections.Concurrent;
using Siting.SearchCore.Engine;

namespace Siting.Node;

/// <summary>Dedicated threads for the search, so that actors stay free to answer while all cores are busy. Any thread may call it.</summary>
internal sealed class SearchThreads : IDisposable
{
    private static readonly TimeSpan KeepWorkspace = TimeSpan.FromSeconds(30);
    private readonly BlockingCollection<(SubtreeRunner SubtreeRunner, ISearch Search)> queue = [];

    public SearchThreads(int count)
    {
        Count = count;
        for (int i = 0; i < count; i++)
            new Thread(Work) { IsBackground = true, Name = $"search-{i}" }.Start();
    }

    public int Count { get; }

    public void Dispose() => queue.CompleteAdding();

    internal void Run(SubtreeRunner runner, ISearch search) => queue.Add((runner, search));

    private void Work()
    {
        while (!queue.IsCompleted)
            WorkUntilIdle();
    }

    // A brancher's tables are reused from lease to lease, and go out of scope when no work comes.
    private void WorkUntilIdle()
    {
        (ISearch Search, IBrancher Brancher)? workspace = null;
        Incumbent? known = null;
        while (queue.TryTake(out (SubtreeRunner SubtreeRunner, ISearch Search) next, KeepWorkspace))
        {
            ISearch search = next.Search;
            next.SubtreeRunner.Begin(
                search,
                () =>
                {
                    if (workspace?.Search != search)
                        workspace = (search, search.CreateBrancher());
                    return workspace!.Value.Brancher;
                },
                workspace?.Search == search ? known : null
            );
            while (!next.SubtreeRunner.HasEnded)
                next.SubtreeRunner.Step();
            known = next.SubtreeRunner.Incumbent;
            if (next.SubtreeRunner.HasFailed)
                workspace = null;
        }
    }
}

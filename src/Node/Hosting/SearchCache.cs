using Siting.Messages;
using Siting.SearchCore.Engine;
using Siting.Transport;

namespace Siting.Node.Hosting;

/// <summary>Fetches a search once for all of a node's threads, and its problem once for all of a job's searches. Any thread may call it.</summary>
internal sealed class SearchCache(Installation installation)
{
    private readonly Lock gate = new();
    private (SearchId Id, Task<ISearch> Search)? search;
    private (Blob Blob, Task<IProblem> Problem)? problem;

    private string? job;

    public Task<ISearch> Open(SearchId id, SeedLink link)
    {
        lock (gate)
        {
            if (search?.Id != id || HasFailed(search.Value.Search))
                search = (id, Task.Run(() => FetchSearch(id, link)));
            return search.Value.Search;
        }
    }

    /// <summary>Lets go of everything, and says whether there was anything.</summary>
    public bool Clear()
    {
        lock (gate)
        {
            bool held = search is not null;
            (search, problem) = (null, null);
            return held;
        }
    }

    private static bool HasFailed(Task task) => task.IsFaulted || task.IsCanceled;

    private async Task<ISearch> FetchSearch(SearchId id, SeedLink link)
    {
        SearchFetched fetched = await link.AskAsync<SearchFetched>(new FetchSearch(id));
        Task<IProblem> decoded;
        bool isNew;
        lock (gate)
        {
            isNew = job != id.Job;
            job = id.Job;
            if (problem?.Blob != fetched.Problem || HasFailed(problem.Value.Problem))
                problem = (
                    fetched.Problem,
                    Task.Run(async () => installation.Model(fetched.Model).Decode(await link.FetchAsync(fetched.Problem)))
                );
            decoded = problem.Value.Problem;
        }

        ISearch opened = Job.Replay(await decoded, fetched.EarlierStages);
        if (isNew)
            installation.Log($"Searching for job {id.Job}.");
        return opened;
    }
}

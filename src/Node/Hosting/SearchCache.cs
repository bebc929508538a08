using System.Diagnostics;
using Siting.Messages;
using Siting.SearchCore.Engine;
using Siting.Transport;

namespace Siting.Node.Hosting;

/// <summary>
/// Fetches a search once for all of a node's threads, and its problem once for all of a job's searches. It keeps several jobs
/// while memory allows. Any thread may call it.
/// </summary>
/// <param name="dropped">Told each job that it lets go of.</param>
internal sealed class SearchCache(Installation installation, Action<string> dropped)
{
    private const int MostJobs = 32;
    private readonly Lock gate = new();
    private readonly Dictionary<string, HeldJob> jobs = [];

    public bool IsEmpty
    {
        get
        {
            lock (gate)
                return jobs.Count == 0;
        }
    }

    public Task<ISearch> Open(GrantWork grant, SeedLink link)
    {
        SearchId id = grant.To.Lease.Search;
        lock (gate)
        {
            if (grant.TakesOneJob)
                DropAllBut(id.Job);
            if (!jobs.TryGetValue(id.Job, out HeldJob? job))
            {
                Evict();
                jobs[id.Job] = job = new HeldJob();
            }

            job.UsedAt = Stopwatch.GetTimestamp();
            foreach (
                SearchId over in job.Searches.Keys.Where(held => held.Start != id.Start || !grant.OpenStages.Contains(held.Stage)).ToList()
            )
                job.Searches.Remove(over);
            if (!job.Searches.TryGetValue(id, out Task<ISearch>? search) || HasFailed(search))
                job.Searches[id] = search = Task.Run(() => FetchSearch(job, id, link));
            return search;
        }
    }

    /// <summary>These jobs still have work here.</summary>
    public void Touch(IEnumerable<string> busy)
    {
        lock (gate)
        {
            foreach (HeldJob job in busy.Select(jobs.GetValueOrDefault).OfType<HeldJob>())
                job.UsedAt = Stopwatch.GetTimestamp();
        }
    }

    /// <summary>Each of these says whether there was anything to let go of.</summary>
    public bool DropAllBut(string kept) => Drop((id, _) => id != kept);

    public bool DropUnused(TimeSpan keep) => Drop((_, job) => Stopwatch.GetElapsedTime(job.UsedAt) > keep);

    public bool Drop(string unwanted) => Drop((id, _) => id == unwanted);

    private static bool HasFailed(Task task) => task.IsFaulted || task.IsCanceled;

    private bool Drop(Func<string, HeldJob, bool> isUnwanted)
    {
        lock (gate)
        {
            List<string> unwanted = [.. jobs.Where(job => isUnwanted(job.Key, job.Value)).Select(job => job.Key)];
            unwanted.ForEach(id => jobs.Remove(id));
            unwanted.ForEach(dropped);
            return unwanted.Count > 0;
        }
    }

    // A job with work here is touched every 2 s, so only those without any go for want of memory.
    private void Evict()
    {
        if (Memory.IsShort)
            DropUnused(TimeSpan.FromSeconds(5));
        if (jobs.Count == MostJobs)
            Drop(jobs.MinBy(job => job.Value.UsedAt).Key);
    }

    private async Task<ISearch> FetchSearch(HeldJob job, SearchId id, SeedLink link)
    {
        SearchFetched fetched = await link.AskAsync<SearchFetched>(new FetchSearch(id));
        Memory.Demand(BytesToOpen(fetched.Problem));
        Task<IProblem> problem;
        bool isNew;
        lock (gate)
        {
            isNew = job.Problem is null;
            if (job.Problem is null || HasFailed(job.Problem))
                job.Problem = Task.Run(async () => installation.Model(fetched.Model).Decode(await link.FetchAsync(fetched.Problem)));
            problem = job.Problem;
        }

        ISearch opened = Job.Replay(await problem, fetched.EarlierStages);
        if (isNew)
            installation.Log($"Searching for job {id.Job}.");
        return opened;
    }

    // Its bytes, and the problem that is decoded from them.
    private static long BytesToOpen(Blob problem) => 2L * problem.Length;

    private sealed class HeldJob
    {
        public Dictionary<SearchId, Task<ISearch>> Searches { get; } = [];

        public Task<IProblem>? Problem { get; set; }

        public long UsedAt { get; set; }
    }
}

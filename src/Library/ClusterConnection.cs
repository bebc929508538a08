using Siting.Library.Hosting;
using Siting.Messages;
using Siting.Seed.Storage;
using Siting.Studies.Problems;
using Siting.Studies.Results;
using Siting.Transport;

namespace Siting.Library;

/// <summary>
/// Submits and looks after a cluster's jobs. It connects at its first call, and follows the seed through restarts and takeovers.
/// Calls may overlap, and each may throw <see cref="ClusterException"/>.
/// </summary>
public sealed class ClusterConnection : IAsyncDisposable
{
    private readonly ClusterClient client;
    private readonly ModelCatalog models;

    /// <summary>Names a cluster. Its seed must run the same release as this library.</summary>
    /// <param name="join">The join string, as in join.txt in the seed's folder.</param>
    /// <exception cref="BadInputException">It is no join string.</exception>
    public ClusterConnection(string join)
        : this(
            JoinString.Parse(join)
                ?? throw new BadInputException(["join: this is no join string. Copy the whole line from join.txt in the seed's folder."]),
            new ClusterSetup(_ => { })
        )
    { }

    internal ClusterConnection(JoinString join, ClusterSetup setup) =>
        (client, models) = (new ClusterClient(join, setup.ToInstallation()), setup.Models);

    /// <summary>Lists its nodes and jobs.</summary>
    public Task<ClusterStatus> GetStatusAsync(CancellationToken stop = default) =>
        Boundary.StartAsync(async () => new ClusterStatus(await client.DescribeAsync(stop)));

    /// <summary>Returns once the job is on the seed's disk. Of the options, the time limit, the gap, the restarts, the priority and the certificate count.</summary>
    /// <exception cref="ArgumentOutOfRangeException">An option is out of its range.</exception>
    public Task<ClusterJob> SubmitAsync(Problem problem, SolveOptions? options = null, CancellationToken stop = default)
    {
        options ??= new SolveOptions();
        options.Check();
        IStudy study = problem.For(options).Study;
        return Ask(() =>
            client.SubmitAsync(
                study.Problem,
                study.EncodeContext(),
                study.Maximises,
                problem.JobName,
                options.Rules,
                options.TimeLimit,
                SolveOptions.WeightOf(options.Priority),
                stop
            )
        );
    }

    /// <summary>How one job stands.</summary>
    public Task<ClusterJob> GetJobAsync(string id, CancellationToken stop = default) => Ask(() => client.DescribeAsync(id, stop));

    /// <summary>Waits for a job's end, however long the seed is away.</summary>
    /// <exception cref="OperationCanceledException">The wait was stopped. The job goes on.</exception>
    public Task<ClusterJob> WaitAsync(string id, CancellationToken stop = default) => Ask(() => client.WaitAsync(id, null, stop));

    /// <summary>Stops a job. It keeps its best answer, and can be resumed.</summary>
    public Task<ClusterJob> CancelAsync(string id, CancellationToken stop = default) => Ask(() => client.CancelAsync(id, stop));

    /// <summary>Queues a stopped job again, from where it was.</summary>
    /// <param name="gap">Null keeps the job's own, or goes on to the proof if that gap was reached.</param>
    /// <exception cref="ArgumentOutOfRangeException">The time limit or the gap is out of its range.</exception>
    public Task<ClusterJob> ResumeAsync(string id, TimeSpan? timeLimit = null, double? gap = null, CancellationToken stop = default) =>
        ResumeAsync(id, timeLimit, gap, null, stop);

    /// <summary>The same with another priority. Null keeps the job's own.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The time limit or the gap is out of its range.</exception>
    public Task<ClusterJob> ResumeAsync(string id, TimeSpan? timeLimit, double? gap, Priority? priority, CancellationToken stop = default)
    {
        SolveOptions.Check(timeLimit, gap ?? 0, nameof(gap));
        return Ask(() => client.ResumeAsync(id, timeLimit, gap, priority is { } other ? SolveOptions.WeightOf(other) : null, stop));
    }

    /// <summary>Has the nodes of this name hand their work back, and gives them none until it is undone.</summary>
    /// <param name="isDrained">False undoes it.</param>
    public Task DrainAsync(string node, bool isDrained = true, CancellationToken stop = default) =>
        Boundary.StartAsync(() => client.DrainAsync(node, isDrained, stop));

    /// <summary>Deletes a job that has ended.</summary>
    public Task ForgetAsync(string id, CancellationToken stop = default) => Boundary.StartAsync(() => client.ForgetAsync(id, stop));

    /// <summary>A job's answer, or its best so far. It needs no copy of the input.</summary>
    public async Task<Answer> GetAnswerAsync(string id, CancellationToken stop = default) =>
        await FetchAsync(await GetJobAsync(id, stop).ConfigureAwait(false), null, stop).ConfigureAwait(false);

    /// <summary>Closes the connection. Its jobs go on.</summary>
    public ValueTask DisposeAsync() => client.DisposeAsync();

    /// <summary>Waits for a job as if it ran here, and fetches its answer.</summary>
    /// <param name="problem">The job's own, if this process has it, which saves the download.</param>
    /// <param name="cancelsOnStop">Asked after a stop: whether the job is to end too, or only the wait.</param>
    internal Task<Answer> FollowAsync(
        ClusterJob job,
        Problem? problem,
        SolveOptions options,
        Func<bool> cancelsOnStop,
        CancellationToken stop
    )
    {
        var log = new ThrottledLog(Boundary.InCallersContext(options.Log));
        Action<SearchProgress> progress = Boundary.InCallersContext<SearchProgress>(options.Progress is { } told ? told.Report : null);
        string? lastNotice = null;
        var hardship = new Lazy<SlowSetting?>(() => problem?.Study.Hardship());
        void Show(JobSummary soFar)
        {
            job = new ClusterJob(soFar);
            if (job.Notice is { } notice && notice != lastNotice)
                log.Say(notice);
            lastNotice = job.Notice;
            if (job.State == ClusterJobState.Running)
                progress(SearchProgress.Of(soFar, soFar.Searched >= SlowSetting.LongSearch ? hardship.Value : null));
        }

        return Boundary.StartAsync(async () =>
        {
            try
            {
                job = new ClusterJob(await client.WaitAsync(job.Id, Show, stop));
            }
            catch (OperationCanceledException) when (stop.IsCancellationRequested)
            {
                if (cancelsOnStop())
                    job = await CancelAsync(job.Id, CancellationToken.None);
            }

            return await FetchAsync(job, problem, CancellationToken.None);
        });
    }

    internal Task<Answer> FetchAsync(ClusterJob job, Problem? problem, CancellationToken stop) =>
        Boundary.StartAsync(async () =>
        {
            if (job.State == ClusterJobState.Failed)
                throw new TransportException(
                    TransportTrouble.Refused,
                    $"job {job.Id} failed, and it is not your input's fault. Please report this: {job.Warning}\nIt keeps its solutions for:",
                    $"siting resume {job.Id}"
                );
            Checkpoint saved = Checkpoint.Decode(await client.FetchCheckpointAsync(job.Id, stop));
            JobHeader header = saved.Header;
            IStudy study = problem?.Study
                ?? models.Restore(
                    header.Model,
                    await client.FetchAsync(header.Problem, stop),
                    await client.FetchAsync(header.Context, stop)
                );

            // The name is the one that a local solve would have, also for a job that is named after its problem's folder.
            string name = ProblemPath.HasUsualName(study.Provenance?.ProblemName ?? "")
                ? ProblemPath.UsualName
                : ResultFolder.SafeName(header.Name);
            return new Answer(SavedJobs.ResultOf(saved, study), name) { Job = job };
        });

    private static Task<ClusterJob> Ask(Func<Task<JobSummary>> request) => Boundary.StartAsync(async () => new ClusterJob(await request()));
}

using System.Security.Cryptography;
using Siting.Messages;
using Siting.SearchCore.Engine;

namespace Siting.Transport;

/// <summary>Submits and looks after jobs, from any PC and any thread. Every method may throw <see cref="TransportException"/>.</summary>
internal sealed class ClusterClient(JoinString join, Installation installation) : IAsyncDisposable
{
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(50),
        UsualPause = TimeSpan.FromMilliseconds(300),
        LongestPause = TimeSpan.FromSeconds(1),
        StandbyInterval = TimeSpan.FromSeconds(5);

    // Pauses of a second in which two seeds can merge their jobs.
    private const int MostTriesToFind = 120;
    private readonly SeedConnection seed = new(join, installation);
    private readonly ThrottledLog log = new(installation.Log);

    public async Task<ClusterSummary> DescribeAsync(CancellationToken stop = default)
    {
        ClusterSummary cluster = await Ask<ClusterSummary>(new DescribeCluster(), stop);
        seed.LearnStandby(cluster.Standby);
        return cluster;
    }

    /// <summary>Returns once the job is on the seed's disk.</summary>
    public Task<JobSummary> SubmitAsync(
        IProblem problem,
        byte[] context,
        bool maximises,
        string name,
        SearchRules rules,
        TimeSpan? timeLimit,
        JobPriority priority = JobPriority.Normal,
        CancellationToken stop = default
    )
    {
        byte[] encoded = problem.Encode();

        // No look-alike characters, since people read ids out and type them.
        string id = RandomNumberGenerator.GetString("abcdefghjkmnpqrstuvwxyz23456789", 8);
        var header = new JobHeader(id, name, problem.Model.Name, maximises, Blob.Of(encoded), Blob.Of(context));
        return seed.UseAsync(
            async link =>
            {
                await link.PutAsync(header.Problem, encoded, stop);
                await link.PutAsync(header.Context, context, stop);
                return await link.AskAsync<JobSummary>(new SubmitJob(header, rules, timeLimit, priority), CancellationToken.None);
            },
            stop
        );
    }

    public Task<JobSummary> DescribeAsync(string job, CancellationToken stop = default) => Ask<JobSummary>(new DescribeJob(job), stop);

    /// <summary>Returns once it has stopped, or cannot be saved as stopped.</summary>
    public async Task<JobSummary> CancelAsync(string job, CancellationToken stop = default)
    {
        JobSummary summary;
        while ((summary = await Ask<JobSummary>(new CancelJob(job), stop)) is { HasEnded: false, Warning: null })
            await Task.Delay(FirstPause, stop);
        return summary;
    }

    /// <param name="gap">Null keeps the job's own, or goes on to the proof if that gap was reached.</param>
    public Task<JobSummary> ResumeAsync(
        string job,
        TimeSpan? timeLimit = null,
        double? gap = null,
        JobPriority? priority = null,
        CancellationToken stop = default
    ) => Ask<JobSummary>(new ResumeJob(job, timeLimit, gap, priority), stop);

    public Task<RequestDone> ForgetAsync(string job, CancellationToken stop = default) => Ask<RequestDone>(new ForgetJob(job), stop);

    public Task<RequestDone> DrainAsync(string node, bool isDrained, CancellationToken stop = default) =>
        Ask<RequestDone>(new DrainNode(node, isDrained), stop);

    /// <summary>Waits for a job's end, through restarts of the seed and takeovers by its standby.</summary>
    /// <exception cref="OperationCanceledException">The wait was stopped. The job goes on.</exception>
    public async Task<JobSummary> WaitAsync(string job, Action<JobSummary>? progress = null, CancellationToken stop = default)
    {
        TimeSpan untilStandby = default;
        int triesToFind = 0;
        for (TimeSpan pause = FirstPause; ; pause = pause < UsualPause ? pause * 1.1 : UsualPause)
        {
            try
            {
                if ((untilStandby -= pause) < TimeSpan.Zero)
                    untilStandby = (await DescribeAsync(stop)).Standby is null ? LongestPause : StandbyInterval;
                JobSummary summary = await DescribeAsync(job, stop);
                triesToFind = MostTriesToFind;
                if (summary.HasEnded)
                    return summary;
                progress?.Invoke(summary);
            }
            catch (TransportException error) when (error.Trouble == TransportTrouble.Unreachable)
            {
                log.Say($"warning: {error.Message} Job {job} is kept there. Still waiting.");
                pause = LongestPause;
            }
            catch (TransportException error) when (error.Trouble == TransportTrouble.Mistake && triesToFind-- > 0)
            {
                // A seed that took over, or was restored, may lack a job until its partner has handed that over.
                if (await WasForgottenAsync(job, stop))
                    throw;
                log.Say($"warning: the active seed does not have job {job} yet. Still waiting.");
                pause = LongestPause;
            }

            await Task.Delay(pause, stop);
        }
    }

    /// <summary>As it is on the seed's disk.</summary>
    public async Task<byte[]> FetchCheckpointAsync(string job, CancellationToken stop = default) =>
        (await Ask<CheckpointFetched>(new FetchCheckpoint(job), stop)).Checkpoint;

    public Task<byte[]> FetchAsync(Blob blob, CancellationToken stop = default) => seed.UseAsync(link => link.FetchAsync(blob, stop), stop);

    public ValueTask DisposeAsync() => seed.DisposeAsync();

    private async Task<bool> WasForgottenAsync(string job, CancellationToken stop)
    {
        try
        {
            return (await DescribeAsync(stop)).Forgotten.Contains(job);
        }
        catch (TransportException error) when (error.Trouble == TransportTrouble.Unreachable)
        {
            return false;
        }
    }

    private Task<TReply> Ask<TReply>(IRequest request, CancellationToken stop)
        where TReply : IWireMessage => seed.UseAsync(link => link.AskAsync<TReply>(request, stop), stop);
}

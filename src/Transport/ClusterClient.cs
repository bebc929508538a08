using System.Security.Cryptography;
using Siting.Formats.Problems;
using Siting.Messages;
using Siting.Node.Transport;
using Siting.SearchCore.Engine;
using Siting.Seed.Dispatch;
using Siting.Seed.Storage;

namespace Siting.Seed.Clients;

/// <summary>A job as the seed last saved it, with all that its outputs need.</summary>
internal sealed record FetchedJob(IProblem Problem, byte[] Context, JobProgress Progress);

/// <summary>Submits and looks after jobs, from any PC. Every method may throw <see cref="ClusterException"/>.</summary>
internal sealed class ClusterClient(JoinString join, Installation installation) : IAsyncDisposable
{
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(50),
        UsualPause = TimeSpan.FromMilliseconds(300),
        LongestPause = TimeSpan.FromSeconds(1),
        StandbyInterval = TimeSpan.FromSeconds(5);
    private readonly SeedConnection seed = new(join, installation);
    private readonly QuietLog log = new(installation.Log);

    public async Task<ClusterSummary> DescribeAsync(CancellationToken stop = default)
    {
        ClusterSummary cluster = await Ask<ClusterSummary>(new DescribeCluster(), stop);
        seed.LearnStandby(cluster.Standby);
        return cluster;
    }

    /// <summary>Returns once the job is on the seed's disk.</summary>
    public Task<JobSummary> SubmitAsync(
        IStudy study,
        string name,
        SearchRules rules,
        TimeSpan? timeLimit,
        CancellationToken stop = default
    ) => SubmitAsync(study.Problem, study.EncodeContext(), study.Maximises, name, rules, timeLimit, stop);

    /// <inheritdoc cref="SubmitAsync(IStudy, string, SearchRules, TimeSpan?, CancellationToken)"/>
    public Task<JobSummary> SubmitAsync(
        IProblem problem,
        byte[] context,
        bool maximises,
        string name,
        SearchRules rules,
        TimeSpan? timeLimit,
        CancellationToken stop = default
    )
    {
        byte[] encoded = problem.Encode();

        // No look-alike characters, since people read ids out and type them.
        string id = RandomNumberGenerator.GetString("abcdefghjkmnpqrstuvwxyz23456789", 8);
        var header = new JobHeader(id, name, problem.Model.Name, maximises, Blob.Of(encoded), Blob.Of(context));
        return seed.UseAsync(
            async desk =>
            {
                await desk.PutAsync(header.Problem, encoded, stop);
                await desk.PutAsync(header.Context, context, stop);
                return await desk.AskAsync<JobSummary>(new SubmitJob(header, rules, timeLimit), CancellationToken.None);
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
    public Task<JobSummary> ResumeAsync(string job, TimeSpan? timeLimit = null, double? gap = null, CancellationToken stop = default) =>
        Ask<JobSummary>(new ResumeJob(job, timeLimit, gap), stop);

    public Task ForgetAsync(string job, CancellationToken stop = default) => Ask<RequestDone>(new ForgetJob(job), stop);

    /// <summary>Waits for a job's end, through restarts of the seed and takeovers by its standby.</summary>
    /// <exception cref="OperationCanceledException">The wait was stopped. The job goes on.</exception>
    public async Task<JobSummary> WaitAsync(string job, Action<JobSummary>? progress = null, CancellationToken stop = default)
    {
        TimeSpan untilStandby = default;
        for (TimeSpan pause = FirstPause; ; pause = pause < UsualPause ? pause * 1.1 : UsualPause)
        {
            try
            {
                if ((untilStandby -= pause) < TimeSpan.Zero)
                    untilStandby = (await DescribeAsync(stop)).Standby is null ? LongestPause : StandbyInterval;
                JobSummary summary = await DescribeAsync(job, stop);
                if (summary.HasEnded)
                    return summary;
                progress?.Invoke(summary);
            }
            catch (ClusterException error) when (error.Trouble == ClusterTrouble.Unreachable)
            {
                log.Say($"warning: {error.Message} Job {job} is kept there. Still waiting.");
                pause = LongestPause;
            }

            await Task.Delay(pause, stop);
        }
    }

    /// <param name="study">The job's own input, if this process has it, which saves the download.</param>
    public Task<FetchedJob> FetchAsync(string job, IStudy? study = null, CancellationToken stop = default) =>
        seed.UseAsync(
            async desk =>
            {
                Checkpoint saved = Checkpoint.Decode((await desk.AskAsync<CheckpointFetched>(new FetchCheckpoint(job), stop)).Checkpoint);
                IProblem problem = study?.Problem
                    ?? installation.Model(saved.Header.Model).Decode(await desk.FetchAsync(saved.Header.Problem, stop));
                byte[] context = study is null ? await desk.FetchAsync(saved.Header.Context, stop) : [];
                return new FetchedJob(
                    problem,
                    context,
                    new JobProgress(saved.Restore(problem, 0).FinalOutcome, saved.History, saved.Failure)
                );
            },
            stop
        );

    public ValueTask DisposeAsync() => seed.DisposeAsync();

    private Task<TReply> Ask<TReply>(IRequest request, CancellationToken stop)
        where TReply : IWireMessage => seed.UseAsync(desk => desk.AskAsync<TReply>(request, stop), stop);
}

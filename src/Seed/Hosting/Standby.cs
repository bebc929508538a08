using System.Diagnostics;
using Siting.Formats;
using Siting.Messages;
using Siting.Node.Transport;
using Siting.Seed.Clients;
using Siting.Seed.Storage;

namespace Siting.Seed.Hosting;

/// <summary>
/// Copies the active seed's checkpoints, as a client. Any checkpoint is a right one, so the copy may lag, and taking over
/// from a seed that is only cut off repeats work and harms no proof.
/// </summary>
internal sealed class Standby(SeedFolder folder, SeedIdentity identity, Installation installation)
{
    private static readonly TimeSpan MirrorInterval = TimeSpan.FromSeconds(2);
    private readonly QuietLog log = new(installation.Log);
    private readonly Dictionary<string, DateTime> mirrored = [];

    /// <summary>Runs until it is stopped, or until it is time to take over.</summary>
    /// <exception cref="ClusterException">The active seed refuses this one.</exception>
    public async Task RunAsync(Action<JoinString> onReady, CancellationToken stop)
    {
        TimeSpan patience = installation.Settings("seed").GetTimeSpan("siting.takeover-after");
        await using var seed = new SeedConnection(new JoinString(identity.Token, [identity.Partner!]), installation);
        long lastHeard = Stopwatch.GetTimestamp();
        bool isReady = false;
        while (!stop.IsCancellationRequested)
        {
            try
            {
                await seed.UseAsync(desk => MirrorAsync(desk, stop), stop);
                lastHeard = Stopwatch.GetTimestamp();
                identity.Term = Math.Max(identity.Term, seed.Term);
                folder.WriteIdentity(identity);
                folder.WriteJoin(identity.Join);
                if (!isReady)
                    onReady(identity.Join);
                isReady = true;
            }
            catch (ClusterException error) when (error.Trouble != ClusterTrouble.Refused)
            {
                if (identity.Term > 0 && Stopwatch.GetElapsedTime(lastHeard) > patience)
                    return;
                log.Say($"Waiting, since {error.Message}");
            }
            catch (Exception error) when (DurableFile.IsDiskTrouble(error))
            {
                lastHeard = Stopwatch.GetTimestamp();
                log.Say($"warning: the standby cannot write to its disk ({error.Message.TrimEnd('.')}), so its copy is falling behind.");
            }
            catch (OperationCanceledException) when (stop.IsCancellationRequested)
            {
                return;
            }

            await Task.Delay(MirrorInterval, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task<bool> MirrorAsync(DeskLink desk, CancellationToken stop)
    {
        ClusterSummary cluster = await desk.AskAsync<ClusterSummary>(new DescribeCluster(identity.Address.ToString()), stop);
        foreach (JobSummary job in cluster.Jobs.Where(job => mirrored.GetValueOrDefault(job.Job.Id) != job.SavedAt))
        {
            try
            {
                await CopyAsync(desk, job, stop);
                mirrored[job.Job.Id] = job.SavedAt;
            }
            catch (ClusterException error) when (error.Trouble != ClusterTrouble.Unreachable)
            {
                log.Say($"warning: job {job.Job.Id} cannot be mirrored: {error.Message}");
            }
        }

        foreach (JobFolder files in folder.Jobs.Where(files => cluster.Jobs.All(job => job.Job.Id != Path.GetFileName(files.Path))))
        {
            // Only the seed's word counts as forgetting. It may also have lost the job, or never have had it.
            mirrored.Remove(Path.GetFileName(files.Path));
            if (cluster.Forgotten.Contains(Path.GetFileName(files.Path)) || !files.HasCheckpoint)
                files.Delete();
            else
                installation.Log(
                    $"warning: the active seed does not know job {Path.GetFileName(files.Path)}. Its files were moved to {folder.SetAside(files)}."
                );
        }

        return true;
    }

    private async Task CopyAsync(DeskLink desk, JobSummary job, CancellationToken stop)
    {
        (JobHeader header, JobFolder files) = (job.Job, folder.Job(job.Job.Id));
        if (!mirrored.ContainsKey(header.Id) && files.TryLoad(log.Say) is { } own && IsAhead(Checkpoint.Decode(own).Summary(), job))
            installation.Log(
                $"warning: this folder was further on with job {header.Id} than the active seed is. Its files were moved to {folder.SetAside(files)}."
            );
        if (!mirrored.ContainsKey(header.Id) && !HoldsProblem(files, header))
            files.Create(await desk.FetchAsync(header.Problem, stop), await desk.FetchAsync(header.Context, stop));
        files.Save((await desk.AskAsync<CheckpointFetched>(new FetchCheckpoint(header.Id), stop)).Checkpoint);
    }

    // A takeover loses some seconds. More than that means that the partner took over with an old copy.
    private static bool IsAhead(JobSummary own, JobSummary theirs) =>
        theirs.Phase != JobPhase.Finished && (own.Phase == JobPhase.Finished || own.Searched > theirs.Searched + TimeSpan.FromMinutes(1));

    private static bool HoldsProblem(JobFolder files, JobHeader header)
    {
        try
        {
            files.ReadProblem(header);
            files.ReadContext(header);
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }
}

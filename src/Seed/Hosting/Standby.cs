using System.Diagnostics;
using Siting.Messages;
using Siting.Seed.Storage;
using Siting.Transport;

namespace Siting.Seed.Hosting;

/// <summary>
/// Mirrors the active seed, as a client, until it falls silent. Any checkpoint is a right one, so the copy may lag, and
/// taking over from a seed that is only cut off repeats work and harms no proof.
/// </summary>
internal sealed class Standby(SeedFolder folder, SeedIdentity identity, Installation installation)
{
    private static readonly TimeSpan MirrorInterval = TimeSpan.FromSeconds(2);
    private readonly ThrottledLog log = new(installation.Log);
    private readonly Mirror mirror = new(folder, installation);

    /// <summary>Runs until it is stopped, or until it is time to take over.</summary>
    /// <exception cref="TransportException">The active seed refuses this one.</exception>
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
                await seed.UseAsync(
                    async link =>
                    {
                        await mirror.UpdateAsync(link, identity.Address, stop);
                        return true;
                    },
                    stop
                );
                lastHeard = Stopwatch.GetTimestamp();
                identity.Term = Math.Max(identity.Term, seed.Term);
                folder.WriteIdentity(identity);
                folder.WriteJoin(identity.Join, mirror.Record);
                if (!isReady)
                    onReady(identity.Join);
                isReady = true;
            }
            catch (TransportException error) when (error.Trouble != TransportTrouble.Refused || error.WasAnswered)
            {
                if (identity.Term > 0 && Stopwatch.GetElapsedTime(lastHeard) > patience)
                {
                    if (!await AnswersAsync(seed, stop))
                        return;
                    lastHeard = Stopwatch.GetTimestamp();
                }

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

    // A copy that is slow or keeps failing is no reason to take over from a seed that works.
    private static async Task<bool> AnswersAsync(SeedConnection seed, CancellationToken stop)
    {
        Task asked = seed.UseAsync(link => link.AskAsync<ClusterSummary>(new DescribeCluster(), stop), stop);
        await asked.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return asked.IsCompletedSuccessfully;
    }
}

using System.Text.Json.Nodes;
using Siting.Library;
using Siting.Messages;
using Siting.Seed.Storage;
using Siting.Tests.Support;

namespace Siting.Tests.Cluster;

/// <summary>Two seeds, as real processes, that went separate ways and meet again.</summary>
public sealed class MeetingTests : IDisposable
{
    private readonly TestLab lab = new();

    [SkippableFact]
    public void AStandbyWhoseCableWasPulled_TakesOver_AndThenGetsAllThatTheSeedDidMeanwhile()
    {
        const int Seed = 1,
            Standby = 2;
        using var network = new Namespaces(lab.Files.Root);
        Running Start(int host, string data, params string[] more)
        {
            network.AddHost(host, isShielded: false, seesFiles: true);
            return network.Start(
                host,
                ["seed", "--data", lab.Files[data], "--host", Namespaces.Address(host), "--config", lab.Settings, .. more]
            );
        }

        JsonNode Ask(params string[] words) => network.Start(Seed, [.. words, "--json", "--join", lab.Join]).Wait().Json;
        Running seed = Start(Seed, "seed", "--threads", "1");
        seed.WaitFor("The seed is ready");
        string endless = (string)Ask("solve", lab.EndlessProblem, "--detach")["id"],
            forgotten = (string)Ask("solve", Tools.Example("six-towns"), "--detach")["id"];
        Running standby = Start(Standby, "standby", "--threads", "0", "--standby", "--join", lab.Join);
        standby.WaitFor("Standing by");

        // The seed's side is told that there is no route, so that its clients do not wait for the standby.
        network.Shell(Seed, $"ip route add unreachable {Namespaces.Address(Standby)}");
        network.Shell(Standby, "ip link set eth0 down");
        string newer = (string)Ask("solve", Tools.Example("clinics"), "--detach")["id"];
        double optimum = (double)Ask("result", newer, "--wait")["objective"];
        Ask("forget", forgotten);
        standby.WaitFor("The seed is ready");
        long furthest = Branches("seed", endless);
        Assert.True(furthest > Branches("standby", endless));

        network.Shell(Standby, "ip link set eth0 up");
        network.Shell(Seed, $"ip route delete unreachable {Namespaces.Address(Standby)}");
        seed.WaitFor("Standing by");
        JsonArray jobs = Ask("status")["jobs"].AsArray();
        Assert.Equal([(endless, "waiting"), (newer, "finished")], jobs.Select(job => ((string)job["id"], (string)job["state"])));
        Assert.InRange((long)jobs[0]["branches"], furthest, long.MaxValue);
        Assert.Equal(optimum, (double)Ask("result", newer)["objective"]);
        Assert.Equal(Branches("seed", endless), Branches("standby", endless));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ASeedRestoredFromABackup_GetsItsNewerJobsBack(bool hasStandbyTakenOver)
    {
        // The backup knows of no standby.
        Running seed = lab.StartSeed("--threads", "1");
        string endless = lab.Submit(lab.EndlessProblem),
            forgotten = lab.Await(lab.Submit(Tools.Example("six-towns"))).Job.Id,
            voided = lab.NodeJoin;
        seed.Kill();
        Fixtures.CopyFolder(lab.Files["seed"], lab.Files["backup"]);

        seed = lab.StartSeed("--threads", "1", "--new-node-token");
        string takeover = lab.Files.Write("standby.conf", $"siting.takeover-after = {(hasStandbyTakenOver ? "2s" : "1h")}");
        Running standby = lab.Start(
            "seed",
            "--data",
            lab.Files["standby"],
            "--port",
            "0",
            "--threads",
            "0",
            "--standby",
            "--join",
            lab.Join,
            "--config",
            takeover
        );
        Answer newer = lab.Await(lab.Submit(Tools.Example("clinics")));
        Assert.Equal(0, lab.Run("forget", forgotten).ExitCode);
        standby.WaitFor("Standing by");
        Running.Until(
            () =>
                Branches("standby", endless) > Branches("backup", endless)
                && Saved("standby", newer.Job.Id) is { HasEnded: true }
                && Saved("standby", forgotten) is null,
            () => lab.Said
        );
        seed.Kill();
        if (hasStandbyTakenOver)
            standby.WaitFor("The seed is ready");
        long furthest = Branches("standby", endless);

        Directory.Delete(lab.Files["seed"], recursive: true);
        Directory.Move(lab.Files["backup"], lab.Files["seed"]);
        seed = lab.StartSeed();

        // Until then its join string names only itself, which is no way to the cluster once it has stepped down.
        seed.WaitFor("now names both");
        ClusterSummary merged = lab.Until(cluster =>
            cluster.Jobs.Length == 2 && cluster.Jobs[1].Job.Id == newer.Job.Id && cluster.Jobs[0].Branches >= furthest
        );
        Assert.Equal((endless, JobPhase.Waiting, JobPhase.Finished), (merged.Jobs[0].Job.Id, merged.Jobs[0].Phase, merged.Jobs[1].Phase));
        Running.Until(
            () => Saved("seed", newer.Job.Id) is not null && Saved("seed", forgotten) is null && Token(lab.NodeJoin) != Token(voided),
            () => lab.Said
        );
        Assert.InRange(Branches("seed", endless), furthest, long.MaxValue);
        Assert.Equal(hasStandbyTakenOver, seed.Said.Contains("becomes its standby"));
    }

    public void Dispose() => lab.Dispose();

    private static string Token(string join) => join.Split('@')[0];

    private long Branches(string data, string job)
    {
        Checkpoint saved = null;
        Running.Until(() => (saved = Saved(data, job)) is not null, () => $"{data} lacks {job}.");
        return saved.State.Tally.Branches;
    }

    // Its seed may be replacing the file.
    private Checkpoint Saved(string data, string job)
    {
        try
        {
            return new JobFolder(lab.Files[$"{data}/jobs/{job}"]).TryLoad(_ => { }) is { } bytes ? Checkpoint.Decode(bytes) : null;
        }
        catch (StorageException)
        {
            return null;
        }
    }
}

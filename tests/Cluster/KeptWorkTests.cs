using Siting.Messages;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Undesirable;
using Siting.Seed.Dispatch;
using Siting.Seed.Storage;
using Siting.Tests.Support;
using Siting.Transport;
using Knapsack = Siting.Tests.Support.Knapsack;

namespace Siting.Tests.Cluster;

/// <summary>Seeds and standbys that start on prepared folders. They have no threads, so no job changes under a test.</summary>
public sealed class KeptWorkTests : IDisposable
{
    private static readonly Knapsack Small = Knapsack.Draw(1, 5);
    private readonly TestLab lab = new();
    private readonly Installation installation = new("toy", [Knapsack.KnapsackModel, UndesirableProblem.UndesirableModel], _ => { });

    [Fact]
    public async Task TwoSeedsThatMeet_BothEndWithEveryJob_AtItsFurthest()
    {
        foreach (
            (string data, string id, int effort) in new[]
            {
                ("seed", "a", 1),
                ("standby", "a", 9),
                ("seed", "b", 8),
                ("standby", "b", 2),
                ("seed", "c", 7),
                ("standby", "d", 6),
            }
        )
            Store(data, Stopped(id, effort: effort) with { SavedAt = DateTime.UnixEpoch.AddDays(effort), HasEnded = id != "a" });

        await using InProcessSeed seed = await Start("seed"),
            standby = await Start("standby", seed.Join);

        Assert.Equal([9, 8, 7, 6], EffortsIn("seed"));
        Assert.Equal([9, 8, 7, 6], EffortsIn("standby"));
        await using var client = new ClusterClient(seed.Join, installation);
        Assert.Equal(JobPhase.Waiting, (await client.DescribeAsync("a")).Phase);
    }

    [Fact]
    public async Task AJobThatEitherSeedForgot_StaysForgotten_ThroughARestart()
    {
        foreach (string data in new[] { "seed", "standby" })
        {
            Store(data, Stopped("kept"));
            Store(data, Stopped("seed") with { HasEnded = data == "seed" });
            Store(data, Stopped("standby") with { HasEnded = data == "standby" });
        }

        await using (InProcessSeed first = await Start("seed"))
        await using (var client = new ClusterClient(first.Join, installation))
            await client.ForgetAsync("seed");
        using (var folder = new SeedFolder(lab.Files["standby"]))
        {
            folder.Job("standby").Delete();
            folder.WriteRecord(LabRecord.Empty.Forgetting("standby"));
        }

        await using InProcessSeed seed = await Start("seed"),
            standby = await Start("standby", seed.Join);

        Assert.All(["seed", "standby"], data =>
            Assert.Equal([lab.Files[$"{data}/jobs/kept"]], Directory.GetDirectories(lab.Files[$"{data}/jobs"]))
        );
    }

    [Fact]
    public async Task JobsThatAnEarlierReleaseSetAside_AreTakenBack()
    {
        foreach ((string data, string id) in new[] { ("seed", "a"), ("standby", "b") })
        {
            Store(data, Stopped(id, effort: 5));
            Directory.CreateDirectory(lab.Files[$"{data}/set-aside"]);
            Directory.Move(lab.Files[$"{data}/jobs/{id}"], lab.Files[$"{data}/set-aside/{id}-20260101120000"]);
        }

        Store("seed", Stopped("a", effort: 1));
        await using InProcessSeed seed = await Start("seed"),
            standby = await Start("standby", seed.Join);

        Assert.Equal([5, 5, 5, 5], [.. EffortsIn("seed"), .. EffortsIn("standby")]);
        Assert.All(["seed", "standby"], data => Assert.Empty(Directory.GetDirectories(lab.Files[$"{data}/set-aside"])));
    }

    [Fact]
    public async Task OnlyJobsThatEndedLongEnoughAgo_Expire()
    {
        DateTime longAgo = DateTime.UtcNow.AddDays(-31);
        Store("seed", Stopped("old") with { SavedAt = longAgo });
        Store("seed", Stopped("recent"));
        Store("seed", Stopped("waiting") with { SavedAt = longAgo, HasEnded = false });
        await (await Start("seed")).DisposeAsync();
        Assert.Equal(3, EffortsIn("seed").Length);

        await using InProcessSeed seed = await InProcessSeed.StartAsync(
            lab.Files["seed"],
            installation,
            expireAfter: TimeSpan.FromDays(30)
        );
        await using var client = new ClusterClient(seed.Join, installation);
        Running.Until(() => client.DescribeAsync().Result.Forgotten is ["old"], () => "It did not expire.");
        Assert.Equal(["recent", "waiting"], (await client.DescribeAsync()).Jobs.Select(job => job.Job.Id).Order());

        // The other seed had resumed it.
        Store("standby", Stopped("old") with { QueuedAt = longAgo, HasEnded = false });
        await using InProcessSeed standby = await Start("standby", seed.Join);
        Assert.Equal(JobPhase.Waiting, (await client.DescribeAsync("old")).Phase);
    }

    [Fact]
    public async Task HalfAnUpload_IsNeitherServedNorAccepted()
    {
        var large = Knapsack.Draw(1, Blob.ChunkBytes / 4);
        Checkpoint stored = Stopped("first", large);
        Store("seed", stored, large);
        (Blob blob, byte[] whole) = (stored.Header.Problem, large.Encode());
        await using InProcessSeed seed = await Start("seed");
        await using var connection = new SeedConnection(seed.Join, installation);
        SeedLink link = await connection.UseAsync(Task.FromResult, default);

        await link.PutAsync(stored.Header.Context, []);
        await link.AskAsync<RequestDone>(new PutChunk(blob, 0, whole[blob.Chunk(0)]));

        Assert.Equal(whole, await link.FetchAsync(blob));
        var again = new SubmitJob(stored.Header with { Id = "second" }, new SearchRules(), null);
        Assert.Contains("the upload", (await Assert.ThrowsAsync<TransportException>(() => link.AskAsync<JobSummary>(again))).Message);
    }

    [Fact]
    public async Task SolutionsOfAnotherProblem_FailTheirOwnJob_AndTheSeedGoesOn()
    {
        var oneSite = new UndesirableProblem([new Candidate(1, double.PositiveInfinity, 1, false, [1], [])], [1], 1);
        Checkpoint foreign = Stopped("foreign", oneSite);
        StageState opensATenthSite = new([new WastePlan([9], [9]).Encode(isPacked: false)], 0, false);
        Store("seed", foreign with { HasEnded = false, State = foreign.State with { Stages = [opensATenthSite] } }, oneSite);
        Store("seed", Stopped("sound") with { HasEnded = false });

        await using InProcessSeed seed = await Start("seed");

        await using var client = new ClusterClient(seed.Join, installation);
        JobSummary failed = await client.DescribeAsync("foreign");
        Assert.Equal((JobPhase.Failed, JobPhase.Waiting), (failed.Phase, (await client.DescribeAsync("sound")).Phase));
        Assert.Contains("does not fit the problem", failed.Warning);
        Assert.Contains(
            "does not fit the problem",
            (await Assert.ThrowsAsync<TransportException>(() => client.ResumeAsync("foreign"))).Message
        );
    }

    public void Dispose() => lab.Dispose();

    private static Checkpoint Stopped(string id, IProblem problem = null, long effort = 0)
    {
        problem ??= Small;
        var header = new JobHeader(id, id, problem.Model.Name, false, Blob.Of(problem.Encode()), Blob.Of([]));
        var begun = Checkpoint.Of(header, DateTime.UnixEpoch, new JobRun(new Job(id, 1, problem, new SearchRules())).Snapshot());
        return begun with { HasEnded = true, State = begun.State with { Tally = new SearchStatistics(0, 0, 0, effort) } };
    }

    private void Store(string data, Checkpoint checkpoint, IProblem problem = null)
    {
        using var folder = new SeedFolder(lab.Files[data]);
        JobFolder job = folder.Job(checkpoint.Header.Id);
        job.Create((problem ?? Small).Encode(), []);
        job.Save(checkpoint.Encode());
    }

    private Task<InProcessSeed> Start(string data, JoinString standbyOf = null) =>
        InProcessSeed.StartAsync(lab.Files[data], installation, standbyOf: standbyOf);

    private long[] EffortsIn(string data) =>
        [
            .. Directory
                .GetDirectories(lab.Files[$"{data}/jobs"])
                .Order()
                .Select(job => Checkpoint.Decode(new JobFolder(job).Load(_ => { })).State.Tally.Effort),
        ];
}

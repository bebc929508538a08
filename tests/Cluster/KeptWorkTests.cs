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
    public async Task AStandbyThatWasFurtherOn_SetsItsWorkAside_BeforeItCopiesTheSeed()
    {
        Checkpoint[] newer = [Stopped("longer", seconds: 600), Stopped("proved") with { Status = SolveStatus.Optimal }];
        foreach (Checkpoint own in newer.Append(Stopped("barely", seconds: 5)))
        {
            Store("standby", own);
            Store("seed", Stopped(own.Header.Id));
        }

        await using InProcessSeed seed = await Start("seed"),
            standby = await Start("standby", seed.Join);

        Assert.Equal(newer.Select(own => own.Encode()), CheckpointsIn("standby/set-aside"));
        Assert.Equal(CheckpointsIn("seed/jobs"), CheckpointsIn("standby/jobs"));
    }

    [Fact]
    public async Task AStandby_KeepsAJobThatTheSeedLost_AndDeletesOneThatItForgot()
    {
        Checkpoint lost = Stopped("lost"),
            forgotten = Stopped("forgotten");
        Store("standby", lost);
        Store("standby", forgotten);
        Store("seed", forgotten);
        await using InProcessSeed seed = await Start("seed");
        await using var client = new ClusterClient(seed.Join, installation);
        await client.ForgetAsync("forgotten");

        await using InProcessSeed standby = await Start("standby", seed.Join);

        Assert.Equal([lost.Encode()], CheckpointsIn("standby/set-aside"));
        Assert.Empty(CheckpointsIn("standby/jobs"));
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
        StageState opensATenthSite = new([new WastePlan([9], [9]).Encode(hasCapacities: false)], 0, false);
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

    private static Checkpoint Stopped(string id, IProblem problem = null, int seconds = 0)
    {
        problem ??= Small;
        var header = new JobHeader(id, id, problem.Model.Name, false, Blob.Of(problem.Encode()), Blob.Of([]));
        var begun = Checkpoint.Of(header, DateTime.UnixEpoch, new JobRun(new Job(id, 1, problem, new SearchRules())).Snapshot());
        return begun with { HasEnded = true, History = begun.History with { Searched = TimeSpan.FromSeconds(seconds) } };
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

    private byte[][] CheckpointsIn(string folder) =>
        [.. Directory.GetDirectories(lab.Files[folder]).Order().Select(job => new JobFolder(job).Load(_ => { }))];
}

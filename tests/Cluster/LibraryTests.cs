using Siting.Library;
using Siting.Tests.Support;

namespace Siting.Tests.Cluster;

/// <summary>A program of the user's own, with a seed that the command line started.</summary>
public sealed class LibraryTests : IDisposable
{
    private readonly TestLab lab = new();

    [Fact]
    public async Task AProgram_SolvesStopsAndForgetsOnACluster()
    {
        lab.StartSeed("--threads", "1");
        await using var cluster = new ClusterConnection(lab.Join);
        Problem towns = Problem.Load(Tools.Example("six-towns"));
        Answer[] answers = await Task.WhenAll(
            towns.SolveAsync(),
            towns.SolveAsync(new() { Cluster = cluster }),
            towns.SolveAsync(new() { Cluster = cluster })
        );
        Assert.All(answers, answer =>
            Assert.Equal(answers[0].Front.Select(plan => (plan.Cost, plan.Impact)), answer.Front.Select(plan => (plan.Cost, plan.Impact)))
        );
        Assert.Equal((null, "six-towns"), (answers[0].Job, answers[1].Job.Name));

        using var stop = new CancellationTokenSource(Running.Patience);
        var running = new Progress<SearchProgress>(_ => stop.Cancel());
        Answer stopped = await Problem.Load(lab.EndlessProblem).SolveAsync(new() { Cluster = cluster, Progress = running }, stop.Token);
        Assert.Equal((Status.Stopped, ClusterJobState.Stopped), (stopped.Status, (await cluster.GetJobAsync(stopped.Job.Id)).State));

        await cluster.ForgetAsync(stopped.Job.Id);
        var error = await Assert.ThrowsAsync<ClusterException>(() => cluster.GetAnswerAsync(stopped.Job.Id));
        Assert.Equal((ClusterTrouble.Mistake, 2), (error.Trouble, (await cluster.GetStatusAsync()).Jobs.Count));
        Assert.EndsWith("run: siting status", error.Message);
    }

    public void Dispose() => lab.Dispose();
}

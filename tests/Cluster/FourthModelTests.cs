using Siting.Messages;
using Siting.Node.Lending;
using Siting.Node.Transport;
using Siting.SearchCore.Engine;
using Siting.Seed.Clients;
using Siting.Seed.Hosting;
using Siting.Tests.Engine;
using Siting.Tests.Support;

namespace Siting.Tests.Cluster;

/// <summary>A model that the product has never heard of runs on its seed and nodes. LocalSolverTests runs it on threads.</summary>
public sealed class FourthModelTests : IDisposable
{
    private readonly TestLab lab = new();
    private readonly Installation installation = new("toy", [Knapsack.KnapsackModel], _ => { });

    [Fact]
    public async Task AToyModel_IsSharedByTwoNodes_AndCarriesOnFromItsCheckpoint()
    {
        var problem = Knapsack.Draw(1, 22);
        using CancellationTokenSource patience = new(Running.Patience),
            stopSeed = CancellationTokenSource.CreateLinkedTokenSource(patience.Token),
            stopNodes = CancellationTokenSource.CreateLinkedTokenSource(patience.Token);
        (Task seed, JoinString join) = await StartSeed(threads: 0, stopSeed.Token);
        Task[] nodes =
        [
            .. new[] { "a", "b" }.Select(name => NodeHost.RunAsync(new NodeOptions(join, name, 1), installation, stopNodes.Token)),
        ];

        JobSummary job;
        await using (var client = new ClusterClient(join, installation))
        {
            while ((await client.DescribeAsync(patience.Token)).Nodes.Count(node => node.Threads > 0) < 2)
                await Task.Delay(100, patience.Token);
            job = await client.SubmitAsync(problem, [], false, "toy", new SearchRules(Gap: 0.1), null, patience.Token);
            job = await client.WaitAsync(job.Job.Id, null, patience.Token);
            Assert.Equal(SolveStatus.WithinGap, job.Status);
            Assert.Equal(2, (await client.DescribeAsync(patience.Token)).Nodes.Count(node => node.Branches > 0));
        }

        await stopNodes.CancelAsync();
        await Task.WhenAll(nodes);
        await stopSeed.CancelAsync();
        await seed;

        (seed, join) = await StartSeed(threads: 2, patience.Token);
        await using (var client = new ClusterClient(join, installation))
        {
            await client.ResumeAsync(job.Job.Id, stop: patience.Token);
            JobSummary proved = await client.WaitAsync(job.Job.Id, null, patience.Token);
            Assert.Equal(
                (SolveStatus.Optimal, problem.Optimum.Objective, true),
                (proved.Status, proved.Objective, proved.Branches > job.Branches)
            );
        }

        await patience.CancelAsync();
        await seed;
    }

    public void Dispose() => lab.Dispose();

    private async Task<(Task Seed, JoinString Join)> StartSeed(int threads, CancellationToken stop)
    {
        var ready = new TaskCompletionSource<JoinString>(TaskCreationOptions.RunContinuationsAsynchronously);
        Task seed = SeedHost.RunAsync(
            new SeedOptions(lab.Files["seed"], threads, Port: 0),
            installation,
            (join, _) => ready.TrySetResult(join),
            stop
        );
        await await Task.WhenAny(seed, ready.Task);
        return (seed, await ready.Task.WaitAsync(stop));
    }
}

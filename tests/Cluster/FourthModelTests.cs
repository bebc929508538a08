using Siting.Messages;
using Siting.Node.Hosting;
using Siting.SearchCore.Engine;
using Siting.Tests.Engine;
using Siting.Tests.Support;
using Siting.Transport;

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
        using var patience = new CancellationTokenSource(Running.Patience);
        JobSummary job;
        await using (InProcessSeed seed = await InProcessSeed.StartAsync(lab.Files["seed"], installation))
        {
            using var stopNodes = CancellationTokenSource.CreateLinkedTokenSource(patience.Token);
            Task[] nodes =
            [
                .. new[] { "a", "b" }.Select(name => NodeHost.RunAsync(new NodeOptions(seed.Join, name, 1), installation, stopNodes.Token)),
            ];
            await using var client = new ClusterClient(seed.Join, installation);
            while ((await client.DescribeAsync(patience.Token)).Nodes.Count(node => node.Threads > 0) < 2)
                await Task.Delay(100, patience.Token);
            job = await client.SubmitAsync(problem, [], false, "toy", new SearchRules(Gap: 0.1), null, patience.Token);
            job = await client.WaitAsync(job.Job.Id, null, patience.Token);
            Assert.Equal(SolveStatus.WithinGap, job.Status);
            Assert.Equal(2, (await client.DescribeAsync(patience.Token)).Nodes.Count(node => node.Branches > 0));
            await stopNodes.CancelAsync();
            await Task.WhenAll(nodes);
        }

        await using (InProcessSeed seed = await InProcessSeed.StartAsync(lab.Files["seed"], installation, threads: 2))
        {
            await using var client = new ClusterClient(seed.Join, installation);
            await client.ResumeAsync(job.Job.Id, stop: patience.Token);
            JobSummary proved = await client.WaitAsync(job.Job.Id, null, patience.Token);
            Assert.Equal(
                (SolveStatus.Optimal, problem.Optimum.Objective, true),
                (proved.Status, proved.Objective, proved.Branches > job.Branches)
            );
        }
    }

    public void Dispose() => lab.Dispose();
}

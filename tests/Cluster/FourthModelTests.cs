using Siting.Library;
using Siting.Library.Hosting;
using Siting.Node.Hosting;
using Siting.Studies.Problems;
using Siting.Tests.Support;

namespace Siting.Tests.Cluster;

/// <summary>A model that the product has never heard of takes a search, a format, and one line that registers it.</summary>
public sealed class FourthModelTests : IDisposable
{
    private static readonly ModelCatalog Models = new([.. ModelCatalog.BuiltIn.Formats, new KnapsackFormat()]);
    private static readonly Knapsack Sack = Knapsack.Draw(1, 22);
    private readonly TestLab lab = new();
    private readonly ClusterSetup setup = new(_ => { }) { Models = Models };

    [Fact]
    public async Task AToyModel_IsReadSolvedReportedAndEvaluated()
    {
        Problem problem = Load();
        Answer answer = await problem.SolveAsync();
        answer.WriteTo(lab.Files["out"]);

        Assert.Equal((Status.Optimal, -Sack.Optimum.Objective), (answer.Status, answer.Objective));
        Assert.Contains("<h1>What goes into the sack?</h1>", File.ReadAllText(lab.Files["out/report.html"]));
        Assert.Equal(answer.Objective, problem.Evaluate(lab.Files["out/items.txt"]).Single().Objective);
        Assert.False(problem.Evaluate(lab.Files.Write("all.txt", string.Join(',', Enumerable.Range(0, 22)))).Single().IsValid);
    }

    [Fact]
    public async Task AToyModel_IsSharedByTwoNodes_AndCarriesOnFromItsCheckpoint()
    {
        using var patience = new CancellationTokenSource(Running.Patience);
        Answer loose;
        await using (InProcessSeed seed = await InProcessSeed.StartAsync(lab.Files["seed"], setup.ToInstallation()))
        {
            using var stopNodes = CancellationTokenSource.CreateLinkedTokenSource(patience.Token);
            Task[] nodes = [.. new[] { "a", "b" }.Select(name => setup.RunNodeAsync(new NodeOptions(seed.Join, name, 1), stopNodes.Token))];
            await using var cluster = new ClusterConnection(seed.Join, setup);
            while ((await cluster.GetStatusAsync(patience.Token)).Nodes.Count(node => node.Threads > 0) < 2)
                await Task.Delay(100, patience.Token);
            loose = await Load().SolveAsync(new SolveOptions { Cluster = cluster, Gap = 0.1 }, patience.Token);
            Assert.Equal(Status.WithinGap, loose.Status);
            Assert.Equal(2, (await cluster.GetStatusAsync(patience.Token)).Nodes.Count(node => node.Branches > 0));
            await stopNodes.CancelAsync();
            await Task.WhenAll(nodes);
        }

        await using (InProcessSeed seed = await InProcessSeed.StartAsync(lab.Files["seed"], setup.ToInstallation(), threads: 2))
        {
            await using var cluster = new ClusterConnection(seed.Join, setup);
            await cluster.ResumeAsync(loose.Job.Id, stop: patience.Token);
            await cluster.WaitAsync(loose.Job.Id, patience.Token);
            Answer proved = await cluster.GetAnswerAsync(loose.Job.Id, patience.Token);
            Assert.Equal((Status.Optimal, -Sack.Optimum.Objective), (proved.Status, proved.Objective));
            Assert.True(proved.Job.Progress.Branches > loose.Job.Progress.Branches);
        }
    }

    public void Dispose() => lab.Dispose();

    private static Problem Load()
    {
        string keys =
            $"values = [{string.Join(',', Sack.Values)}]\nweights = [{string.Join(',', Sack.Weights)}]\ncapacity = {Sack.Capacity}";
        return new Problem(new ProblemFile("sack.toml", $"model = 'knapsack'\n{keys}") { Models = Models });
    }
}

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

    [Fact]
    public async Task WidthsMeansRangesAndSeveralSites_AreTheSameOnACluster()
    {
        lab.StartSeed("--threads", "0");
        lab.StartNode("one");
        await using var cluster = new ClusterConnection(lab.Join);
        string landfill = File.ReadAllText(Tools.Example("landfill")).Replace("area = \"20 ha\"", "cells = [30, 36]\n#");
        foreach (
            (string keys, string tables) in new[]
            {
                ("count = 2\nmin_distance = 900\ntotal_cells = 66\nmin_width = '4 cells'", ""),
                ("objective = 'mean'", "[sensitivity]\nranges = true"),
                ("min_width = '7 cells'", ""),
            }
        )
        {
            var problem = Problem.Parse(
                $"{landfill.Replace("[30, 36]", $"[30, 36]\n{keys}")}\n{tables}",
                Path.GetDirectoryName(Tools.Example("landfill"))
            );
            (Answer here, Answer there) = (await problem.SolveAsync(), await problem.SolveAsync(new() { Cluster = cluster }));
            static string Gist(Answer answer) =>
                string.Join(
                    '\n',
                    answer
                        .Summary.Split('\n')
                        .Where(line =>
                            line.StartsWith("Proved", StringComparison.Ordinal) || line.StartsWith("A shortlist", StringComparison.Ordinal)
                        )
                );
            Assert.StartsWith("Proved", there.Summary);
            Assert.Equal(Gist(here), Gist(there));
            Assert.Equal(
                here.WeightRanges.Select(range => (range.Key, $"{range.Value.Low:G6} {range.Value.High:G6}")),
                there.WeightRanges.Select(range => (range.Key, $"{range.Value.Low:G6} {range.Value.High:G6}"))
            );
        }
    }

    public void Dispose() => lab.Dispose();
}

using Siting.Bench.Targets;
using Siting.Library;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Library;

public sealed class LibraryTests : IDisposable
{
    private const string Site = "model = 'site'\n[site]\ncompactness = 1\ncells = 2\n[[factor]]\nraster = 'land.asc'";
    private readonly Scratch files = new();

    public LibraryTests() => files.Grid("land.asc", "9 1 9", "9 2 1");

    [Fact]
    public async Task Site_GivesItsCellsAndFiles()
    {
        files.Grid("land.asc", "9 1 9", "9 2 3");
        Answer answer = await Problem.Parse(Site, files.Root).SolveAsync();
        SiteSolution site = Assert.Single(answer.Sites);
        Assert.Equal((Status.Optimal, 6, 6, 0), (answer.Status, answer.Objective, answer.Bound, answer.Gap));
        Assert.Equal([(0, 1), (1, 1)], site.Cells);
        Assert.Equal((3, 3.0), (site.HalfPerimeter, site.Factors["land"]));
        Assert.StartsWith("Proved optimal", answer.Summary);
        Assert.Contains(files["out/report.html"], answer.WriteTo(files["out"]));
        Assert.Equal(answer.Json, File.ReadAllText(files["out/result.json"]));
    }

    [Fact]
    public async Task Cover_GivesItsFacilities()
    {
        files.Write("towns.csv", "id,x,y,weight\na,0,0,5\nb,10,0,1\nc,20,0,5\nd,90,0,7\n");
        Problem problem = Problem.Parse("model = 'cover'\ndemand = 'towns.csv'\nlevel1 = { count = 1, radius = 10 }", files.Root);
        CoverSolution plan = Assert.Single((await problem.SolveAsync()).Covers);
        Assert.Equal(("cover", 11, "b", 0), (problem.Model, plan.Covered, plan.Level1.Single(), plan.Level2.Count));
    }

    [Fact]
    public async Task Undesirable_GivesTheFrontThatTheProgramGives()
    {
        Answer answer = await Problem.Load(Tools.Example("six-towns")).SolveAsync(new SolveOptions { Threads = 1 });
        Assert.Equal(
            Running
                .Siting("solve", Tools.Example("six-towns"), "--json")
                .Json["solutions"]
                .AsArray()
                .Select(plan => ((double)plan["cost"], (double)plan["impact"])),
            answer.Front.Select(plan => (plan.Cost, plan.Impact))
        );
        Assert.All(answer.Front, plan => Assert.Empty(plan.Assignment.Values.Except(plan.Open)));
    }

    [Fact]
    public async Task NoSite_IsAnAnswer()
    {
        Answer answer = await Problem.Parse(Site.Replace("cells = 2", "cells = 2\ncutoff = 1"), files.Root).SolveAsync();
        Assert.Equal((Status.Infeasible, null, null, 0), (answer.Status, answer.Objective, answer.Bound, answer.Sites.Count));
    }

    [Fact]
    public async Task AStopOrATimeLimit_KeepsWhatWasFound()
    {
        Problem endless = Problem.Load(LongSearch.Write(files.Root, 900, 1));
        using var stop = new CancellationTokenSource();
        var found = new Progress<SearchProgress>(soFar =>
        {
            if (soFar.Objective is not null)
                stop.Cancel();
        });
        Answer answer = await endless.SolveAsync(new SolveOptions { Progress = found }, stop.Token);
        Assert.Equal((Status.Stopped, true), (answer.Status, answer.Objective < answer.Bound));
        Assert.Equal(Status.Stopped, (await endless.SolveAsync(new SolveOptions { TimeLimit = TimeSpan.FromMilliseconds(50) })).Status);
    }

    [Fact]
    public async Task Mistakes_AreNamed()
    {
        var error = Assert.Throws<BadInputException>(() =>
            Problem.Parse(Site.Replace("compactness", "compactnes") + "\nwieght = 2", files.Root)
        );
        Assert.Collection(error.Mistakes.Order(), first => Assert.Contains(":3:", first), second => Assert.Contains(":7:", second));
        await Assert.ThrowsAsync<ArgumentOutOfRangeException>(() =>
            Problem.Parse(Site, files.Root).SolveAsync(new SolveOptions { Gap = 5 })
        );
    }

    [Fact]
    public async Task AStoppedSearch_IsResumedFromItsFolder_WhichIsTidiedOnceTheProofIsWritten()
    {
        Problem problem = Problem.Load(LongSearch.Write(files.Root, 100, 1, 5, 5, "paper"));
        Answer stopped = await problem.SolveAsync(new SolveOptions { CheckpointFolder = files["out"] }, new CancellationToken(true));
        Assert.Equal((Status.Stopped, true, stopped.Bound), (stopped.Status, stopped.CanResume, Answer.FromCheckpoint(files["out"]).Bound));

        List<string> log = [];
        Answer proved = await problem.SolveAsync(
            new SolveOptions
            {
                CheckpointFolder = files["out"],
                Resume = true,
                Log = log.Add,
            }
        );
        Assert.StartsWith("Resuming after", log.Single());
        Assert.Equal((Status.Optimal, false), (Answer.FromCheckpoint(files["out"]).Status, proved.CanResume));
        proved.WriteTo(files["out"]);
        Assert.Null(Answer.FromCheckpoint(files["out"]));
    }

    [Fact]
    public async Task AFolderThatGoesDuringTheSearch_DoesNotTakeTheAnswerWithIt()
    {
        Problem endless = Problem.Load(LongSearch.Write(files.Root, 900, 1));
        await endless.SolveAsync(new SolveOptions { CheckpointFolder = files["out"] }, new CancellationToken(true));
        void Remove(string _)
        {
            if (!OperatingSystem.IsWindows() && Directory.Exists(files["out"]))
                Directory.Delete(files["out"], recursive: true);
        }

        var resuming = new SolveOptions
        {
            CheckpointFolder = files["out"],
            Resume = true,
            Log = Remove,
        };
        Assert.Equal(Status.Stopped, (await endless.SolveAsync(resuming, new CancellationToken(true))).Status);
    }

    [Fact]
    public void APlan_IsValued_WithTheRulesThatItBreaks()
    {
        PlanEvaluation apart = Problem.Parse(Site, files.Root).Evaluate(files.Write("plan.csv", "row,column\n0,1\n1,2\n")).Single();
        Assert.Equal((false, 1 + 1 + 4), (apart.IsValid, apart.Objective));
        Assert.Contains(("half_perimeter", 4), apart.Figures);
    }

    public void Dispose() => files.Dispose();
}

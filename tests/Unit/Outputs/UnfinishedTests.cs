using System.Text.Json.Nodes;
using Siting.SearchCore.Engine;
using Siting.Studies.Problems;
using Siting.Studies.Results;
using Siting.Tests.Support;
using Answer = Siting.Library.Answer;

namespace Siting.Tests.Outputs;

/// <summary>A list whose first entry is proved has a gap of 0, and must not read as done.</summary>
public sealed class UnfinishedTests : IDisposable
{
    private const string Site = "model = 'site'\n[site]\ncells = 12\ncompactness = 30\n[[factor]]\nraster = 'land.asc'\n";
    private readonly TestLab lab = new();

    public UnfinishedTests() => lab.Files.RandomGrid("land.asc", 30, 1);

    [Theory]
    [InlineData("[results]\ncount = 4", 4, "Up to 3 of the 4 asked for are missing")]
    [InlineData("[results]\ncount = 4\nties = true", null, "More may be missing")]
    [InlineData("[[scenario]]\n[[scenario]]\ncompactness = 1\n[[scenario]]\nname = 'late'", 3, "no site yet: late")]
    public void AListThatIsStoppedAfterItsFirstProof_SaysWhatIsMissing(string keys, int? wanted, string missing)
    {
        Answer answer = StopWhen(lab.Files.Write("p.toml", Site + keys), job => job.Ledger.Id.Stage == 1);
        JsonNode json = JsonNode.Parse(answer.Json);
        Assert.Equal((0, false, 1, true), (answer.Gap, answer.IsComplete, answer.ProvedCount, answer.Sites[0].IsProved));
        Assert.Equal((false, 1, wanted), ((bool)json["complete"], (int)json["entries"]["proved"], (int?)json["entries"]["wanted"]));
        answer.WriteTo(lab.Files["out"]);
        Assert.All([answer.Summary, File.ReadAllText(lab.Files["out/report.html"])], text =>
            Assert.Matches($"of which 1 are proved. The list is not complete.*{missing}", text)
        );
        Assert.Equal(["proved", "1"], File.ReadLines(lab.Files["out/sites.csv"]).Take(2).Select(line => line.Split(',')[^1]));
    }

    [Fact]
    public void AFrontThatIsStoppedWithItsCheapestPlanProved_SaysWhatIsMissing()
    {
        Answer answer = StopWhen(Tools.Example("region"), job => job.Outcome.Bound == job.Outcome.Best?.Objective);
        Assert.Equal((0, false), (answer.Gap, answer.IsComplete));
        Assert.Equal(answer.Front.Count(plan => plan.IsProved), answer.ProvedCount);
        Assert.Contains($"of which {answer.ProvedCount} are proved efficient. The front is not complete.", answer.Summary);
    }

    [SkippableFact]
    public async Task StatusAndTheDashboard_ShowHowMuchOfAListIsProved()
    {
        // The second scenario, with next to no price on the outline, takes days.
        lab.Files.RandomGrid("land.asc", 60, 1);
        string keys = "[[scenario]]\ncompactness = 100000\n[[scenario]]\ncompactness = 0.01";
        lab.StartSeed("--threads", "1", "--web-port", "0");
        string id = lab.Submit(lab.Files.Write("p.toml", Site.Replace("cells = 12", "cells = 400") + keys));
        lab.Until(cluster => cluster.Jobs is [{ Entries.Proved: 1 }]);
        lab.Run("cancel", id);

        JsonNode job = lab.Run("status", "--json").Json["jobs"][0];
        Assert.Equal((0, false, 1), ((double)job["gap"], (bool)job["complete"], (int)job["entries"]["proved"]));
        Assert.Matches("0%.*no: 1 of 2 proved", lab.Run("status").Output);
        await using Browser dashboard = await Browser.OpenAsync(File.ReadAllText(lab.Files["seed/dashboard.txt"]).Trim());
        await dashboard.WaitForAsync("#jobs td", "no: 1 of 2 proved");
        Assert.Empty(dashboard.Troubles);
    }

    [Fact]
    public void AGapOfOneCentInBillions_DoesNotReadAsNone() =>
        Assert.Equal(["0%", "0.01%", "7%"], new[] { 0, 1e-15, 0.07 }.Select(Words.Gap));

    public void Dispose() => lab.Dispose();

    private static Answer StopWhen(string problem, Func<Job, bool> isTime)
    {
        IStudy study = ProblemFile.Read(problem);
        var job = new Job("job", 1, study.Problem, new SearchRules());
        IBrancher brancher = job.Ledger.Search.CreateBrancher();
        for (; !isTime(job); job.Advance())
        {
            Lease lease = job.Ledger.Grant();
            var subtree = new Subtree(job.Ledger.Search, brancher, lease.Open[0], job.Ledger.Incumbent, job.Rules, quantum: 0);
            while (!subtree.HasEnded)
                subtree.Step();
            job.Ledger.Apply(lease.Id, 0, 1, subtree.TakeReport());
        }

        return new Answer(
            new Result(study, job.Outcome, new JobHistory(default, default, new Dictionary<string, long>(), []), default),
            "stopped"
        );
    }
}

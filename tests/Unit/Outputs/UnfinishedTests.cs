using System.Text.Json.Nodes;
using Siting.SearchCore.Engine;
using Siting.Studies.Problems;
using Siting.Studies.Results;
using Siting.Tests.Support;
using Answer = Siting.Library.Answer;

namespace Siting.Tests.Unit.Outputs;

/// <summary>A list whose first entry is proved has a gap of 0, and must not read as done.</summary>
public sealed class UnfinishedTests : IDisposable
{
    private const string Site = "model = 'site'\n[site]\ncells = 12\ncompactness = 30\n[[factor]]\nraster = 'land.asc'\n";
    private readonly Scratch files = new();

    public UnfinishedTests() => files.RandomGrid("land.asc", 30, 1);

    [Theory]
    [InlineData("[results]\ncount = 4", 4, "Up to 3 of the 4 asked for are missing")]
    [InlineData("[results]\ncount = 4\nties = true", null, "More may be missing")]
    [InlineData("[[scenario]]\n[[scenario]]\ncompactness = 1\n[[scenario]]\nname = 'late'", 3, "no site yet: late")]
    public void AListThatIsStoppedAfterItsFirstProof_SaysWhatIsMissing(string keys, int? wanted, string missing)
    {
        Answer answer = StopWhen(files.Write("p.toml", Site + keys), job => job.Ledger.Id.Stage == 1);
        JsonNode json = JsonNode.Parse(answer.Json);
        Assert.Equal((0, false, 1, true), (answer.Gap, answer.IsComplete, answer.ProvedCount, answer.Sites[0].IsProved));
        Assert.Equal((false, 1, wanted), ((bool)json["complete"], (int)json["entries"]["proved"], (int?)json["entries"]["wanted"]));
        answer.WriteTo(files["out"]);
        Assert.All([answer.Summary, File.ReadAllText(files["out/report.html"])], text =>
            Assert.Matches($"of which 1 are proved. The list is not complete.*{missing}", text)
        );
        Assert.Equal(["proved", "1"], File.ReadLines(files["out/sites.csv"]).Take(2).Select(line => line.Split(',')[^1]));
    }

    [Fact]
    public void AFrontThatIsStoppedWithItsCheapestPlanProved_SaysWhatIsMissing()
    {
        Answer answer = StopWhen(Tools.Example("region"), job => job.Outcome.Bound == job.Outcome.Best?.Objective);
        Assert.Equal((0, false), (answer.Gap, answer.IsComplete));
        Assert.Equal(answer.Front.Count(plan => plan.IsProved), answer.ProvedCount);
        Assert.Contains($"of which {answer.ProvedCount} are proved efficient. The front is not complete.", answer.Summary);
    }

    [Fact]
    public void AGapOfOneCentInBillions_DoesNotReadAsNone() =>
        Assert.Equal(["0%", "0.01%", "7%"], new[] { 0, 1e-15, 0.07 }.Select(Words.Gap));

    public void Dispose() => files.Dispose();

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

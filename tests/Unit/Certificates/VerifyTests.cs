using System.Text.Json;
using System.Text.Json.Nodes;
using Siting.Checker;
using Siting.Library;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;
using Siting.Studies.Certificates;
using Siting.Studies.Results;
using Siting.Tests.Support;
using Answer = Siting.Library.Answer;

namespace Siting.Tests.Unit.Certificates;

/// <summary>From a problem file to its folder and back.</summary>
public sealed class VerifyTests : InputTests
{
    private const string Site = "model = 'site'\nfactor = [{ raster = 'a.asc' }]\n",
        Cover = "model = 'cover'\ndemand = 'towns.csv'\n",
        Access = "model = 'access'\ndemand = 'towns.csv'\n",
        Waste = "model = 'undesirable'\nusers = 'users.csv'\ncandidates = 'sites.csv'\ntransport_cost = 1\nimpact_radius = 6\n";

    public VerifyTests()
    {
        Files.Grid("a.asc", "1 9 2 2", "1 9 3 4", "5 9 9 1");
        Files.Write("towns.csv", "id,x,y,weight,cost\nA,0,0,50,3\nB,10,1,30,1\nC,20,0,15,2\nD,33,0,5,2");
        Files.Write("users.csv", "id,x,y,residents,waste\nA,0,0,50,3\nB,10,0,30,1\nC,20,0,15,2");
        Files.Write("sites.csv", "id,x,y,fixed_cost,capacity\nP,0,0,5,4\nQ,10,0,9,6\nR,20,0,20,6\nS,40,0,30,6");
    }

    // Each with its optimum, worked out by hand.
    public static TheoryData<string, double, string> Problems =>
        new()
        {
            { Site + "site = { cells = 3, compactness = 1 }", 11, "Nothing that meets the rules does better" },
            { Site + "site = { cells = 2, compactness = 0 }\nresults = { count = 3, overlap = true }", 2, "No site that is left out" },
            { "goal = 'max'\n" + Site + "site = { cells = 2, compactness = 0.5 }", 16.5, "its objective is 16.5" },
            { Cover + "level1 = { count = 1, radius = 11 }", 95, "its objective is 95" },
            { Cover + "curve = true\nlevel1 = { count = 3, radius = 1, must_open = ['D'] }", 85, "For each listed count" },
            { Cover + "target = '90%'\nlevel1 = { radius = 1 }", 3, "does better" },
            { Cover + "budget = 4\nlevel1 = { radius = 1 }", 80, "does better" },
            { Access + "count = 3\ncurve = true\nbarred = ['B']\nmust_open = ['D']", 301.49626863, "tolerance" },
            { Access + "count = 2\nminimise = 'worst'\ncurve = true\nmax_distance = 15", 10.04987562, "For each listed count" },
            { Waste, 34, "matched or beaten" },
            { Waste + "max_cost_increase = '50%'", 65, "its objective is 65" },
            { Waste + "max_cost_increase = '50%'", 65, "impact 65" },
            { Waste + "max_impact_increase = '50%'", 220, "its objective is 220" },
        };

    [Theory]
    [MemberData(nameof(Problems))]
    public async Task AResultHolds_UntilItSaysAnythingElse(string text, double objective, string words)
    {
        (Problem problem, Answer answer) = await Certify(text);
        Assert.Equal(objective, answer.Objective.Value, 1e-7);
        Verification found = problem.Verify(Files["out"]);
        Says(found.Summary, "The certificate holds", words, "What stays trusted", answer.CertificateHash);
        Says(File.ReadAllText(Files["out/report.html"]), answer.CertificateHash, "siting verify");

        Assert.True(Schemas.Accepts("result", JsonNode.Parse(answer.Json)));

        // Each value of the result in turn is changed in some ways. A change may leave it true only by claiming less.
        CertifiedStudy study = problem.Certified(hasGap: false);
        byte[] proof = File.ReadAllBytes(Files["out/proof.sitingproof"]);
        JsonNode result = JsonNode.Parse(answer.Json);
        foreach (
            JsonNode node in Nodes(result)
                .Where(node => node.GetPath().Split('.', '[')[1] is not ("search" or "seconds" or "format" or "certificate" or "entries"))
                .ToArray()
        )
        {
            foreach (JsonNode other in Others(node))
            {
                JsonNode forged = result.DeepClone();
                JsonNode place = Nodes(forged).First(each => each.GetPath() == node.GetPath());
                place.ReplaceWith(other);
                Exception refusal = Record.Exception(() =>
                    new ResultCheck(study, JsonElement.Parse(forged.ToJsonString())).Verify(new MemoryStream(proof), () => { })
                );
                Assert.True(
                    refusal is ProofException || (refusal is null && ClaimsLess(node, other, study.Maximises)),
                    $"{node.GetPath()} = {other.ToJsonString()}: {refusal}"
                );
            }
        }
    }

    [Theory]
    [InlineData(Site + "site = { cells = 13 }")]
    [InlineData(Site + "site = { cells = 3, cutoff = 5 }")]
    [InlineData(Cover + "target = '100%'\nbarred = ['D']\nlevel1 = { radius = 1 }")]
    [InlineData(Access + "count = 1\nmax_distance = 12")]
    [InlineData(Waste + "max_sites = 1\nmax_haul = 5")]
    public async Task ThatNothingMeetsTheRules_IsCertified(string text)
    {
        (Problem problem, Answer answer) = await Certify(text);
        Assert.Equal(Status.Infeasible, answer.Status);
        Says(problem.Verify(Files["out"]).Summary, "holds", "Nothing meets the rules");
    }

    [Theory]
    [InlineData("site")]
    [InlineData("cover")]
    [InlineData("undesirable")]
    public async Task AGapsBound_IsCertified_AndIsNoProofOfTheOptimum(string model)
    {
        var problem = Problem.Load(Fixtures.At("inputs", $"{model}.toml"));
        Answer answer = await problem.SolveAsync(
            new()
            {
                Certificate = true,
                Gap = 0.1,
                Threads = 1,
            }
        );
        answer.WriteTo(Files["out"]);
        Assert.Equal(Status.WithinGap, answer.Status);
        Says(problem.Verify(Files["out"]).Summary, "holds", "A better solution may exist");
        Files.Write("out/result.json", answer.Json.Replace("within_gap", "optimal"));
        Assert.False(problem.Verify(Files["out"]).Holds);
    }

    [Theory]
    [InlineData(Site + "site = { cells = 4, min_width = '2 cells' }", "site.min_width")]
    [InlineData(Site + "site = { cells = 4, holes = false }", "site.holes")]
    [InlineData(Site + "site = { cells = 2, count = 2 }", "site.count")]
    [InlineData(Site + "site = { cells = 2 }\nresults = { count = 2 }", "results.count")]
    [InlineData(Site + "site = { cells = 2 }\nsensitivity = { ranges = true }", "sensitivity.ranges")]
    [InlineData(Waste + "split = true", "split")]
    public async Task WhatCannotBeCertified_IsRefusedByItsKey(string text, string key) =>
        Says((await Assert.ThrowsAsync<BadInputException>(() => Certify(text))).Message, $"no certificate for {key}");

    [Fact]
    public void AProofThatGrowsTooLarge_IsNotToBeResumed()
    {
        CertifiedStudy study = Problem.Parse(Site + "site = { cells = 3, compactness = 1 }", Files.Root).Certified(hasGap: false);
        Outcome done = Certifying.Run(study.Plain.Problem);
        Stage overfull = new(new Pieces([], Pieces.MostBytes + 1), 0, false);
        Outcome stopped = study.Problem.OutcomeOf(
            new JobSnapshot(study.Problem, new SearchRules(), [.. done.Stages, overfull], [], Precision.Whole, default, false)
        );
        Says(new Result(study, stopped, null, default).CertificateInWords, "would pass 500 MB", "Solve without --certificate");
    }

    // Only "resume --gap" gets here, since a solve refuses the two together.
    [Theory]
    [InlineData(Site + "site = { cells = 3, compactness = 1 }\nresults = { count = 3, overlap = true }")]
    [InlineData(Waste + "max_cost_increase = '50%'")]
    public void AListThatEndsAtAGap_SaysThatItHasNoCertificate(string text)
    {
        CertifiedStudy study = Problem.Parse(text, Files.Root).Certified(hasGap: false);
        var result = new Result(study, Certifying.Run(study.Plain.Problem, gap: 0.9), null, default);
        Assert.Equal((SolveStatus.WithinGap, null), (result.Outcome.Status, result.CertificateHash));
        Says(result.CertificateInWords, "cannot be certified at a gap");
    }

    [Fact]
    public async Task OtherData_ADamagedProof_AndAMissingOne_AreToldApart()
    {
        (Problem problem, _) = await Certify(Site + "site = { cells = 3, compactness = 1 }");
        Files.Grid("a.asc", "1 9 2 2", "1 8 3 4", "5 9 9 1");
        Says(Problem.Load(Files["p.toml"]).Verify(Files["out"]).Reason, "other data");
        Save("out/proof.sitingproof", File.ReadAllBytes(Files["out/proof.sitingproof"])[..^1]);
        Says(Assert.Throws<BadInputException>(() => problem.Verify(Files["out"])).Message, "proof.sitingproof", "damaged");
        using (FileStream file = File.OpenWrite(Files["out/proof.sitingproof"]))
            file.SetLength(Verifier.MostFileBytes + 1);
        Says(Assert.Throws<BadInputException>(() => problem.Verify(Files["out"])).Message, "larger than");
        File.Delete(Files["out/proof.sitingproof"]);
        Says(Assert.Throws<BadInputException>(() => problem.Verify(Files["out"])).Message, "no such file");
    }

    [Theory]
    [InlineData("total", 160)]
    [InlineData("worst", 8)]
    public async Task StraightTripsThatHappenToBeWhole_AreCertified(string goal, double objective)
    {
        Files.Write("towns.csv", "id,x,y,weight\nA,0,0,50\nB,8,0,20\nC,30,0,15");
        (Problem problem, Answer answer) = await Certify(Access + $"count = 2\nminimise = '{goal}'");
        Assert.Equal((objective, null), (answer.Objective.Value, problem.Verify(Files["out"]).Reason));
    }

    // Each is an answer: its entries, each with a flag, a plan, a slack, a count and a detail; and the impact's slack.
    [Theory]
    [InlineData(Cover + "level1 = { count = 1, radius = 11 }", "1 0 -1 1 0 0", "claims nothing")]
    [InlineData(Cover + "level1 = { count = 1, radius = 11 }", "2 1 1 1 99 1 0 1 2 1 2 -1 2 0 0", "another count")]
    [InlineData(Waste, "2 1 2 0 1 99 0 3 0 1 1 0 0 0 0 1000", "more slack")]
    [InlineData(Waste, "10000000", "out of its range")]
    public void AnAnswerThatWouldMislead_IsRefusedByTheCheckerAlone(string text, string answer, string reason)
    {
        byte[] statement = Problem.Load(Files.Write("p.toml", text)).Certified(hasGap: false).Certifier.Bytes;
        using var forged = new MemoryStream(Certifying.Seal(statement, answer.Split(' ').Select(long.Parse)));
        Says(Assert.Throws<ProofException>(() => Verifier.Verify(statement, forged, () => { })).Message, reason);
    }

    [Theory]
    [InlineData("site")]
    [InlineData("cover")]
    [InlineData("access")]
    [InlineData("undesirable")]
    public void AProofOfFormat1_StillHolds(string model) =>
        Assert.Null(Problem.Load(Fixtures.At("proof1", $"{model}.toml")).Verify(Fixtures.At("proof1", model)).Reason);

    [Fact]
    public async Task AJobThatWasStoppedWhileCertifying_Resumes_OnlyWithACertificate()
    {
        Fixtures.Copy("format3-certifying", Files);
        var problem = Problem.Load(Fixtures.At("proof1", "site.toml"));
        Says(Answer.FromCheckpoint(Files["site"]).Summary, "Stopped while certifying");
        Says(
            (
                await Assert.ThrowsAsync<BadInputException>(() =>
                    problem.SolveAsync(new() { CheckpointFolder = Files["site"], Resume = true })
                )
            ).Message,
            "Add --certificate"
        );
        List<string> said = [];
        (
            await problem.SolveAsync(
                new()
                {
                    CheckpointFolder = Files["site"],
                    Resume = true,
                    Certificate = true,
                    Log = said.Add,
                }
            )
        ).WriteTo(Files["site"]);
        Says(Assert.Single(said), "Resuming after");
        Assert.True(problem.Verify(Files["site"]).Holds);
    }

    [Fact]
    public async Task ASearchThatWasBegunWithoutACertificate_CanGoOnToOne()
    {
        Fixtures.Copy("format3", Files);
        (var problem, List<string> said) = (Problem.Load(Fixtures.At("inputs", "cover.toml")), []);
        (
            await problem.SolveAsync(
                new()
                {
                    CheckpointFolder = Files["cover"],
                    Resume = true,
                    Certificate = true,
                    Log = said.Add,
                }
            )
        ).WriteTo(Files["cover"]);
        Says(said[0], "Resuming after");
        Assert.True(problem.Verify(Files["cover"]).Holds);
    }

    [Fact]
    public void TheChecker_ReferencesNothingOfOurs_HasNoFloatingPoint_AndIsShort()
    {
        Assert.All(typeof(Verifier).Assembly.GetReferencedAssemblies(), other => Assert.StartsWith("System", other.Name));
        string[] lines =
        [
            .. Directory
                .GetFiles(Fixtures.At("..", "..", "src", "Checker"), "*.cs", SearchOption.AllDirectories)
                .Where(path => !path.Contains("obj"))
                .SelectMany(File.ReadLines),
        ];
        Assert.InRange(lines.Length, 1, 2000);
        Assert.All(lines, line => Assert.DoesNotMatch(@"\b(double|float|decimal|unchecked|unsafe)\b", line));
    }

    private static IEnumerable<JsonNode> Nodes(JsonNode node) =>
        (
            node switch
            {
                JsonObject fields => fields.Select(field => field.Value),
                JsonArray items => items,
                _ => [],
            }
        )
            .OfType<JsonNode>()
            .SelectMany(child => Nodes(child).Prepend(child));

    private static JsonNode[] Others(JsonNode node) =>
        node.GetValueKind() switch
        {
            JsonValueKind.Number => [(double)node + 1, (double)node - 1, (double)node + 0.25, "1"],
            JsonValueKind.String =>
            [
                .. new[] { "A", "C", "Q", "S", "infeasible", "stopped" }.Where(text => text != (string)node).Select(text => (JsonNode)text),
            ],
            JsonValueKind.Array when node.AsArray() is [_, ..] items =>
            [
                new JsonArray([.. items.Skip(1).Select(item => item.DeepClone())]),
                new JsonArray([.. items.SkipLast(1).Select(item => item.DeepClone())]),
                new JsonArray([.. items.Append(items[0]).Select(item => item.DeepClone())]),
            ],
            _ => [],
        };

    private static bool ClaimsLess(JsonNode node, JsonNode other, bool maximises) =>
        node.Parent is JsonObject
        && node.GetPropertyName() switch
        {
            "bound" or "cost_bound" => (double)other > (double)node == maximises,
            "gap" => (double)other > (double)node,
            "curve" => true,
            _ => false,
        };

    private async Task<(Problem, Answer)> Certify(string text)
    {
        var problem = Problem.Load(Files.Write("p.toml", text));
        Answer answer = await problem.SolveAsync(new() { Certificate = true, Threads = 1 });
        answer.WriteTo(Files["out"]);
        return (problem, answer);
    }
}

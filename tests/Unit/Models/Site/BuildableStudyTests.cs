using System.Text.Json.Nodes;
using Siting.Formats.Vectors;
using Siting.Library;
using Siting.Studies.Plans;
using Siting.Studies.Problems;
using Siting.Studies.Results;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Models.Site;

/// <summary>Widths, several sites, means and ranges, from the problem file to what the planner gets.</summary>
public sealed class BuildableStudyTests : InputTests
{
    private const string Two = "[site]\ncells = 2\ncompactness = 0\ncount = 2\n";

    public BuildableStudyTests() => Files.Grid("row.asc", "9 2 2 1 1 2 2 9");

    [Fact]
    public async Task SeveralSites_BeatTheShortlist_AndEachHasItsPolygon()
    {
        // The best pair is 1 and 1, and it leaves only 2 and 9.
        Files.Grid("row.asc", "9 2 1 1 1 2 9 9");
        Result result = await Deliver(ReadSite("row.asc", Two));
        JsonNode json = JsonNode.Parse(result.Json.Span);
        Assert.True(Schemas.Accepts("result", json));
        Assert.Equal("[[[0,1],[0,2]],[[0,4],[0,5]]]", json["solutions"][0]["parts"].ToJsonString());
        Says(Summary(result), "objective is 6", "2 sites, sharing no side", "comes to 13. Choosing together gains 7");
        VectorFile sites = VectorFile.Read(Files["out/sites.gpkg"]);
        Assert.Equal(
            ["Polygon 1 1 3", "Polygon 1 2 3"],
            sites.Features.Select(site => $"{site.Shape.GeometryType} {string.Join(' ', site.Values.Skip(1).Take(3))}")
        );
        foreach (string plan in new[] { "result.json", "sites.gpkg", "sites.tif" })
            Assert.Equal(
                (6, 0),
                PlanFile
                    .Evaluate(result.Study, Files[$"out/{plan}"], Warnings.Add)
                    .Select(found => (found.Objective, found.Broken.Count))
                    .Single()
            );
    }

    [Theory]
    [InlineData("min_distance = 90", 8)]
    [InlineData("min_distance = '91 m'", 15)]
    [InlineData("total_cells = 5", 9)]
    [InlineData("total_area = '0.45 ha'", 9)]
    [InlineData("total_cells = 5\nobjective = 'mean'", 1.8)]
    public async Task ADistanceOrATotal_BindsTheSitesTogether(string keys, double objective) =>
        Assert.Equal(
            objective,
            (await Solve(ReadSite("row.asc", $"[site]\ncells = [2, 3]\ncompactness = 0\ncount = 2\n{keys}"))).Objective
        );

    [Theory]
    [InlineData("[[[0,1],[0,2]],[[0,3],[0,4]]]", "Sites 1 and 2 share a side.")]
    [InlineData("[[[0,1],[0,2]],[[0,2],[0,3]]]", "Sites 1 and 2 share 1 cell.")]
    [InlineData("[[[0,1],[0,2]],[[0,4],[0,5]]]", "Sites 1 and 2 are 60 m apart, between cell centres, and min_distance is 90 m.")]
    [InlineData("[[[0,1],[0,2]]]", "It has 1 site, and count is 2. Sites that share a side are one.")]
    [InlineData("[[[0,1],[0,2]],[[0,5]]]", "Site 2: Its size is 1 cell, and must be 2.")]
    public void APlanOfSeveralSites_IsToldWhatItBreaks(string parts, string fault) =>
        Assert.Equal(
            [fault],
            PlanFile
                .Evaluate(ReadSite("row.asc", Two + "min_distance = 90"), Files.Write("plan.json", $"{{\"parts\": {parts}}}"), Warnings.Add)
                .Single()
                .Broken
        );

    [Theory]
    [InlineData("1 1 0|1 1 1|0 1 1", "It has a neck that a square cannot slide through, and min_width is 60 m (2 cells).")]
    [InlineData("1 1 1|1 1 1|0 1 0", "It is too narrow in 1 of its cells, such as row 2, column 1, and min_width is 60 m (2 cells).")]
    [InlineData("1 1 1|1 1 1|0 1 1", "")]
    public void ADrawnSite_IsCheckedForItsWidth(string drawn, string fault)
    {
        Files.Grid("flat.asc", "1 1 1", "1 1 1", "1 1 1");
        IStudy study = ReadSite("flat.asc", "[site]\ncells = [4, 9]\ncompactness = 0\nmin_width = '31 m'");
        Assert.Equal(
            fault,
            string.Concat(PlanFile.Evaluate(study, Files.Grid("plan.asc", drawn.Split('|')), Warnings.Add).Single().Broken)
        );
    }

    [Theory]
    [InlineData("cells = 4\ncompactness = 0", "compactness: at 0 the site may sprawl")]
    [InlineData("cells = 2\ncompactness = 9\ncount = 2", "count: the sites may crowd")]
    [InlineData("cells = [1, 3]\ncompactness = 9\ncount = 2\ntotal_cells = 4", "the sites' total size: every way")]
    [InlineData("cells = 4\ncompactness = 9", "")]
    public async Task ALongSearch_NamesTheKeyThatMakesItSo_IfOneDoes(string keys, string named)
    {
        Result brief = await Solve(ReadSite("row.asc", $"[site]\n{keys}"));
        var lengthy = new Result(brief.Study, brief.Outcome with { Tally = new(1, 0, 0, 60_000_000_000) }, brief.History, brief.Elapsed);
        Assert.DoesNotContain("What makes this search long", Summary(brief));
        Assert.Equal(named != "", Summary(lengthy).Contains($"What makes this search long is {named}"));
    }

    [Fact]
    public async Task WhereOnlyMovedWeightsMeetTheCutoff_ThereAreNoRanges()
    {
        Files.Grid("a.asc", "10 20 0 50");
        Files.Grid("b.asc", "10 1 22 50");
        Answer answer = await Problem
            .Parse(
                "model = 'site'\nsite = { cells = 1, cutoff = 19 }\nsensitivity = { share = '20%', ranges = true }\nfactor = [{ raster = 'a.asc' }, { raster = 'b.asc' }]",
                Files.Root
            )
            .SolveAsync();
        Assert.Equal((true, 0), (answer.IsComplete, answer.WeightRanges.Count));
        Says(answer.Summary, "no site meets the cutoff at the weights as given");
    }

    [Fact]
    public async Task WhereNoSiteIsWideEnough_TheWidestIsNamed()
    {
        Files.Grid("land.asc", "1 1 1 1 1 1 1 1", "1 1 1 1 1 1 1 1", "1 1 9 1 1 9 1 1");
        Result result = await Solve(
            Read("model = 'site'\n[site]\ncells = 16\ncompactness = 1\nmin_width = '90 m'\n[[factor]]\nraster = 'land.asc'\nmax_value = 5")
        );
        Says(result.Verdict(), "Proved impossible", "is 90 m (3 cells) wide. The widest possible is 60 m (2 cells)");
    }

    // Sites that are 5 wide have 25, 30, 35, 36 or at least 40 cells.
    [Theory]
    [InlineData("58", "none of them add up to the total")]
    [InlineData("[58, 60]", "the objective is 60")]
    [InlineData("61", "the objective is 61")]
    public async Task ATotal_IsMadeOfSizesThatTheWidthAllows(string total, string said)
    {
        Files.Grid("land.asc", [.. Enumerable.Repeat(string.Join(' ', Enumerable.Repeat(1, 14)), 7)]);
        string keys = $"[site]\ncells = [20, 40]\ncompactness = 0\ncount = 2\nmin_width = '5 cells'\ntotal_cells = {total}\n";
        Says((await Solve(ReadSite("land.asc", keys))).Verdict(), said);
    }

    // The west costs 2a + 8b and the east 6a + 2b, so they tie at a = 1.5b.
    [Theory]
    [InlineData("min", 1)]
    [InlineData("max", -1)]
    public async Task WeightRanges_AreThoseWorkedOutByHand(string goal, int sign)
    {
        Files.Grid("a.asc", "2 50 6");
        Files.Grid("b.asc", "8 50 2");
        Answer answer = await Problem
            .Parse(
                $"model = 'site'\ngoal = '{goal}'\nsite.cells = 1\nsensitivity.ranges = true\nfactor = [{{ raster = 'a.asc', weight = {2 * sign} }}, {{ raster = 'b.asc', weight = {sign} }}]",
                Files.Root
            )
            .SolveAsync();
        (WeightRange a, WeightRange b) = (answer.WeightRanges["a"], answer.WeightRanges["b"]);
        Assert.Equal<double[]>(
            sign > 0 ? [1.5, double.PositiveInfinity, 0, 4 / 3.0] : new[] { double.NegativeInfinity, -1.5, -4 / 3.0, 0 },
            [a.Low, a.High, b.Low, b.High]
        );
        SiteSolution rival = sign > 0 ? a.Below : a.Above;
        Assert.Equal(((0, 2), 14.0 * sign), (rival.Cells.Single(), rival.Objective));
        Assert.Equal((0, double.PositiveInfinity), (answer.WeightRanges["compactness"].Low, answer.WeightRanges["compactness"].High));
        Assert.True(Schemas.Accepts("result", JsonNode.Parse(answer.Json)));
        Says(answer.Summary, "The site stays best while one weight moves", "rival A, another place");
    }

    [Theory]
    [InlineData("compactness = 150", "")]
    [InlineData("compactness = 150\nmin_width = '240 m'\nobjective = 'mean'", "share = '10%'")]
    public async Task JustInsideARange_AFreshSolveAgrees_AndJustOutsideItDoesBetter(string keys, string more)
    {
        string[] names = ["slope", "road", "soil", "compactness"];
        double[] given = [2, 1, 1.5, 150];
        string Text(double[] weights) =>
            File.ReadAllText(Tools.Example("landfill"))
                .Replace("area = \"20 ha\"", "cells = [90, 100]")
                .Replace("weight = 2", $"weight = {weights[0]:R} ")
                .Replace("weight = 1.5\n", $"weight = {weights[2]:R}\n")
                .Replace("[3000, 100]]", $"[3000, 100]]\nweight = {weights[1]:R}")
                .Replace("compactness = 150", keys.Replace("150", $"{weights[3]:R}"));
        Task<Answer> Fresh(string text) => Problem.Parse(text, Path.GetDirectoryName(Tools.Example("landfill"))).SolveAsync();
        Answer answer = await Fresh($"{Text(given)}\n[sensitivity]\nranges = true\n{more}");
        SiteSolution ours = answer.Sites[0];
        double Worth(SiteSolution site, double[] weights) =>
            (names[..^1].Select((name, at) => weights[at] * site.Factors[name]).Sum() + (weights[^1] * site.HalfPerimeter))
            / (more == "" ? 1 : site.Cells.Count);
        int ends = 0;
        foreach ((int moved, WeightRange range) in names.Select(name => answer.WeightRanges[name]).Index())
        {
            foreach (
                (double end, SiteSolution rival, int outward) in new[] { (range.Low, range.Below, -1), (range.High, range.Above, 1) }.Where(
                    each => each.Item2 is not null
                )
            )
            {
                double[] At(double shift) => [.. given.Select((weight, at) => at == moved ? end + (outward * shift) : weight)];
                double hair = 0.01 * Math.Min(end, Math.Min(range.High - range.Low, given[moved]));
                Assert.Equal(Worth(ours, At(-hair)), (await Fresh(Text(At(-hair)))).Objective.Value, 1e-7 * ours.Objective);
                Assert.InRange((await Fresh(Text(At(hair)))).Objective.Value, 0, Worth(ours, At(hair)) - (1e-11 * ours.Objective));
                Assert.Equal(Worth(ours, At(0)), Worth(rival, At(0)), 1e-9 * ours.Objective);
                ends++;
            }
        }

        Assert.InRange(ends, 4, 8);
    }

    [Theory]
    [InlineData("count = 2\n[results]\nnoninferior = true", "count", "compares single sites")]
    [InlineData("objective = 'mean'\n[results]\nnoninferior = true", "objective", "has no objective")]
    [InlineData("count = 2\n[two_stage]\nblock = 2\nmax_blocks = 2", "count", "for one site")]
    [InlineData("min_distance = 50", "min_distance", "count is not given")]
    [InlineData("count = 2\ntotal_cells = 5", "total_cells", "2 sites of 2 cells make 4")]
    [InlineData("count = 21", "count", "at most 20")]
    [InlineData("[sensitivity]\nranges = true\n[results]\ncount = 2", "sensitivity", "Keep one")]
    public void ACombinationWithNoMeaning_IsRefusedByName(string keys, string key, string cause) =>
        Refused(() => ReadSite("row.asc", $"[site]\ncells = 2\n{keys}"), key, cause);

    [Fact]
    public async Task AShortlistOfPlans_KeepsEachClearOfThoseBefore()
    {
        Result result = await Deliver(ReadSite("row.asc", "[site]\ncells = 1\ncount = 2\n[results]\ncount = 2"));
        Says(Summary(result), "each of these 2 plans is the best", "The first plan:");
        Assert.Equal([3, 3], result.Outcome.Answer.Solutions.Select(plan => plan.Objective));
        Assert.Equal(4, VectorFile.Read(Files["out/sites.gpkg"]).Features.Length);
    }

    private static string Summary(Result result) => string.Join('\n', result.Summary());
}

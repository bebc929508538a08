using System.Text.Json.Nodes;
using Siting.Studies.Layers;
using Siting.Tests.Support;

namespace Siting.Tests.EndToEnd.Models.Site;

/// <summary>On a made-up area of 518 cells, with the paper's extra row and column.</summary>
public sealed class KaoTests : IDisposable
{
    private const string Options =
        "# a comment\nAREAmin 12\nAREAmax=12;\nw0 = 100; # shape\nw1=1; w2=0; w3=0;\nU0 = 10\ncurrBestObj = 800;\nalternative = false;\ncheckNoninferior=false;\ncheckHcon=3;\nmaxCornerGrids=3;\n";
    private static readonly int[][] Table2 =
    [
        [100, 1, 0, 0],
        [100, 0, 1, 0],
        [100, 0, 0, 1],
        [10, 10, 10, 0],
        [10, 10, 0, 10],
        [10, 0, 10, 10],
        [50, 10, 10, 10],
    ];
    private readonly Scratch files = new();
    private readonly string[] layers;

    public KaoTests()
    {
        var random = new Random(3);
        int[] open =
        [
            .. Enumerable
                .Range(0, 28 * 28)
                .Where(cell => cell > 28 && cell % 28 > 0)
                .OrderBy(cell => double.Hypot((cell / 28) - 14, (cell % 28) - 14.2))
                .Take(518),
        ];
        string Write(string name, Func<int, int> value) =>
            files.Write(
                name,
                string.Join(
                    '\n',
                    Enumerable
                        .Range(0, 28 * 28)
                        .Select(cell => open.Contains(cell) ? value(cell) : 0)
                        .Chunk(28)
                        .Select(row => string.Join(' ', row))
                )
            );
        layers =
        [
            Write("mask", _ => 1),
            Write("cost", cell => 2 + (((cell / 28 / 5) + (cell % 28 / 6)) % 3)),
            Write("slope", _ => random.Next(1, 10)),
            Write("soil", cell => 1 + (cell % 28 / 7)),
        ];
    }

    [Fact]
    public void TheOptionFile_ListsSeparateTies_AndItsProblemFileGivesTheSame()
    {
        JsonArray sites = Sitecomp(Options, "--json").Json["solutions"].AsArray();
        Assert.InRange(sites.Count, 2, 10);
        Assert.All(sites, site => Assert.Equal((100 * 7) + (12 * 2), (double)site["objective"]));
        Assert.Equal(12 * sites.Count, sites.SelectMany(site => site["cells"].AsArray()).DistinctBy(cell => cell.ToJsonString()).Count());
        Assert.Equal(
            724,
            (double)Running.Siting("solve", files.Write("elsewhere/p.toml", Sitecomp(Options, "--toml").Output), "--json").Json["objective"]
        );
    }

    [Theory]
    [InlineData("maxWidthTolst=6;", 2, "options:12: unknown option \"maxWidthTolst\". Did you mean \"maxWidthTo1st\"?")]
    [InlineData("u1 = low", 2, "options:12: u1 is \"low\"")]
    [InlineData("l1 = 10", 3, "cost below 10 removed 518")]
    [InlineData("L1 = 101", 3, "cutoff, 800")]
    public void AWrongOption_IsNamed(string line, int exitCode, string words)
    {
        Finished run = Sitecomp(Options + line, "--out", files["out"]);
        Assert.Contains(words, run.Errors + run.Output);
        Assert.Equal(exitCode, run.ExitCode);
    }

    [Fact]
    public void ThePapersSevenWeightSets_AsScenarios_EqualSevenSolves()
    {
        string scenarios = string.Concat(
            Table2.Select(
                (set, at) =>
                    $"[[scenario]]\nname = 'Case {at + 1}'\ncompactness = {set[0]}\nweights = {{ cost = {set[1]}, slope = {set[2]}, soil = {set[3]} }}\n"
            )
        );
        JsonArray together = Solve([1, 1, 1, 1], scenarios).Json["solutions"].AsArray();
        Assert.Equal(
            Table2.Select((set, at) => ($"Case {at + 1}", (double)Solve(set, "").Json["objective"])),
            together.Select(site => ((string)site["scenario"], (double)site["objective"]))
        );
    }

    [Fact]
    public void ASensitivityRun_MovesEachWeightBothWays_AndCountsHowOftenEachCellWins()
    {
        JsonArray sites = Solve([50, 10, 10, 0], "[sensitivity]\nshare = '50%'").Json["solutions"].AsArray();
        Assert.Equal(
            ["as given", "cost +50%", "cost -50%", "slope +50%", "slope -50%", "(compactness) +50%", "(compactness) -50%"],
            sites.Select(site => (string)site["scenario"])
        );
        Assert.Equal(7 * 12, Raster.Read(files["out/frequency.tif"]).Values.Where(double.IsFinite).Sum());
        Assert.Equal((double)Solve([50, 10, 5, 0], "").Json["objective"], (double)sites[4]["objective"]);
    }

    public void Dispose() => files.Dispose();

    private Finished Sitecomp(string options, params string[] more) =>
        Running.Siting(["sitecomp", .. layers, "--options", files.Write("options", options), .. more]);

    private Finished Solve(int[] weights, string tables) =>
        Running.Siting(
            "solve",
            files.Write(
                "p.toml",
                $"model = 'site'\nheaderless = true\nmask = 'mask'\n[site]\ncells = 12\ncompactness = {weights[0]}\n"
                    + string.Concat(layers[1..].Select((layer, at) => $"[[factor]]\nraster = '{layer}'\nweight = {weights[at + 1]}\n"))
                    + tables
            ),
            "--json",
            "--out",
            files["out"]
        );
}

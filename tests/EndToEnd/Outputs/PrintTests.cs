using System.Drawing;
using System.Text.Json.Nodes;
using Siting.Tests.Support;

namespace Siting.Tests.EndToEnd.Outputs;

/// <summary>Only the printed pixels and the result's files are looked at. SITING_PRINT_WITH names another build of the program to try.</summary>
public sealed class PrintTests : InputTests
{
    private const string Vermilion = "#d55e00",
        Blue = "#0072b2";

    [SkippableTheory]
    [InlineData("A4", 1280)]
    [InlineData("Letter", 360)]
    public async Task TheSitesOutline_IsPrintedOnItsCells(string format, int window)
    {
        // Without its rules all of the grid is coloured, and so shows where it is on the page.
        string problem = District.Write(Files);
        problem =
            problem[..problem.IndexOf("[[exclude]]", StringComparison.Ordinal)]
            + problem[problem.IndexOf("[site]", StringComparison.Ordinal)..];
        Paper paper = await Print(Files.Write("p.toml", problem), format, window);
        Rectangle grid = paper
            .Patches(seen => Math.Max(seen.R, Math.Max(seen.G, seen.B)) - Math.Min(seen.R, Math.Min(seen.G, seen.B)) > 22)
            .Where(box => box.Width > 300 && box.Height > 30)
            .Aggregate(Rectangle.Union);
        Assert.Equal(40.0 / 30, (double)grid.Width / grid.Height, 0.01);
        bool IsOutlined(double row, double column) =>
            paper.Has(Paper.Like(Vermilion), (grid.Left + (column * grid.Width / 40), grid.Top + (row * grid.Height / 30)), 2);
        Assert.All(
            [(9, 29), (9, 30.5), (9, 32), (10.5, 32), (12, 32), (12, 30.5), (12, 29), (10.5, 29)],
            ((double Row, double Column) at) => Assert.True(IsOutlined(at.Row, at.Column), $"{at}")
        );
        Assert.All([(10.5, 30.5), (8.5, 30.5), (10.5, 32.5)], ((double Row, double Column) at) =>
            Assert.False(IsOutlined(at.Row, at.Column))
        );
        Says(paper.Text, "The site", "Long River", "500 m", "UTM zone 33N", "Proved optimal");
    }

    [SkippableFact]
    public async Task AWarning_IsAnnouncedOnTheFirstPage_AndNamesNoFolder()
    {
        Files.Grid("a.asc", "1 2 3", "4 5 6");
        const string Plain = "model = 'site'\nsite.cells = 2\nfactor = [{ raster = 'a.asc' }]\n";
        Assert.DoesNotContain("warning", (await Print(Files.Write("p.toml", Plain), "A4", 1280)).Text);
        Paper paper = await Print(Files.Write("p.toml", $"{Plain}layers.'<b>idle'.raster = 'a.asc'"), "A4", 1280);
        Says(paper.Text.ReplaceLineEndings(" "), "Proved optimal", "drew 1 warning");
        string whole = Tools.Run("pdftotext", Files["out/report.html.pdf"], "-").Output;
        Assert.Matches(@"Warnings\s+p\.toml:4: .*<b>idle", whole);
    }

    [SkippableFact]
    public async Task TheFacilities_ArePrintedAtTheirPlaces()
    {
        Paper paper = await Print(Tools.Example("clinics"), "Letter", 1280);
        (string[] Row, (double X, double Y) At)[] facilities = Places(Files["out/facilities.csv"]);
        var onPaper = Fit(paper, Blue, [.. facilities.Where(each => each.Row[3..5] is ["1", "0"]).Select(each => each.At)]);
        Assert.All(facilities.Where(each => each.Row[3..5] is ["2", "0"]), hospital =>
            Assert.True(paper.Has(Paper.Like("#111111"), onPaper(hospital.At), 1))
        );
        bool[] leftOut =
        [
            .. Places(Files["out/demand.csv"])
                .Where(each => each.Row[4] == "0")
                .Select(each => paper.Has(Paper.Like(Vermilion), onPaper(each.At), 3)),
        ];

        // Labels hide a few.
        Assert.InRange(leftOut.Count(isThere => isThere), 0.8 * leftOut.Length, leftOut.Length);
        Assert.All(facilities, each =>
            Assert.Contains($"\n{each.Row[0]}", $"\n{paper.Text.Split("Who is covered")[1].Replace(' ', '\n')}")
        );
    }

    [SkippableFact]
    public async Task TheHauls_ArePrintedFromEachTownToItsSite()
    {
        Files.Write(
            "towns.csv",
            "id,x,y,residents,waste\nA,0,0,5,1\nB,3000,9000,5,1\nC,20000,1000,5,1\nD,16000,12000,5,1\nE,9000,14000,5,1"
        );
        Files.Write("sites.csv", "id,x,y,fixed_cost\nP,4000,3000,1\nQ,17000,5000,1\nR,12000,11000,1\nS,10000,0,1000000");
        Paper paper = await Print(
            Files.Write(
                "p.toml",
                "model = 'undesirable'\nusers = 'towns.csv'\ncandidates = 'sites.csv'\ntransport_cost = 1\nimpact_radius = 4500"
            ),
            "A4",
            1280
        );
        var places = Places(Files["towns.csv"]).Concat(Places(Files["sites.csv"])).ToDictionary(each => each.Row[0], each => each.At);
        JsonNode plan = JsonNode.Parse(File.ReadAllText(Files["out/result.json"]))["solutions"][0];
        string[] open = [.. plan["open"].AsArray().Select(id => (string)id)];
        var onPaper = Fit(paper, Vermilion, [.. open.Select(id => places[id])]);
        bool IsDrawn(string town, string site) =>
            Array.TrueForAll([0.2, 0.35, 0.5], share =>
                paper.Has(
                    seen => seen.B - seen.R > 60,
                    onPaper((double.Lerp(places[town].X, places[site].X, share), double.Lerp(places[town].Y, places[site].Y, share))),
                    5
                )
            );
        foreach ((string town, JsonNode site) in plan["assignment"].AsObject())
            Assert.Equal([(string)site], open.Where(each => IsDrawn(town, each)));
    }

    private static (string[] Row, (double X, double Y) At)[] Places(string table) =>
        [
            .. File.ReadLines(table)
                .Skip(1)
                .Select(line => line.Split(','))
                .Select(row => (row, (double.Parse(row[1]), double.Parse(row[2])))),
        ];

    /// <summary>The map, with north up and one scale, on which symbols of a colour lie at all of some places.</summary>
    private static Func<(double X, double Y), (double X, double Y)> Fit(Paper paper, string colour, (double X, double Y)[] places)
    {
        (double X, double Y)[] symbols =
        [
            .. paper
                .Patches(Paper.Like(colour))
                .Where(box => box is { Width: > 12 and < 50, Height: > 12 and < 50 })
                .Select(box => (box.X + (box.Width / 2.0), box.Y + (box.Height / 2.0))),
        ];
        ((double X, double Y) west, (double X, double Y) east) = (places.Min(), places.Max());
        var maps =
            from one in symbols
            from other in symbols
            let scale = (other.X - one.X) / (east.X - west.X)
            where other.X - one.X > 200
            select (Func<(double X, double Y), (double X, double Y)>)(
                at => (one.X + (scale * (at.X - west.X)), one.Y - (scale * (at.Y - west.Y)))
            );
        return Assert.Single(maps, map =>
            places.Select(map).All(at => symbols.Any(symbol => double.Hypot(symbol.X - at.X, symbol.Y - at.Y) < 4))
        );
    }

    private Task<Paper> Print(string problem, string format, int window)
    {
        string program = Environment.GetEnvironmentVariable("SITING_PRINT_WITH") ?? Running.SitingPath;
        Assert.Equal(0, Running.ToEnd(program, "solve", problem, "--out", Files["out"]).ExitCode);
        return Paper.PrintAsync(Files["out/report.html"], format, window);
    }
}

using NetTopologySuite.Geometries;
using Siting.Geo;
using Siting.Studies.Problems;
using Siting.Studies.Report;
using Siting.Studies.Report.Maps;
using Siting.Studies.Results;
using Siting.Studies.Site;
using Siting.Studies.Undesirable;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Outputs;

public sealed class ReportTests : InputTests
{
    private const string Utm = "EPSG:32633";

    [Fact]
    public async Task TheFirstPage_PlacesTheSiteByItsOwnLayers_AndGivesTheirUnits()
    {
        Result result = await Solve(Read(District.Write(Files)));
        Brief brief = result.Shown.Report.Brief();
        Says(brief.Question, "9 ha", "within 600 m of village; within 100 m of river");

        // The site is rows 9 to 11 and columns 29 to 31. Its corner is 18.5 cells east and 8.5 north of the village.
        Says(brief.Where, "In the east", $"2 km north-east of {District.Village}", "1.3 km from Long River", "46.9711° N, 15.0401° E");
        Says(brief.Why, "gains on price (11.3, against ", "loses on river (1,450 m away");
        Assert.Equal(["river", "1,450 m away", "1,350 to 1,550 m"], Row(result, "Why this site", "river")[..3]);
        Assert.Empty(Warnings);
    }

    [Fact]
    public async Task TheRules_AreCountedInOrder_AndAlone()
    {
        Result result = await Solve(Read(District.Write(Files)));
        bool[] Closes(Func<int, int, bool> rule) => [.. Enumerable.Range(0, 1200).Select(cell => rule(cell / 40, cell % 40))];
        bool[] village = Closes((row, column) => double.Hypot(row - 20, column - 10) <= 6),
            river = Closes((row, _) => row is 24 or 25);
        string Count(Func<bool, bool, bool> counts) => $"{village.Zip(river, counts).Count(each => each)}";
        Assert.Equal(
            [Count((near, _) => near), Count((near, wet) => near && !wet)],
            Row(result, "What each rule removed", "Within 600")[1..3]
        );
        Assert.Equal([Count((near, wet) => wet && !near), "1,350 to 1,550 m"], Row(result, "What each rule removed", "Within 100")[2..]);
    }

    [Fact]
    public async Task AnAlternative_WinsAndLosesWhatItsTotalsSay()
    {
        Result result = await Solve(Read(District.Write(Files, "[results]\ncount = 2\noverlap = true")));

        // One row to the south: three cells are 1 dearer, and nine are 100 m nearer the river, at 0.01 for each.
        Says(
            Row(result, "What the alternatives", "Site 2")[1],
            "66.7% is in site 1 too",
            "wins 0.09 on river (1,350 m away, against 1,450 m away)",
            "loses 3 on price (11.7, against 11.3)",
            "2.91 worse"
        );
    }

    [Fact]
    public async Task ANoninferiorSite_WinsByItsFactorsOwnGoal()
    {
        Files.Grid("view.asc", "1 9");
        Result result = await Solve(
            ReadSite(
                Files.Grid("price.asc", "1 2"),
                "site.cells = 1\nresults.noninferior = true\n[[factor]]\nraster = 'view.asc'\ngoal = 'max'"
            )
        );
        Says(Row(result, "What the alternatives", "Site 2")[1], "wins 8 on view", "loses 1 on price");
    }

    [Theory]
    [InlineData("min_value = 0.03", "a score for river below 0.03", "lowest.")]
    [InlineData("[two_stage]\nblock = 3\nmax_blocks = 4", "Ruled out", "lowest of those found.")]
    public async Task TheFirstPage_ClaimsNoMoreThanHolds(string keys, string asked, string why)
    {
        Brief brief = (await Solve(Read(District.Write(Files, keys)))).Shown.Report.Brief();
        Says(brief.Question, asked);
        Says(brief.Why, why);
    }

    [Fact]
    public async Task TheQuestionOfAFront_HasAllItsRules() =>
        Says(
            (await Solve(ProblemFile.Read(Tools.Example("region")))).Shown.Report.Brief().Question,
            "Kingsmoor pit must stay open",
            "capacity",
            "longer than 60 km",
            "at least 12 km apart"
        );

    [Fact]
    public async Task Parcels_AreListedWithTheHectaresThatTheSiteTakes()
    {
        District.Features(
            Files,
            "cadastre.geojson",
            Utm,
            ("=7/1", "Polygon", District.Box(0, 20, 10.5, 30)),
            ("split", "Polygon", District.Box(9, 31, 10, 33)),
            ("split", "Polygon", District.Box(11, 31.5, 13, 32)),
            ("beside", "Polygon", District.Box(12, 29, 14, 31))
        );
        Result result = await Deliver(Read(District.Write(Files, "[report]\nparcels = { vector = 'cadastre.geojson', id = 'name' }")));
        Assert.Equal(["rank,id,area_ha,parcel_area_ha", "1,'=7/1,1.5,105", "1,split,1.5,3"], File.ReadAllLines(Files["out/parcels.csv"]));
        Says(result.Shown.Report.Chapters().First().Lines[0].Text, "touches 2 parcels", "6 ha of it lie in no parcel");
    }

    [Fact]
    public async Task OnAStretchedMap_ParcelsAddUpToTheSitesTrueArea()
    {
        District.Features(Files, "cadastre.geojson", "EPSG:3857", ("a", "Polygon", District.Box(0, 0, 30, 40)));
        Result result = await Solve(
            Read(District.Write(Files, "[report]\nparcels = { vector = 'cadastre.geojson', id = 'name' }", "EPSG:3857"))
        );
        var study = (SiteStudy)result.Study;
        double cosine = 1 / Math.Cosh((District.North - 1050) / 6_378_137);
        Assert.Equal(9 * cosine * cosine, study.Context.Parcels.Under(study, study.Sites(result.Outcome)[0].Cells).Single().Hectares, 0.02);
    }

    [Theory]
    [InlineData("titel = 'x'", "Did you mean \"title\"")]
    [InlineData("context = [{ vector = 'villages.geojson', label = 'nom' }]", "has no field \"nom\"")]
    [InlineData("context = [{ label = 'name' }]", "vector is missing")]
    [InlineData("context = [{ vector = 'price.tif' }]", "is a raster")]
    [InlineData("context = [{ vector = 'villages.geojson', colour = 'red;x' }]", "#0072b2")]
    [InlineData("background = { tiles = 'https://a.example;script-src/{z}/{x}/{y}' }", "a web address")]
    [InlineData("parcels = { vector = 'rivers.geojson', id = 'name' }", "has no polygon on the grid")]
    [InlineData("parcels = { vector = 'rivers.geojson' }", "id is missing")]
    public void AMistakeInTheReport_IsFoundBeforeTheSearch(string keys, string message) =>
        Refused(() => Read(District.Write(Files, $"[report]\n{keys}")), "p.toml:21", message);

    [Fact]
    public void TheReport_NeverChangesTheProblem_AndSaysWhatItCannotShow()
    {
        District.Features(Files, "far.geojson", Utm, ("x", "Point", District.At(900, 900)));
        IStudy plain = Read(District.Write(Files)),
            shown = Read(District.Write(Files, "[report]\ntitle = 'T'\ncontext = [{ vector = 'far.geojson' }]"));
        Assert.Equal(plain.Problem.Encode(), shown.Problem.Encode());
        Assert.Empty(((SiteStudy)shown).Context.Backdrop.Context);
        Warned("far.geojson has nothing near the study");
    }

    [Theory]
    [InlineData("landfill")]
    [InlineData("clinics")]
    [InlineData("roads")]
    [InlineData("libraries")]
    [InlineData("six-towns")]
    public async Task AStoredJob_GivesTheSameReport(string example)
    {
        Result result = await Solve(ProblemFile.Read(Tools.Example(example)));
        IStudy restored = ModelCatalog.BuiltIn.Restore(
            result.Study.Problem.Model.Name,
            result.Study.Problem.Encode(),
            result.Study.EncodeContext()
        );
        Assert.Equal(ReportPage.Render(result), ReportPage.Render(new Result(restored, result.Outcome, result.History, result.Elapsed)));
    }

    // Krovak's axes point south and west, and South Africa's west and south. A degree of longitude is short at 60 degrees.
    [Theory]
    [InlineData("EPSG:2065", 15, 50)]
    [InlineData("EPSG:2053", 29.5, -26)]
    [InlineData("EPSG:4326", 10, 60)]
    [InlineData("ESRI:54008", 100, 45)]
    [InlineData("EPSG:3031", 120, -75)]
    public void OnThePlane_NorthIsWhereTheArrowPoints_AndAKilometreIsOne(string code, double lon, double lat)
    {
        Crs crs = Crs.FromCode(code);
        (double x, double y) = crs.System.FromGlobe(lon, lat);
        double reach = 50 * crs.System.HundredMetres;
        var plane = new Plane(crs, new Envelope(x - reach, x + reach, y - reach, y + reach), null, null);
        Coordinate Away(double east, double north) =>
            crs.System.FromGlobe(lon + (east / 111.4 / Math.Cos(double.DegreesToRadians(lat))), lat + (north / 111.2)) is var at
                ? plane.At(at.X, at.Y)
                : null;
        (double sine, double cosine) = Math.SinCos(double.DegreesToRadians(plane.Frame.North.Value));
        Assert.InRange(plane.Frame.North.Value, -45, 45);
        Assert.InRange(Away(0, 1).Distance(new(1000 * sine, 1000 * cosine)), 0, 6);
        Assert.InRange(Away(1, 0).Distance(new(1000 * cosine, -1000 * sine)), 0, 6);
    }

    [Theory]
    [InlineData("", "C")]
    [InlineData("impact_distance = 'straight'", "B")]
    public void TheTownsAffected_AreThoseThatTheImpactCounts(string keys, string affected)
    {
        Files.Write("towns.csv", "id,x,y,residents,waste\nB,100,0,7,1\nC,900,0,30,1");
        Files.Write("sites.csv", "id,x,y,fixed_cost\nA,0,0,1");
        Files.Write("trips.csv", "from,to,distance\nB,A,800\nC,A,200");
        var study = (UndesirableStudy)Read(
            $"model = 'undesirable'\nusers = 'towns.csv'\ncandidates = 'sites.csv'\ndistances = 'trips.csv'\ntransport_cost = 1\nimpact_radius = 500\n{keys}"
        );
        int town = Assert.Single(study.Neighbours(0));
        Assert.Equal((affected, study.Undesirable.Candidates[0].Impact), (study.Users.Ids[town], study.Context.Residents[town]));
        Assert.Equal(keys == "" ? null : 500, study.CircleRadius);
    }

    [Fact]
    public async Task ACoverReport_TellsBeforeFromAfter_AndWhyAPlaceIsLeftOut()
    {
        Files.Write("towns.csv", "id,x,y,weight\nOld,0,0,5\nBig,50,0,40\nSmall,100,90,8\nFar,0,100,3");
        Files.Write("plots.csv", "id,x,y,existing\nOld,0,0,1\nBig,50,0,0\nSmall,100,90,0");
        Result result = await Solve(ReadCover("towns.csv", "candidates = 'plots.csv'\nreport.levels = ['library']", radius: 10));
        Says(
            result.Shown.Report.Brief().Answer,
            "45 (80.4%) of a demand of 56",
            "alone cover 5 (8.9%)",
            "leaves out 11 (19.6%), at 2 places"
        );
        Assert.Equal("Library at Big.", result.Shown.Report.Brief().Where);
        Assert.Equal(["5", "45", "40"], Row(result, "Before and after", "Demand covered")[1..]);
        Assert.Equal(["north-east", "library too far", "library at Big, 102.96"], Row(result, "Who is left out", "Small")[2..]);
        Assert.Equal(["north-west", "no candidate in reach"], Row(result, "Who is left out", "Far")[2..4]);
    }

    [Fact]
    public async Task AProject_FollowsAFileThatHadToGoBeside_AndKeepsTheUsersChanges()
    {
        IStudy study = Read(District.Write(Files));
        await Deliver(study);
        Files.Write("out/sites.gpkg-wal", "");
        await Deliver(study);
        Assert.Contains("<datasource>./sites-2.gpkg|", File.ReadAllText(Files["out/project.qgs"]));

        Files.Write("out/project.qgs", "mine");
        await Deliver(study);
        Assert.Equal("mine", File.ReadAllText(Files["out/project.qgs"]));
        Assert.Contains(Warnings, warning => warning.Contains("holds changes of yours") && warning.Contains("project-2.qgs"));
    }

    private static string[] Row(Result result, string chapter, string start) =>
        [
            .. result
                .Shown.Report.Chapters()
                .Single(each => each.Heading.StartsWith(chapter, StringComparison.Ordinal))
                .Lines.Single(line => line.Cells is [var first, ..] && first.StartsWith(start, StringComparison.Ordinal))
                .Cells.Select(cell => cell.Trim()),
        ];
}

using System.Text.Json.Nodes;
using Siting.Library;
using Siting.Studies.Plans;
using Siting.Studies.Problems;
using Siting.Studies.Site;
using Siting.Studies.Site.Exploring;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Formats;

/// <summary>Keys and columns that are each right, and together would be passed over or mean something else.</summary>
public sealed class CombinedKeyTests : InputTests
{
    private const string Site = "model = 'site'\nsite.cells = 2\n",
        Factor = "\n[[factor]]\nraster = 'land.asc'\n",
        Cover = "model = 'cover'\ndemand = 'towns.csv'\ncandidates = 'sites.csv'\nlevel1 = { count = 1, radius = 5 }\n",
        Access = "model = 'access'\ndemand = 'towns.csv'\ncandidates = 'sites.csv'\n",
        Waste = "model = 'undesirable'\nusers = 'towns.csv'\ncandidates = 'sites.csv'\n";

    public CombinedKeyTests()
    {
        Files.Grid("land.asc", "5 5 5 5 5 5", "5 5 5 5 5 5", "5 5 5 5 5 1");
        Files.Grid("gate.asc", "1 0 0 0 0 0", "0 0 0 0 0 0", "0 0 0 0 0 0");
        Files.Grid("west.asc", "1 0 0", "0 0 0", "0 0 0");
        Files.Write(
            "zones.geojson",
            """
            {"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"class": null},
              "geometry": {"type": "Polygon", "coordinates": [[[1000, 2000], [1030, 2000], [1030, 2030], [1000, 2030], [1000, 2000]]]}}]}
            """
        );
        Files.Write("towns.csv", "id,x,y,weight,over 65,has clinic,waste\n1,0,0,10,1,1,40\n2,4,0,20,2,0,40");
        Files.Write("sites.csv", "id,x,y,fixed_cost\n1,1,0,5\n2,3,0,5");
        Files.Write("trips.csv", "from,1,2\n1,14,3\n2,3,14");
    }

    [Theory]
    [InlineData(Site + Factor + "goal = 'max'", "goal counts only with noninferior")]
    [InlineData(Site + "results.noninferior = true" + Factor + "weight = -1", "Give it goal = \"max\"")]
    [InlineData(Site + "results.ties = true" + Factor, "ties does nothing without count")]
    [InlineData(Site + "site.min_width = 3" + Factor, "write \"3 cells\"")]
    [InlineData(Site + "grid = { raster = 'land.asc', where = { a = 1 } }" + Factor, "where does nothing without boundary")]
    [InlineData(
        Site + "site.must_include = 'gate.asc'\ngrid = { raster = 'land.asc', cell_size = 90 }" + Factor + "resample = 'average'",
        "1 of its 1 marked cells"
    )]
    [InlineData(
        Site + "layers.a.aspect_of = 'land.asc'\nexclude = [{ layer = 'a', below = 45 }]" + Factor,
        "flat ground has the aspect -1"
    )]
    [InlineData(Site + "layers.a.distance_to = 'west.asc'\nexclude = [{ layer = 'a', below = 5 }]" + Factor, "leaves out 50")]
    [InlineData(
        Site + "layers.a = { vector = 'zones.geojson', attribute = 'class' }\nexclude = [{ layer = 'a', in = [1] }]" + Factor,
        "class is empty for 1"
    )]
    [InlineData(
        Site + "layers.a = { vector = 'zones.geojson', table = 'x' }\nexclude = [{ layer = 'a', in = [1] }]" + Factor,
        "table does nothing"
    )]
    [InlineData(Cover + "columns.weight = 'over 56'", "the one headed weight is used")]
    [InlineData(Cover + "columns.existing = 'has clinic'", "sites.csv:1: there is no column \"has clinic\"")]
    [InlineData(Access + "count = 1\ncurve = true\nmust_open = ['1']", "there is no curve")]
    [InlineData(Waste + "transport_cost = 1\ncandidate_distances = 'trips.csv'", "candidate_distances is not used")]
    [InlineData(Waste + "assignment_costs = 'trips.csv'\ndistances = 'trips.csv'", " distances is not used")]
    [InlineData(
        Waste + "transport_cost = 1\ndistances = 'trips.csv'\nmin_separation = 1\nimpact_distance = 'table'",
        "\"1\" is 14 from itself"
    )]
    public void AKeyThatWouldBePassedOver_DrawsAWarning(string problem, string warning)
    {
        Read(problem);
        Assert.Contains(Warnings, said => said.Contains(warning));
    }

    [Theory]
    [InlineData(Cover)]
    [InlineData(Access + "count = 1\n")]
    [InlineData(Waste + "transport_cost = 1\n")]
    public void AnExistingFacility_CannotBeBarred(string problem)
    {
        Files.Write("sites.csv", "id,x,y,fixed_cost,existing\nA,1,0,5,1\nB,3,0,5,0");
        Refused(() => Read($"{problem}barred = ['A']"), "\"A\" exists");
    }

    [Theory]
    [InlineData(Access + "curve = true", "count is missing")]
    [InlineData(Site + "site.-min_width = 60" + Factor, "a line to delete")]
    [InlineData(Site + "+site.min_width = 60" + Factor, "starts with +")]
    [InlineData("model = 'cover'\ndemand = 'towns.csv'\n[level1]\nradius = 5\ntarget = '90%'", "target")]
    public void ASlip_GetsOneCure(string problem, string said) =>
        Assert.Contains(
            said,
            Assert.Single(Assert.Throws<BadInputException>(() => Problem.Parse(problem, Files.Root)).Mistakes).ToString()
        );

    [Fact]
    public async Task ASizeThatNoWideSiteHas_IsNamedAsTheCause() =>
        Says(
            (await Solve(Read($"model = 'site'\nsite = {{ cells = 5, min_width = 60, compactness = 1 }}{Factor}"))).Verdict(),
            "such as 6 cells"
        );

    // A square of 4 by 4 is three cells wide, but this land has only three rows.
    [Fact]
    public async Task ASizeThatAWideSiteHasElsewhere_LeavesTheLandAsTheCause() =>
        Says(
            (await Solve(Read($"model = 'site'\nsite = {{ cells = 16, min_width = 90, compactness = 1 }}{Factor}"))).Verdict(),
            "Lower min_width to that, or open more land"
        );

    [Fact]
    public void ALayerWhoseRuleIsSwitchedOff_DrawsNoWarning()
    {
        Read($"{Site}layers.a.raster = 'gate.asc'{Factor}# off: [[exclude]]\n# off: layer = 'a'\n# off: above = 0");
        Assert.Empty(Warnings);
    }

    [Fact]
    public void AStoredJob_KeepsItsWarnings()
    {
        IStudy study = Read($"{Site}layers.a.raster = 'gate.asc'{Factor}");
        IStudy stored = ModelCatalog.BuiltIn.Restore(study.Problem, study.EncodeContext());
        Says(Assert.Single(stored.Provenance.Warnings), "uses the layer \"a\"");
    }

    [Fact]
    public async Task BarredSites_LendNoCapacity()
    {
        Files.Write("sites.csv", "id,x,y,fixed_cost,capacity\nA,1,0,5,100\nB,3,0,5,50");
        Says(
            (await Problem.Parse($"{Waste}transport_cost = 1\nbarred = ['A']", Files.Root).SolveAsync()).Summary,
            "short by 30",
            "not barred"
        );
    }

    [Fact]
    public void ABareSeparation_InAnotherUnitThanTheRest_DrawsAWarning()
    {
        Files.Write("towns.csv", "id,x,y,residents,waste\nT,2000000,700000,1,1");
        Files.Write("sites.csv", "id,lon,lat,fixed_cost\nA,-79,35.67,5\nB,-79,35.68,5");
        Read($"{Waste}epsg = 2264\ntransport_cost = 1\nmin_separation = 500");
        Warned("min_separation is 500 m", "us-ft");
    }

    [Fact]
    public async Task PlacesInDegreesWithNoSystem_AreNotOnePlace_OnATableOfLinks()
    {
        Files.Write("towns.csv", "id,x,y\nA,23.7271,37.9838\nB,23.7274,37.9841");
        Files.Write("links.csv", "from,to,minutes\nA,B,12");
        Assert.Equal(
            1,
            (
                await Solve(
                    Read("model = 'cover'\ndemand = 'towns.csv'\nnetwork.roads = 'links.csv'\nlevel1 = { count = 1, radius = '5 min' }")
                )
            ).Objective
        );
    }

    [Theory]
    [InlineData(Cover, "id,levl\n1,1", "there is no level column")]
    [InlineData(Waste + "transport_cost = 1", "town,site\n1,2\n2,2", "there is no user column")]
    public void AMisspeltColumnOfAPlan_DrawsAWarning(string problem, string plan, string warning)
    {
        var loaded = Problem.Parse(problem, Files.Root);
        loaded.Evaluate(Files.Write("plan.csv", plan));
        Assert.Contains(warning, loaded.Warnings[^1]);
    }

    [Theory]
    [InlineData(Cover)]
    [InlineData(Access + "count = 1")]
    public void APlansExistingColumn_IsReadAsThatOfTheCandidates(string problem)
    {
        IStudy study = Read(problem);
        Assert.Empty(Assert.Single(PlanFile.Evaluate(study, Files.Write("plan.csv", "id,existing\n1,0.0\n2,yes"), Warnings.Add)).Broken);
        PlanFile.Evaluate(study, Files.Write("plan.csv", "id,existing\n1,n"), Warnings.Add);
        Says(Warnings[^1], "existing is \"n\"", "left out of the plan");
    }

    [Theory]
    [InlineData("31", 2)]
    [InlineData("'31 m'", 2)]
    [InlineData("'3 cells'", 3)]
    public void ABareWidth_IsMetres(string width, int cells) =>
        Assert.Equal(cells, ((SiteStudy)Read($"{Site}site.min_width = {width}{Factor}")).Site.Rules.MinWidth);

    [Fact]
    public void AreasThatAddUp_AreNotRefusedForTheirRounding()
    {
        var study = (SiteStudy)Read(
            $"model = 'site'\nsite = {{ count = 3, area = ['1000 m2', '3000 m2'], total_area = '3000 m2' }}{Factor}"
        );
        Assert.Equal(new(6, 6), study.Site.Several.Total);
    }

    [Theory]
    [InlineData("m s-1")]
    [InlineData("km²")]
    [InlineData("persons per km")]
    public void ASpeedOrADensity_IsNoLength(string unit) => Assert.Null(Siting.Formats.Unit.Within(unit));

    [Fact]
    public async Task TheWorkbenchsRange_OfAWeightOfZero_IsThatOfTheKey()
    {
        const string Maximised = Site + "goal = 'max'" + Factor + "[[factor]]\nraster = 'gate.asc'\nweight = 0\n";
        Files.Grid("land.asc", "1 1 1 1 1 1", "1 1 1 1 1 1", "1 1 1 1 5 6");
        async Task<string> Range(IStudy study) =>
            JsonNode.Parse((await Solve(study)).Json.Span)["weight_ranges"]["gate"]["high"]?.ToString();
        Assert.Equal(
            ("9", "9"),
            (
                await Range(Read($"{Maximised}[sensitivity]\nranges = true")),
                await Range(new SiteExplorer((SiteStudy)Read(Maximised)).Ranged())
            )
        );
    }
}

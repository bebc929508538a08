using Siting.Library;
using Siting.Library.Exploring;
using Siting.Studies.Problems;
using Siting.Tests.Support;
using static Siting.Library.Exploring.WorkbenchCommand;

namespace Siting.Tests.Unit.Library;

public sealed class WorkbenchTests : InputTests, IAsyncLifetime
{
    // The best nine cells of the district, on the plane, whose origin is its middle.
    private static readonly double[][] AroundTheBest =
    [
        [850, 650],
        [1250, 650],
        [1250, 250],
        [850, 250],
    ];
    private Workbench bench;

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync() => await bench.DisposeAsync();

    [Theory]
    [InlineData("district")]
    [InlineData("roads")]
    [InlineData("libraries")]
    [InlineData("six-towns")]
    public async Task AfterAnyChanges_WhatIsShown_IsWhatTheSavedFileGives(string example)
    {
        WorkbenchState state = await Open(example == "district" ? Files.Write("p.toml", District.Write(Files)) : Files.Example(example));
        var random = new Random(1);
        int solved = 0;
        for (int step = 0; step < 14; step++)
        {
            ControlState control = state.Controls[random.Next(state.Controls.Length)];
            double scaled = double.Parse(control.First ?? "1") * (0.6 + (0.6 * random.NextDouble()));
            state = await Do(
                control.CanSwitch && (control.Text is null || random.Next(2) == 0)
                    ? new SwitchRule(control.Id, !control.IsOn)
                    : new SetValue(control.Id, $"{(control.IsWhole ? Math.Ceiling(scaled) : scaled):G2}")
            );
            if (state.Answer.Phase == Phase.Mistake)
            {
                state = await Do(new Undo());
                continue;
            }

            await bench.DoAsync(new Save("variant"));
            Assert.Equal((await Solve(ProblemFile.Read(Files["variant.toml"]))).Objective, state.Answer.Objective);
            solved++;
        }

        Assert.InRange(solved, 8, 14);
    }

    [Theory]
    [InlineData("landfill", "factor.0.weight", "3", "exclude.1.at_most", "250")]
    [InlineData("roads", "level1.count", "3", "level1.radius", "9")]
    [InlineData("six-towns", "transport_cost", "0.0001", "impact_radius", "100")]
    public async Task LayersAndTrips_AreNotPreparedAgain(string example, params string[] changes)
    {
        await Open(Files.Example(example));
        int before = bench.Misses;
        foreach (string[] change in changes.Chunk(2))
            Assert.Equal(Phase.Proved, (await Do(new SetValue(change[0], change[1]))).Answer.Phase);
        Assert.Equal(before, bench.Misses);
    }

    [Fact]
    public async Task DataThatChangesOnTheDisk_IsReadAgain_AndAWarningOutlastsItsLayersPreparation()
    {
        Files.Grid("a.asc", "1 2 9");
        await Open(Files.Write("p.toml", "model = 'site'\nsite.cells = 1\n[[factor]]\nraster = 'a.asc'"));
        Files.Grid("a.asc", "5 4 -32768");
        WorkbenchState state = await Do(new SetValue("site.cells", "2"));
        Assert.Equal(-32764, state.Answer.Objective);
        Assert.Contains("-32768", Assert.Single(state.Answer.Warnings));
        Assert.Equal(state.Answer.Warnings, (await Do(new SetValue("site.cells", "3"))).Answer.Warnings);
    }

    [Fact]
    public async Task ASavedVariant_KeepsCommentsAndOrder_AndOpensWithItsRulesAndShapes()
    {
        string text = District.Write(Files).Replace("cells = 9", "cells = 9   # one farm");
        double? best = (await Open(Files.Write("p.toml", text))).Answer.Objective;
        string[] before = Directory.GetFiles(Files.Root);
        await Do(new SwitchRule("exclude.0.at_most", false), new SetValue("site.cells", "4"));
        WorkbenchState state = await Do(new Decide("keep out", Outline: AroundTheBest));
        Assert.Equal(before, Directory.GetFiles(Files.Root));

        await bench.DoAsync(new Save("v.toml"));
        string shapes = Path.GetFileName(Assert.Single(Directory.GetFiles(Files.Root, "drawn-*")));
        Assert.Equal(
            text.Replace("cells = 9", "cells = 4")
                .Replace(
                    "[[exclude]]\nlayer = 'village'\nat_most = 600",
                    "# off: [[exclude]]\n# off: layer = 'village'\n# off: at_most = 600"
                )
                .Replace("[layers]", $"drawn = \"{shapes}\"\n[layers]"),
            File.ReadAllText(Files["v.toml"])
        );

        await bench.DisposeAsync();
        WorkbenchState reopened = await Open(Files["v.toml"]);
        Assert.Equal((state.Answer.Objective, "v.toml"), (reopened.Answer.Objective, reopened.Frame.SavedAs));
        Assert.Equal(
            best,
            (await Do(new Withdraw(0), new SetValue("site.cells", "9"), new SwitchRule("exclude.0.at_most", true))).Answer.Objective
        );
        await bench.DoAsync(new Save("v"));
        Assert.Equal(text, File.ReadAllText(Files["v.toml"]));
    }

    [Fact]
    public async Task DrawnLand_IsKeptOutOrIncluded_AndAnOwnSiteIsValued()
    {
        // The nine best cells cost 102, their distance from the river 1.305, and their outline 30.
        Assert.Equal(133.305, (await Open(Files.Write("p.toml", District.Write(Files)))).Answer.Objective);
        WorkbenchState state = await Do(
            new Decide(
                "own",
                Outline:
                [
                    [-2000, 1500],
                    [-1700, 1500],
                    [-1700, 1200],
                    [-2000, 1200],
                ]
            )
        );
        Assert.Equal("It meets every rule. Its objective is 330.81 (248.16%) worse than the best.", state.Own.Verdict);

        state = await Do(
            new Decide(
                "include",
                Outline:
                [
                    [-2000, 1500],
                    [-1900, 1500],
                    [-1900, 1400],
                    [-2000, 1400],
                ]
            )
        );
        Assert.InRange(state.Answer.Objective.Value, 400, 464.115);
        state = await Do(
            new Decide(
                "keep out",
                Outline:
                [
                    [-2000, 1500],
                    [-1800, 1500],
                    [-1800, 1400],
                    [-2000, 1400],
                ]
            )
        );
        Says(state.Answer.Verdict, "impossible", "row 0, column 0");
        Says(string.Concat(state.Own.Broken), "the drawn land");
        Assert.NotNull(bench.Draw(state.Answer.Map));
    }

    [Fact]
    public async Task ABadOrImpossibleSetting_IsToldBesideItsControl_UntilItIsMended()
    {
        await Open(Files.Write("p.toml", District.Write(Files)));
        static (string, string) Trouble(WorkbenchState state) =>
            state.Controls.Single(control => control.Trouble != "") is var one ? (one.Id, one.Trouble) : default;
        await Do(new SetValue("factor.0.weight", "1,5"));
        (string id, string reason) = Trouble(await Do(new SetValue("site.cells", "8")));
        Assert.Equal("factor.0.weight", id);
        Says(reason, "Write decimals with a point");
        await Assert.ThrowsAsync<BadInputException>(() => bench.DoAsync(new Save("bad")));
        await Do(new SetValue("factor.0.weight", "\"\n[x] #"));

        await Do(new SetValue("factor.0.weight", "1.5"));
        await Do(new SetValue("exclude.1.at_most", "5 km"));
        (id, reason) = Trouble(await Do(new SetValue("site.cells", "7")));
        Assert.Equal("exclude.1.at_most", id);
        Says(reason, "Proved impossible");
        Assert.Equal(Phase.Proved, (await Do(new Undo(), new Undo())).Answer.Phase);
    }

    [Fact]
    public async Task AWeightsRange_EndsWhereAnotherSiteTakesOver()
    {
        // The left cell costs 1 + 4w, and the right one 3 + w.
        Files.Grid("a.asc", "1 3");
        Files.Grid("b.asc", "4 1");
        await Open(Files.Write("p.toml", "model = 'site'\nsite.cells = 1\n[[factor]]\nraster = 'a.asc'\n[[factor]]\nraster = 'b.asc'"));
        RangeState range = (await Until(state => state.Controls[1].Range is not null)).Controls[1].Range;
        Assert.Equal((0.6667, null), (Math.Round(range.Low.Value, 4), range.High));
    }

    [Theory]
    [InlineData("p", "has changed on the disk")]
    [InlineData("other", "such a file already")]
    [InlineData("../outside", "no plain name")]
    [InlineData("..\\outside", "no plain name")]
    [InlineData("/tmp/outside", "no plain name")]
    [InlineData("..", "no plain name")]
    public async Task Save_ReplacesNoOnesWork_AndStaysInTheStudy(string name, string cause)
    {
        Files.Grid("study/a.asc", "1 2");
        await Open(Files.Write("study/p.toml", "model = 'site'\nsite.cells = 1\n[[factor]]\nraster = 'a.asc'"));
        File.AppendAllText(Files["study/p.toml"], "\n# a colleague's note");
        Files.Write("study/other.toml", "another study");
        string[] All() =>
            [.. Directory.GetFiles(Files.Root, "*", SearchOption.AllDirectories).Order().Select(file => file + File.ReadAllText(file))];
        string[] before = All();
        Says((await Assert.ThrowsAsync<BadInputException>(() => bench.DoAsync(new Save(name)))).Message, cause);
        if (cause == "no plain name")
            await Assert.ThrowsAsync<BadInputException>(() => bench.DoAsync(new Export(name)));
        Assert.Equal(before, All());
    }

    [Fact]
    public async Task ALongSearch_ShowsItsBestAsUnproved_AndAChangeStopsIt()
    {
        using var lab = new TestLab();
        bench = await Workbench.OpenAsync(lab.EndlessProblem, 1, null, _ => { }, default);
        WorkbenchState state = await Until(state => state.Answer.Objective is not null);
        Assert.Matches(@"^Not proved yet\..* with a gap of [0-9.]+%\.$", state.Answer.Verdict);
        await Do(new PinAnswer(), new SetValue("level1.count", "0"), new SetValue("level2.count", "0"));
        state = await Until(state =>
            state.Comparison.Single(row => row[0] == "Proof")[1].StartsWith("not proved", StringComparison.Ordinal)
        );
        Assert.Equal((Phase.Proved, 0), (state.Answer.Phase, state.Answer.Objective));
    }

    [Fact]
    public async Task WithoutItsLimit_AHaulIsStillPricedByTheMetre()
    {
        string folder = Path.GetDirectoryName(Files.Example("roads"));
        Files.Write($"{folder}/users.csv", "id,x,y,residents,waste\nHighley,471007,5176264,1,1");
        Files.Write($"{folder}/sites.csv", "id,x,y,fixed_cost\nThornford,453444,5166453,0");
        const string Problem = """
            model = 'undesirable'
            users = 'users.csv'
            candidates = 'sites.csv'
            epsg = 32633
            transport_cost = 1
            max_haul = '90 km'
            network = { roads = 'roads.geojson', speed = 50 }
            """;
        double metres = (await Open(Files.Write($"{folder}/waste.toml", Problem))).Answer.Objective.Value;
        Assert.InRange(metres, 20_000, 40_000);
        Assert.Equal(metres, (await Do(new SwitchRule("max_haul", false))).Answer.Objective);
        Says((await Do(new SwitchRule("max_haul", true), new SetValue("max_haul", "90 min"))).Answer.Verdict, "a length");
    }

    [Fact]
    public async Task DrawnLandThatChangesOnTheDisk_IsSolvedAsTheMapShowsIt()
    {
        string Land(int left) =>
            $$$"""{"type":"Feature","properties":{"land":"keep out"},"geometry":{"type":"Polygon","coordinates":[[[{{{left}}},-1e4],[1e6,-1e4],[1e6,1e4],[{{{left}}},1e4],[{{{left}}},-1e4]]]}}""";
        Files.Write("a.asc", "ncols 4\nnrows 1\nxllcorner 1000\nyllcorner 1000\ncellsize 10\n4 3 2 1");
        Files.Write("d.geojson", Land(1020));
        await Open(Files.Write("p.toml", "model = 'site'\ndrawn = 'd.geojson'\nsite.cells = 2\n[[factor]]\nraster = 'a.asc'"));
        Files.Write("d.geojson", Land(1030) + " ");
        WorkbenchState state = await Do(new SetValue("site.cells", "1"));
        Assert.Equal(3, state.Answer.Objective);
        Says(state.Answer.Warnings[0], "d.geojson has changed");
    }

    [Fact]
    public async Task Export_ReplacesNoOtherAnswer_AndKeepsTheOwnPlan()
    {
        Files.Grid("a.asc", "1 2");
        Files.Write("p-2-result/report.html", "of last week");
        WorkbenchState state = await Open(Files.Write("p.toml", "model = 'site'\nsite.cells = 1\n[[factor]]\nraster = 'a.asc'"));
        Assert.Equal("p-3", state.Frame.Name);
        await Do(new Adopt(0), new SetValue("site.cells", "2"));
        Says((await Assert.ThrowsAsync<BadInputException>(() => bench.DoAsync(new Export("p-2")))).Message, "other results");
        Says((await Assert.ThrowsAsync<BadInputException>(() => bench.DoAsync(new Export("p")))).Message, "other settings");
        await bench.DoAsync(new Export("p-3"));
        Assert.Equal(1, Assert.Single(Problem.Load(Files["p.toml"]).Evaluate(Files["p-3-result/my-plan.json"])).Objective);

        await bench.DisposeAsync();
        await Open(Files["p.toml"]);
        await Do(new Save("p-3"));
        await bench.DoAsync(new Export("p-3"));
        Assert.True(File.Exists(Files["p-3-result/previous/my-plan.json"]));
    }

    private async Task<WorkbenchState> Open(string path)
    {
        bench = await Workbench.OpenAsync(path, 1, null, _ => { }, default);
        return await Do();
    }

    private async Task<WorkbenchState> Do(params WorkbenchCommand[] commands)
    {
        foreach (WorkbenchCommand command in commands)
            await bench.DoAsync(command);
        return await Until(state => state.Answer.Phase != Phase.Searching);
    }

    private async Task<WorkbenchState> Until(Func<WorkbenchState, bool> holds)
    {
        WorkbenchState state = await bench.StateAsync();
        while (!holds(state))
            state = await bench.StateAsync(state.Frame.Version).WaitAsync(Running.Patience);
        return state;
    }
}

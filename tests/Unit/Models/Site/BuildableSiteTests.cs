using System.Numerics;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site;
using Siting.SearchCore.Models.Site.Joint;
using Siting.SearchCore.Models.Site.Lists;
using Siting.SearchCore.Models.Site.PostOptimal;
using Siting.SearchCore.Models.Site.Width;
using Siting.Seed.Local;
using Siting.Tests.Support;
using Siting.Tests.Unit.Engine;

namespace Siting.Tests.Unit.Models.Site;

public sealed class BuildableSiteTests : IDisposable
{
    private static readonly int Problems = int.Parse(Environment.GetEnvironmentVariable("SITING_EXACT_PROBLEMS") ?? "45");
    private readonly LocalSolver solver = new(2);

    public static TheoryData<Asks> Mixes => [.. Enumerable.Range(1, 15).Select(mix => (Asks)mix).Where(mix => mix != Asks.Rules)];

    public void Dispose() => solver.Dispose();

    [Theory]
    [MemberData(nameof(Mixes))]
    public async Task Solve_SmallGrids_AgreesWithEnumeration(Asks asks)
    {
        int feasible = 0;
        for (int seed = 0; seed < Problems; seed++)
        {
            SiteProblem problem = BuildableSites.Draw(seed, asks);
            List<(ulong Cells, double Objective)> all = BuildableSites.All(problem);
            int count = seed % 4 == 0 ? 4 : 1;
            Outcome outcome = await Solve(problem with { Listing = new BestOf(count) });
            Assert.True(outcome.Status == (all is [] ? SolveStatus.Infeasible : SolveStatus.Optimal), $"Seed {seed}: {outcome.Status}");
            Assert.Equal(Math.Min(count, all.Count), outcome.Answer.Solutions.Count);
            foreach ((Solution found, (_, double expected)) in outcome.Answer.Solutions.Zip(all))
            {
                Assert.True(Math.Abs(found.Objective - expected) < 1e-6, $"Seed {seed}: {found.Objective}, not {expected}");
                Assert.Contains(all, plan => plan.Cells == SmallSites.Bits(SiteProblem.CellsOf(found)));
            }

            feasible += Math.Sign(all.Count);
        }

        Assert.InRange(feasible, Problems / 8, Problems);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(14)]
    public void TheSizesOfAWidth_AreThoseThatTracksCover(int side)
    {
        const int MostPositions = 7;
        HashSet<int> covered = [];
        List<(int Row, int Column)[]> tracks =
        [
            [(0, 0)],
        ];
        for (int positions = 1; positions <= MostPositions; positions++)
        {
            covered.UnionWith(
                tracks.Select(track =>
                    (
                        from at in track
                        from cell in Enumerable.Range(0, side * side)
                        select (at.Row + (cell / side), at.Column + (cell % side))
                    )
                        .Distinct()
                        .Count()
                )
            );
            tracks =
            [
                .. (
                    from track in tracks
                    from at in track
                    from next in new[]
                    {
                        (at.Row - 1, at.Column),
                        (at.Row + 1, at.Column),
                        (at.Row, at.Column - 1),
                        (at.Row, at.Column + 1),
                    }.Except(track)
                    select track.Append(next).Order().ToArray()
                ).DistinctBy(track => string.Join(' ', track)),
            ];
        }

        HashSet<int> allowed = [.. WidthFixing.Sizes(new(1, 1000), side).SelectMany(sizes => Enumerable.Range(sizes.Min, sizes.Slack + 1))];
        Assert.Subset(allowed, covered);

        // So few positions fill every box of up to three steps.
        Assert.Subset(covered, allowed.Where(size => size < side * (side + 4)).ToHashSet());
    }

    [Theory]
    [MemberData(nameof(Mixes))]
    public void Bounds_OnTheWayToAnOptimum_NeverPassIt(Asks asks)
    {
        for (int seed = 0; seed < Problems; seed++)
        {
            SiteProblem problem = BuildableSites.Draw(seed, asks);
            if (BuildableSites.All(problem) is not [var (bits, _), ..])
                continue;
            int[] cells = SmallSites.Cells(bits);
            ISearch search =
                problem.IsMean ? problem.Search()
                : problem.Several is null ? new SiteSearch(problem) { LeastCellsForFlows = seed % 2 == 0 ? 1 : 40 }
                : new JointSearch(problem) { TileSide = 1 + (seed % 4), UsualEffort = seed % 3 == 0 ? 1 : null };
            Solution best = search.Value(Bytes.From<int>(cells));
            double step = search.Precision.IsExact(best.Score) ? 1 : 1e-6 * (1 + Math.Abs(best.Score));
            foreach (double margin in new[] { step, 3 / search.Precision.Step, double.PositiveInfinity })
                Descent.Follow(
                    search,
                    best.Score,
                    new BestSolutions(1, best.Score + Math.Max(step, Math.Floor(margin))),
                    branch =>
                        branch.Decisions is []
                        || (problem.Several is null ? SiteSearchTests.Holds(problem, branch, cells) : HoldsAll(problem, branch, cells)),
                    found => found.Objective <= best.Objective + 1e-9,
                    $"Seed {seed}"
                );
        }
    }

    // The land that is left under a brief has whole costs, and the whole problem counts in ten-thousandths.
    [Fact]
    public void ASiteJustBelowTheLimit_IsFound_WhereItsTileHasACoarserStep()
    {
        var problem = new SiteProblem(1, 9, [50, 50, 70, 70, 70, 70, 70, 70, 70.0005], new SiteShape(2, 2, 0))
        {
            Several = new Several(2, default, Several.AnyTotal),
        };
        var search = new JointSearch(problem);
        var constraints = new SiteConstraints(problem.Everywhere(), [Zone.Of(new CellRun(0, 8, 8))], [], []);
        var visit = new Visit(search, search.EmptyIncumbent, _ => { }, () => { });
        LowLevelResult found = new LowLevelSolver(new LowLevelState(search.Scores, 0, [], null)).Find(
            constraints,
            1_000_005,
            double.PositiveInfinity,
            visit
        );
        Assert.Equal([0, 1], found.Best?.Cells);
    }

    // Too large to enumerate. The flows price the width and the other bounds do not, so the two searches check each other.
    [Fact]
    public async Task Width_OnLargerGrids_IsTheSameWithAndWithoutFlows()
    {
        int binding = 0;
        for (int seed = 0; seed < Problems / 3; seed++)
        {
            var random = new Random(seed);
            double Cost(int cell) => random.Next(20) + Math.Round(30 * Math.Sin((cell % 20 / 1.7) + seed) * Math.Cos(cell / 20 / 2.1));
            var plain = new SiteProblem(
                16,
                20,
                [.. Enumerable.Range(0, 16 * 20).Select(cell => random.Next(60) == 0 ? double.PositiveInfinity : Cost(cell))],
                new SiteShape(45 + (seed % 9), 45 + (seed % 9) + (seed % 2), 25 - (seed % 4 * 5))
            );
            SiteProblem problem = plain with { Rules = new() { MinWidth = 2 + (seed % 4) } };
            Solution best = (await Solve(problem)).Best;

            Assert.Equal(best.Objective, (await solver.SolveAsync(new WithoutFlows(problem))).Outcome.Best.Objective);
            Descent.FollowByAStep(
                problem.Search(),
                best,
                branch => SiteSearchTests.Holds(problem, branch, SiteProblem.CellsOf(best)),
                $"Seed {seed}"
            );
            binding += (await Solve(plain)).Best.Objective < best.Objective ? 1 : 0;
        }

        Assert.InRange(binding, Problems / 6, Problems);
    }

    [Fact]
    public async Task SeveralSites_OftenBeatTheShortlist_AndMayHaveBoxesThatInterlock()
    {
        (int beaten, int interlocked) = (0, 0);
        for (int seed = 0; seed < 150; seed++)
        {
            SiteProblem problem = BuildableSites.Draw(seed, Asks.Several);
            Outcome outcome = await Solve(problem);
            if (outcome.Best is not { } best)
                continue;
            Assert.Equal(BuildableSites.All(problem)[0].Objective, best.Objective, 1e-6);
            IReadOnlyList<int[]> greedy = PostOptimality.Of(problem, outcome).OneByOne;
            double oneByOne =
                greedy.Count < problem.Several.Count ? double.PositiveInfinity : greedy.Sum(site => problem.Objective(site).Value);
            Assert.True(oneByOne >= best.Objective - 1e-6, $"Seed {seed}");
            Block[] boxes =
            [
                .. Patches.Pieces(SiteProblem.CellsOf(best), problem.Columns).Select(site => SiteBox.Of(site, problem.Columns).Block),
            ];
            beaten += oneByOne > best.Objective + 1e-6 ? 1 : 0;
            interlocked += boxes.Index().Any(one => boxes.Skip(one.Index + 1).Any(other => other.Meets(one.Item))) ? 1 : 0;
        }

        Assert.True(beaten >= 20 && interlocked >= 3, $"{beaten} beaten, {interlocked} interlocked");
    }

    [Fact]
    public async Task SeveralSites_OneInsideTheOthersRing_AreFound()
    {
        double[] costs = [.. Enumerable.Range(0, 25).Select(cell => cell == 12 || cell / 5 % 4 == 0 || cell % 5 % 4 == 0 ? -1.0 : 50)];
        Outcome outcome = await Solve(
            new SiteProblem(5, 5, costs, new SiteShape(1, 16)) { Several = new Several(2, default, Several.AnyTotal) }
        );
        Assert.Equal((SolveStatus.Optimal, -17.0), (outcome.Status, outcome.Best.Objective));
    }

    [Fact]
    public async Task Width_TooGreat_NamesTheWidestPossible()
    {
        HashSet<int?> seen = [];
        for (int seed = 0; seed < Problems; seed++)
        {
            SiteProblem drawn = BuildableSites.Draw(seed, Asks.Width | Asks.Rules);
            SiteProblem At(int width) => drawn with { Rules = drawn.Rules with { MinWidth = width } };
            if (BuildableSites.All(At(2)) is [] && drawn.Shape.MaxCells > 9)
                continue;
            int expected = Enumerable.Range(1, 4).Reverse().FirstOrDefault(width => BuildableSites.All(At(width)) is not []);
            Outcome outcome = await Solve(At(5));
            Assert.Equal((SolveStatus.Infeasible, expected), (outcome.Status, PostOptimality.Of(At(5), outcome).Widest));
            seen.Add(expected);
        }

        Assert.Superset(new HashSet<int?> { 1, 2, 3 }, seen);
    }

    [Theory]
    [InlineData(Asks.Plain)]
    [InlineData(Asks.Rules)]
    [InlineData(Asks.Width)]
    [InlineData(Asks.Mean | Asks.Rules)]
    [InlineData(Asks.Several | Asks.Width | Asks.Rules)]
    [InlineData(Asks.Several | Asks.Mean)]
    public async Task WeightRanges_AgreeWithEnumeration(Asks asks)
    {
        for (int seed = 0; seed < Problems / 3; seed++)
        {
            WeightSet given = BuildableSites.WeightsOf(seed);
            SiteProblem problem = BuildableSites.Draw(seed, asks) with { Ranged = given };
            Outcome outcome = await Solve(problem);
            if (outcome.Best is null)
                continue;
            var board = new RuledSites.Board(problem.Rows, problem.Columns);
            double[] weights = [.. given.Weights, given.Compactness];
            double[] Terms(ulong cells) =>
                [
                    .. problem
                        .Factors.Select(values => RuledSites.Total(values, cells))
                        .Append(board.Half(cells))
                        .Select(term => term / (problem.IsMean ? BitOperations.PopCount(cells) : 1)),
                ];
            double[] own = Terms(SmallSites.Bits(SiteProblem.CellsOf(outcome.Best)));
            double[][] all =
            [
                .. BuildableSites
                    .All(problem with { Rules = problem.Rules with { Cutoff = double.PositiveInfinity } })
                    .Select(plan => Terms(plan.Cells)),
            ];
            IReadOnlyList<WeightRange> ranges = PostOptimality.Of(problem, outcome).Ranges;
            Assert.Equal(3, ranges.Count);
            foreach ((int moved, (RangeEnd low, RangeEnd high)) in ranges.Index())
            {
                double Gain(double[] other) => (weights[moved] < 0 ? -1 : 1) * (own[moved] - other[moved]);
                double Crossing(double[] other) =>
                    weights.Select((weight, term) => term == moved ? 0 : weight * (other[term] - own[term])).Sum() / Gain(other);
                double from = all.Where(other => Gain(other) < -1e-9).Select(Crossing).Append(0).Max(),
                    to = all.Where(other => Gain(other) > 1e-9).Select(Crossing).Append(double.PositiveInfinity).Min();
                foreach ((RangeEnd end, double expected) in new[] { (low, from), (high, to) })
                {
                    Assert.True(
                        end.Weight == expected || Math.Abs(end.Weight - expected) < 1e-6 * (1 + expected),
                        $"Seed {seed}, weight {moved}: {end.Weight}, not {expected}"
                    );
                    if (end.Rival is not null || (expected > 1e-9 && double.IsFinite(expected)))
                        Assert.Equal(expected, Crossing(Terms(SmallSites.Bits(end.Rival))), 1e-6 * (1 + expected));
                }
            }
        }
    }

    private static bool HoldsAll(SiteProblem problem, Branch branch, int[] cells)
    {
        SiteConstraints[] bySite = JointBranch.Decode(branch.Decisions).BySite;
        Block grid = problem.Everywhere().Block;
        bool Meets(SiteConstraints constraints, int[] site) =>
            constraints.Box.Holds(SiteBox.Of(site, problem.Columns))
            && constraints.Held.All(site.Contains)
            && constraints.Totals.All(rule => rule.IsMetBy(problem.Factors, site))
            && !SiteSearchTests.Visits(
                problem,
                site,
                [
                    .. constraints
                        .Barred.SelectMany(zone => zone.Runs(problem.Several.Spacing, grid))
                        .Select(run => new Block(run.Row, run.Row, run.Left, run.Right)),
                ]
            );
        bool Match(int at, int[][] left) =>
            left is [] || left.Any(site => Meets(bySite[at], site) && Match(at + 1, [.. left.Where(other => other != site)]));
        return Match(0, Patches.Pieces(cells, problem.Columns));
    }

    // Through its bytes, as a node gets it.
    private async Task<Outcome> Solve(SiteProblem problem) => (await solver.SolveAsync(problem.Model.Decode(problem.Encode()))).Outcome;

    private sealed class WithoutFlows(SiteProblem problem) : IProblem
    {
        public IModel Model => problem.Model;

        public byte[] Encode() => problem.Encode();

        public ISearch NextSearch(IReadOnlyList<Incumbent> finished) =>
            finished.Count == 0 ? new SiteSearch(problem) { LeastCellsForFlows = int.MaxValue } : null;
    }
}

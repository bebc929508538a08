using System.Text.Json.Nodes;
using Google.OrTools.LinearSolver;
using Siting.Library;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Undesirable;
using Siting.Seed.Local;
using Siting.Tests.Support;
using Siting.Tests.Unit.Engine;
using SiteStatus = Siting.SearchCore.Models.Undesirable.SiteState;

namespace Siting.Tests.Unit.Models.Undesirable;

/// <summary>The keys count_once and split, against all sets of sites, each with its hauls by OR-Tools' simplex method.</summary>
public sealed class SharedImpactAndWasteTests : InputTests
{
    private const string City =
        "model = 'undesirable'\nusers = 'towns.csv'\ncandidates = 'sites.csv'\ntransport_cost = 1\nimpact_radius = 5\n";
    private static readonly int Problems = int.Parse(Environment.GetEnvironmentVariable("SITING_EXACT_PROBLEMS") ?? "120");

    public SharedImpactAndWasteTests()
    {
        Files.Write("towns.csv", "id,x,y,residents,waste\nCity,0,0,100,9\nFarm,6,0,1,0.5");
        Files.Write("sites.csv", "id,x,y,fixed_cost,capacity\nA,1,0,10,6\nB,-2,0,10,6");
    }

    [Fact]
    public async Task TheFront_IsThatOfEnumeration()
    {
        using var solver = new LocalSolver(1);
        for (int seed = 0; seed < Problems; seed++)
        {
            (UndesirableProblem problem, var front) = Draw(seed);
            Outcome outcome = (await solver.SolveAsync(UndesirableProblem.UndesirableModel.Decode(problem.Encode()))).Outcome;
            ValuedPlan[] found = [.. outcome.Answer.Solutions.Cast<ValuedPlan>()];
            Assert.Equal(
                (seed, true, string.Join(' ', front.Select(plan => plan.Impact))),
                (seed, outcome.IsComplete, string.Join(' ', found.Select(plan => plan.Impact)))
            );
            Assert.All(found, (plan, at) => Assert.Equal(front[at].Cost, plan.Cost, 1e-6));
        }
    }

    [Fact]
    public void TheBounds_NeverCutOffAnEfficientPlan()
    {
        for (int seed = 0; seed < Problems; seed++)
        {
            (UndesirableProblem problem, var front) = Draw(seed);
            var search = new PlanSearch(problem, Aim.Front);
            ValuedPlan[] plans = [.. front.Select(plan => (ValuedPlan)search.Value(Bytes.From<int>([plan.Open.Length, .. plan.Open])))];
            var justWorse = new PlanFront([
                .. plans.Select(plan => plan with { CostScore = plan.CostScore + (problem.SharesWaste ? 1e-4 : 1) }),
            ]);
            foreach ((ValuedPlan plan, int[] open) in plans.Zip(front.Select(each => each.Open)))
            {
                bool Holds(Branch branch) =>
                    PlanBranch.Decode(branch, problem.Candidates.Length) is var decided
                    && plan.Units >= decided.Least
                    && plan.Units <= decided.Most
                    && decided.Sites.Index().All(site => site.Item != (open.Contains(site.Index) ? SiteStatus.Closed : SiteStatus.Open));
                Descent.Follow(
                    search,
                    plan.CostScore,
                    justWorse,
                    Holds,
                    found => found is ValuedPlan other && other.Units <= plan.Units && other.Cost <= plan.Cost + 1e-6,
                    $"Seed {seed}"
                );
            }
        }
    }

    [Theory]
    [InlineData(666.666666666667, 833.333333333334, "")]
    [InlineData(666.666666666667, 833.333333333334, "max_haul = 4")]
    [InlineData(3528.57363093414, 943.446591406157, "")]
    public async Task ResidentsOfManyDigits_CountedOnce_LoseNoPlan(double west, double east, string more)
    {
        Files.Write("towns.csv", $"id,x,y,residents,waste\np,0,0,{west},1\nq,10,0,{east},1");
        Files.Write("sites.csv", "id,x,y,fixed_cost\nA,5,0,1000\nB,0,0,10\nC,10,0,10");
        string text = City.Replace("transport_cost = 1", "transport_cost = 10").Replace("radius = 5", "radius = 6");
        Answer answer = await Problem.Parse($"{text}count_once = true\n{more}", Files.Root).SolveAsync();
        Assert.Equal(20, answer.Objective);
    }

    [Theory]
    [InlineData("", 200)]
    [InlineData("count_once = true", 100)]
    public async Task ACityLargerThanAnySite_IsShared(string keys, double impact)
    {
        Problem problem = Problem.Parse($"{City}split = true\n{keys}", Files.Root);
        Answer answer = await problem.SolveAsync();
        UndesirableSolution plan = answer.Front.Single();

        // The farm saves more at A than the city does, which sends 5.5 there and 3.5 to B.
        Assert.Equal((20 + 2.5 + 5.5 + 7, impact, "A"), (Math.Round(plan.Cost, 9), plan.Impact, plan.Assignment["City"]));
        Assert.Equal(3.5 / 9, plan.Shares["City"]["B"], 12);
        Assert.True(Schemas.Accepts("result", JsonNode.Parse(answer.Json)));
        answer.WriteTo(Files["out"]);
        Assert.Equal(
            ["1,City,A,5.5,1,5.5", "1,City,B,3.5,2,7", "1,Farm,A,0.5,5,2.5"],
            File.ReadAllLines(Files["out/assignments.csv"])[1..]
        );
        Assert.True(problem.Evaluate(Files["out/assignments.csv"]).Single().IsValid);
        Assert.Contains(
            "goes to several sites",
            Problem.Parse(City, Files.Root).Evaluate(Files["out/result.json"]).Single().Broken.Single()
        );
    }

    [Theory]
    [InlineData("600000.9", "20.2", "599980.7", "")]
    [InlineData("90000.1", "0.7", "89999.4", "")]
    [InlineData("90000.1", "0.7", "89999.4", "C,20,0,500000,")]
    public async Task AnExactFit_IsFound_ThoughOneSiteIsTiny(string waste, string small, string large, string dear)
    {
        Files.Write("towns.csv", $"id,x,y,residents,waste\nCity,0,0,0,{waste}");
        Files.Write("sites.csv", $"id,x,y,fixed_cost,capacity\nA,0,0,0,{small}\nB,1,0,0,{large}\n{dear}");
        Answer answer = await Problem.Parse(City + "split = true", Files.Root).SolveAsync();
        Assert.Equal(double.Parse(large), answer.Front.Single().Cost, 1e-5);
    }

    [Fact]
    public async Task WithoutSplit_SuchACityIsPointedToIt() => Says((await Solve(Read(City))).Verdict(), "fits in no site", "split = true");

    // A third count once, a third split, and a third do both.
    private static (UndesirableProblem, (int[] Open, double Cost, double Impact)[]) Draw(int seed)
    {
        var random = new Random(seed);
        (int sites, int users, bool countsOnce, bool splits) = (random.Next(2, 8), random.Next(1, 9), seed % 3 != 0, seed % 3 != 1);
        double[] waste = [.. Enumerable.Range(0, users).Select(_ => random.Next(40) / 10.0)];
        SharedResidents[] people =
        [
            .. waste.Select(_ => new SharedResidents(
                random.Next(6) * 10.25,
                [.. Enumerable.Range(0, sites).Where(_ => random.Next(5) < 2)]
            )),
        ];
        Candidate[] candidates =
        [
            .. Enumerable
                .Range(0, sites)
                .Select(site => new Candidate(
                    random.Next(2000) / 100.0,
                    splits && random.Next(6) > 0 ? random.Next(100, 900) / 100.0 : double.PositiveInfinity,
                    people.Where(some => some.Sites.Contains(site)).Sum(some => some.Residents),
                    site == 0 && seed % 5 == 0,
                    [.. waste.Select(_ => random.Next(8) == 0 ? double.PositiveInfinity : random.Next(seed % 2 == 0 ? 4 : 3000) / 100.0)],
                    seed % 4 == 0 && site < 2 ? [1 - site] : []
                )),
        ];
        var problem = new UndesirableProblem(candidates, waste, seed % 7 == 0 ? 3 : sites)
        {
            MaySplit = splits,
            CountedOnce = countsOnce ? Array.FindAll(people, some => some.Sites.Length > 1) : [],
        };
        List<(int[] Open, double Cost, double Impact)> front = [];
        var all =
            from mask in Enumerable.Range(1, (1 << sites) - 1)
            let open = Enumerable.Range(0, sites).Where(site => ((mask >> site) & 1) == 1).ToArray()
            where
                open.Length <= problem.MaxSites
                && (open[0] == 0 || !candidates[0].IsExisting)
                && !open.Any(site => candidates[site].Clashes.Any(open.Contains))
            let cost = Math.Round(open.Sum(site => candidates[site].FixedCost) + CheapestHauls(problem, open), 7)
            let impact = people.Sum(some => some.Residents * Math.Min(countsOnce ? 1 : sites, some.Sites.Count(open.Contains)))
            where double.IsFinite(cost)
            orderby cost, impact, open.Length
            select (open, cost, impact);
        foreach (var plan in all.Where(plan => front is [] || plan.impact < front[^1].Impact))
            front.Add(plan);
        return (problem, [.. front]);
    }

    private static double CheapestHauls(UndesirableProblem problem, int[] open)
    {
        using Solver solver = Solver.CreateSolver("GLOP");
        Constraint[] whole = [.. problem.Waste.Select(_ => solver.MakeConstraint(1, 1))];
        foreach (Candidate site in open.Select(at => problem.Candidates[at]))
        {
            Constraint room = solver.MakeConstraint(0, site.Capacity);
            foreach ((int user, double haul) in site.Hauls.Index().Where(each => double.IsFinite(each.Item)))
            {
                Variable share = solver.MakeNumVar(0, 1, "");
                whole[user].SetCoefficient(share, 1);
                room.SetCoefficient(share, problem.Waste[user]);
                solver.Objective().SetCoefficient(share, haul);
            }
        }

        return solver.Solve() == Solver.ResultStatus.OPTIMAL ? solver.Objective().Value() : double.PositiveInfinity;
    }
}

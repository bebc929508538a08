using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site.Heuristics;

namespace Siting.SearchCore.Models.Site.Joint;

/// <summary>Makes plans without proof, from a branch's sites and from the best plan so far.</summary>
internal sealed class JointRepair(JointSearch search, LowLevelState state, LowLevelSolver lowLevel)
{
    private readonly SiteProblem problem = search.Scores.Problem;
    private readonly Random random = new(1);

    private int turns;

    public EffortBudget Budget { get; } = new();

    /// <summary>Returns the effort that it took.</summary>
    public long NowAndThen(SiteConstraints[] bySite, PricedSite[] sites, Visit visit)
    {
        if (!Budget.HasRoom)
            return 0;
        long before = visit.Effort;
        if (turns++ % 2 == 0 || visit.Incumbent.Best is not { } best)
            Place(bySite, sites, random.Next(sites.Length), [], visit.ClosingBound - visit.Bound, visit);
        else
            Perturb(best, visit);
        Budget.Charge(visit.Effort - before);
        return visit.Effort - before;
    }

    // One site gives up what lies beyond a line through it, or some of its size. The others may gain more by that than it loses.
    private void Perturb(Solution best, Visit visit)
    {
        PricedSite[] sites = [.. Patches.Pieces(SiteProblem.CellsOf(best), problem.Columns).Select(state.Priced)];
        SiteConstraints[] bySite = [.. sites.Select(_ => new SiteConstraints(problem.Everywhere(), [], [], []))];
        int first = random.Next(2) == 0 ? random.Next(sites.Length) : Enumerable.Range(0, sites.Length).MinBy(site => sites[site].Cost);
        (double down, double across) = Math.SinCos(Math.Tau * random.NextDouble());
        int[] cells = sites[first].Cells,
            given =

            [
                .. cells
                    .OrderBy(cell => (down * (cell / problem.Columns)) + (across * (cell % problem.Columns)))
                    .Take(random.Next(cells.Length / 2))
                    .Order(),
            ];
        Interval size = bySite[first].Box.Size;
        if (size.Slack > 0 && random.Next(2) == 0)
        {
            int target = Math.Clamp(cells.Length + (int)((random.NextDouble() - 0.5) * size.Slack), size.Min, size.Max);
            (bySite[first], given) = (bySite[first].WithSize(new Interval(target, target)), []);
        }

        Place(bySite, sites, first, [.. CellRun.Of(given, problem.Columns).Select(Zone.Of)], 0.1 * Math.Abs(best.Score), visit);
    }

    // Takes the sites in turn. Each keeps clear of those before it, and leaves the rest their share. Then the first takes back what is left.
    private void Place(SiteConstraints[] bySite, PricedSite[] sites, int first, Zone[] givenUp, double room, Visit visit)
    {
        (SiteConstraints[] left, PricedSite[] plan) = ([.. bySite], [.. sites]);
        for (int turn = 0; turn < plan.Length + Math.Sign(givenUp.Length); turn++)
        {
            int site = (first + turn) % plan.Length;
            if (SiteConstraints.ShareSize(left, problem.Size) is not var (shared, _))
                return;
            SiteConstraints constraints = turn == 0 ? shared[site].Avoiding(givenUp) : shared[site];
            if (lowLevel.Find(constraints, plan[site].Cost + Math.Max(0, room), state.UsualEffort, visit).Best is not { } found)
                return;
            (plan[site], room) = (found, room - (found.Cost - plan[site].Cost));
            left =
            [
                .. shared.Select(
                    (each, other) => other == site ? each.WithSize(found.Box.Size) : each.Avoiding(found.Runs.Select(Zone.Around))
                ),
            ];
            if (turn >= plan.Length - 1)
                search.Offer(plan, visit);
        }
    }
}

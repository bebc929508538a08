using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Undesirable;

/// <summary>
/// Bounds a branch at one impact. The price of impact turns that bound into a line, which holds for the whole range.
/// Where the line passes the incumbent's steps the range shrinks; what is left is split by impact or on a site.
/// </summary>
internal sealed class PlanBrancher : IBrancher
{
    private const int FirstSlices = 24,
        WarmSteps = 20,
        ColdSteps = 40,
        FirstSteps = 60;

    // A range is split when the line falls this many times further short elsewhere than where it was aimed.
    private const double UnevenSlack = 3;
    private readonly PlanSearch search;
    private readonly ScaledProblem region;
    private readonly LagrangianRelaxation relaxation;
    private readonly VolumeAlgorithm ascent;
    private readonly PlanHeuristics heuristics;
    private readonly HaulBrancher hauls;
    private readonly double[] penalties;
    private double[]? latest;

    public PlanBrancher(PlanSearch search)
    {
        (this.search, region) = (search, search.Region);
        relaxation = new LagrangianRelaxation(region);
        ascent = new VolumeAlgorithm(region, relaxation);
        heuristics = new PlanHeuristics(search);
        hauls = new HaulBrancher(search, relaxation, ascent, heuristics);
        penalties = new double[region.Sites.Length];
    }

    public void Expand(Branch branch, Visit visit)
    {
        long before = visit.Effort - heuristics.Spent;
        var decided = PlanBranch.Decode(branch, region.Sites.Length);
        double[] prices = [.. (visit.WarmStart as PriceWarmStart)?.Prices ?? latest ?? ascent.FirstPrices()];
        int steps = visit.WarmStart is null ? ColdSteps : WarmSteps;
        bool isRoot = branch.Decisions.AsSpan().SequenceEqual(search.Root.Decisions);
        visit.Spend(3000 + (60 * region.Sites.Length));
        if (!decided.Propagate(region))
            return;
        if (isRoot && decided.HasFreeSites && SweepImpacts(decided, prices, visit))
            return;
        heuristics.ExploreIncumbent(visit);
        if (decided.HasFreeSites)
            ExpandSites(decided, prices, steps, visit);
        else
            hauls.Expand(decided, prices, steps, visit);
        latest = prices;
        heuristics.Earn(visit.Effort - heuristics.Spent - before);
    }

    // Finds plans and bounds all along the range, so that a search that is stopped early has a front from end to end.
    private bool SweepImpacts(PlanBranch root, double[] prices, Visit visit)
    {
        List<(PlanBranch Slice, double Bound, double[] Prices)> slices = [];
        for (long most = root.Most; most >= root.Least; most = slices[^1].Slice.Least - 1)
        {
            PlanBranch slice = root.Copy();
            slice.Most = most;

            // If no plan has so little impact, none has less.
            if (!slice.Propagate(region) || !relaxation.Load(slice, slice.Most, prices))
                break;
            double bound = ascent.Run(prices, search.ClosingAt(visit.Incumbent, root.Least), FirstSteps, false, visit);
            if (slices.Count == 0 && search.Aim != Aim.Impact)
                visit.RaiseBound(bound);
            heuristics.Round(slice, ascent.SiteShares, relaxation.PriceOfAUnit(prices), visit, isUrgent: true);
            long top = visit.Incumbent.Best is ValuedPlan cheapest ? cheapest.Units : most;
            slice.Least =
                search.Aim == Aim.Front && top > root.Least
                    ? Math.Max(root.Least, Math.Min(top, most) - ((top - root.Least) / FirstSlices))
                    : root.Least;
            if (slices.Count > 2 * FirstSlices)
                slice.Least = root.Least;
            slices.Add((slice, bound, [.. prices]));
        }

        if (slices is [var only] && only.Slice.Least == root.Least)
            return false;
        heuristics.ExploreIncumbent(visit);
        foreach ((PlanBranch slice, double bound, double[] own) in slices)
            visit.AddChild(slice.Encode(), bound, new PriceWarmStart(own));
        return true;
    }

    private void ExpandSites(PlanBranch decided, double[] prices, int steps, Visit visit)
    {
        List<ImpactInterval> open = search.Intervals(visit.Incumbent, decided.Least, decided.Most);

        // The branch's bound is a cost only where cost is the aim.
        if (search.Aim != Aim.Impact)
            open.RemoveAll(stretch => visit.Bound >= stretch.Closing);
        if (open.Count == 0)
            return;
        ImpactInterval target = open[open.Count / 2];
        relaxation.Load(decided, target.Most, prices);
        var line = new CostLine(target.Most, ascent.Run(prices, target.Closing, steps, false, visit), relaxation.PriceOfAUnit(prices));
        if (line.Bound < target.Closing)
            heuristics.Round(decided, ascent.SiteShares, line.Slope, visit);

        open = search.Intervals(visit.Incumbent, open[^1].Least, open[0].Most);

        // The line is lowest at an interval's most impact. If it closes there, it closes all of it.
        open.RemoveAll(stretch => line.Slack(stretch) <= 0);
        if (open.Count == 0)
            return;
        double slack = open.Max(line.Slack);
        if (line.Bound >= target.Closing || (open.Count > 1 && slack > UnevenSlack * line.Slack(target)))
        {
            int upper = open.Count(stretch => stretch.Most > target.Most);
            if (line.Bound < target.Closing)
                upper = open.Count / 2;
            AddChild(decided.Copy(), open[..upper], line, 0, prices, visit);
            AddChild(decided, open[upper..], line, 0, prices, visit);
            return;
        }

        // A site is decided when going the other way lifts the line past every step.
        relaxation.Penalties(prices, penalties);
        foreach (int site in decided.With(SiteState.Free))
        {
            if (penalties[site] >= slack)
                decided.Sites[site] = relaxation.Opens[site] ? SiteState.Open : SiteState.Closed;
        }

        if (!decided.Propagate(region))
            return;
        if (decided.HasFreeSites)
            SplitOnSite(decided, open, line, prices, visit);
        else
            AddChild(decided, open, line, 0, prices, visit);
    }

    private void SplitOnSite(PlanBranch decided, List<ImpactInterval> open, CostLine line, double[] prices, Visit visit)
    {
        int[] free = decided.With(SiteState.Free),
            guided = visit.Guide is { } guide ? [.. free.Intersect(WastePlan.OpenIn(guide.Choices))] : [];
        int chosen = (guided.Length > 0 ? guided : free).MaxBy(site => ascent.BranchingScore(site, line.Slope));
        bool opensFirst = guided.Length > 0 || ascent.SiteShares[chosen] >= 0.5;
        foreach (bool opens in new[] { opensFirst, !opensFirst })
        {
            PlanBranch child = decided.Copy();
            child.Sites[chosen] = opens ? SiteState.Open : SiteState.Closed;
            AddChild(child, open, line, opens == relaxation.Opens[chosen] ? 0 : Math.Max(0, penalties[chosen]), prices, visit);
        }
    }

    private void AddChild(PlanBranch child, List<ImpactInterval> stretches, CostLine line, double penalty, double[] prices, Visit visit)
    {
        line = line with { Bound = line.Bound + penalty };
        stretches = stretches.FindAll(stretch => line.Slack(stretch) > 0);
        if (stretches.Count == 0)
            return;
        (child.Least, child.Most) = (Math.Max(child.Least, line.LeastUnits(stretches[^1])), Math.Min(child.Most, stretches[0].Most));
        if (child.Least <= child.Most)
            visit.AddChild(child.Encode(), search.Aim == Aim.Impact ? child.Least : line.At(child.Most), new PriceWarmStart(prices));
    }

    /// <summary>No plan with at most some impact costs less than the line there.</summary>
    private readonly record struct CostLine(long Units, double Bound, double Slope)
    {
        public double At(long units) => Bound + (Slope * (Units - units)) - Rounding.Allowance(4, Slope * Math.Abs(Units - units));

        public double Slack(ImpactInterval stretch) => stretch.Closing - At(stretch.Most);

        /// <summary>Below this impact the line has passed the interval's cost. It is rounded down.</summary>
        public long LeastUnits(ImpactInterval stretch)
        {
            double slack = Slack(stretch) + Rounding.Allowance(8, Math.Abs(stretch.Closing) + Math.Abs(At(stretch.Most)));
            return slack / Slope < stretch.Most - stretch.Least
                ? Math.Max(stretch.Least, stretch.Most - 1 - (long)(slack / Slope))
                : stretch.Least;
        }
    }
}

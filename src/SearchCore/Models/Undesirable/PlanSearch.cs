using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Undesirable;

internal enum Aim
{
    Front,
    Cost,
    Impact,
}

/// <summary>A range of impact in which a plan improves the incumbent only if it costs less than <paramref name="Closing"/>.</summary>
internal readonly record struct ImpactInterval(long Least, long Most, double Closing);

/// <summary>The search for the front, or for the least of one aim with a limit on the other.</summary>
internal sealed class PlanSearch : ISearch
{
    private readonly long mostUnits;
    private readonly double budget,
        overBudget;

    /// <param name="limit">On the aim that is not sought.</param>
    /// <param name="known">A plan within that limit.</param>
    public PlanSearch(UndesirableProblem problem, Aim aim, Amount? limit = null, byte[]? known = null)
    {
        (Region, Aim) = (new ScaledProblem(problem), aim);
        Amount most = limit ?? Amount.Binary(double.PositiveInfinity);
        mostUnits = Math.Min(
            Region.Impacts.Of(Enumerable.Range(0, Region.Sites.Length)),
            aim == Aim.Cost ? long.CreateSaturating(Scores.Impact.MostScore(most)) : long.MaxValue
        );

        // Without a step each site's units are rounded, so a plan at the very limit can add up to a few more.
        if (known is not null)
            mostUnits = Math.Max(mostUnits, Region.Impacts.Of(WastePlan.OpenIn(known)));
        budget = aim == Aim.Impact ? Math.Min(Region.CostCeiling, Scores.Cost.MostScore(most)) : Region.CostCeiling;

        // With no plan to beat, a bound above the budget, or above the cost of every plan, shows that there is none.
        overBudget = Scores.Cost.ClosingBound(Scores.Cost.JustAbove(budget));
        Root = new Branch(PlanBranch.Root(Region, mostUnits).Encode(), 0);
        EmptyIncumbent =
            aim == Aim.Front ? new PlanFront([])
            : known is null ? BestSolutions.One
            : BestSolutions.One.Merge(Value(known));
    }

    public ScaledProblem Region { get; }

    public Aim Aim { get; }

    public Branch Root { get; }

    public Incumbent EmptyIncumbent { get; }

    public Precision Precision => Aim == Aim.Impact ? Scores.Impact : Scores.Cost;

    private PlanScores Scores => Region.Scores;

    public Solution Value(byte[] choices) =>
        TryValue(WastePlan.Decode(choices, Region.Problem), choices)
        ?? throw new BrokenInvariantException("An offered plan meets every rule.");

    public bool ClosesLikeFormat1(Incumbent incumbent)
    {
        Candidate[] sites = Region.Problem.Candidates;
        double[] impacts = [.. sites.Select(site => site.Impact)];
        IEnumerable<double> scores = incumbent.Solutions.Select(plan => plan.Score),
            terms = Aim == Aim.Impact ? impacts : sites.SelectMany(site => site.Hauls.Append(site.FixedCost));
        return Rounding.Agree(Format1.UnitOf(impacts), Scores.Impact.Step) && Format1.ClosedAlike(terms, Precision, scores);
    }

    public IBrancher CreateBrancher() => new PlanBrancher(this);

    /// <summary>Offers a plan if it meets the rules, without the sites that nobody uses.</summary>
    public void Consider(WastePlan plan, Visit visit)
    {
        visit.Spend((20 + plan.Open.Length) * Region.Users);

        // Dropping an unused site raises neither aim, so the smaller plan stands for this one.
        plan = plan with
        {
            Open =
            [
                .. plan.Open.Where(site =>
                    Region.Sites[site].IsExisting || plan.Assignment.Contains(site) || Array.Exists(plan.Parts, haul => haul.Site == site)
                ),
            ],
        };
        byte[] choices = plan.Encode(Region.HasCapacities && !Region.SharesWaste);
        if (TryValue(plan, choices) is { } valued && valued.CostScore < ClosingAt(visit.Incumbent, valued.Units))
            visit.Offer(choices);
    }

    /// <summary>Offers the cheapest way to share the waste among some sites, if there is one.</summary>
    public void ConsiderSharing(int[] open, Visit visit)
    {
        if (Transportation.Solve(Region.Problem, open, visit.Spend) is { } plan)
            Consider(plan, visit);
    }

    /// <summary>A plan with this impact improves the incumbent only if it costs less than this.</summary>
    public double ClosingAt(Incumbent incumbent, long units) =>
        units > mostUnits ? double.NegativeInfinity
        : incumbent is PlanFront front ? Closing(front, front.CheapestWithin(units))
        : incumbent.Best is not ValuedPlan best ? overBudget
        : Aim == Aim.Cost ? Scores.Cost.ClosingBound(best.CostScore)
        : units < best.Units ? overBudget
        : double.NegativeInfinity;

    /// <summary>Splits a range of impact where the incumbent's cost steps, from the most impact down.</summary>
    public List<ImpactInterval> Intervals(Incumbent incumbent, long least, long most)
    {
        List<ImpactInterval> stretches = [];
        if (incumbent is PlanFront front)
        {
            for (int at = front.CheapestWithin(most); most >= least; most = stretches[^1].Least - 1, at++)
                stretches.Add(
                    new ImpactInterval(at < front.Plans.Length ? Math.Max(least, front.Plans[at].Units) : least, most, Closing(front, at))
                );
            return stretches;
        }

        if (Aim == Aim.Impact && incumbent.Best is ValuedPlan best)
            most = Math.Min(most, best.Units - 1);
        return most < least ? [] : [new ImpactInterval(least, most, ClosingAt(incumbent, least))];
    }

    private double Closing(PlanFront front, int at) =>
        at < front.Plans.Length ? Scores.Cost.ClosingBound(front.Plans[at].CostScore) : overBudget;

    private ValuedPlan? TryValue(WastePlan plan, byte[] choices)
    {
        if (!Region.Problem.Allows(plan))
            return null;
        double cost = Scores.Cost.Comparable(Scores.CostOf(plan));
        long units = Region.Impacts.Of(plan.Open);
        return units > mostUnits || cost > budget
            ? null
            : new ValuedPlan(0, choices, Scores.Cost.Objective(cost), Region.Problem.Impact(plan).Value, cost, units)
            {
                Tolerances = (Scores.Cost.Tolerance(cost), Scores.Impact.Tolerance(units)),
            }.For(Aim);
    }
}

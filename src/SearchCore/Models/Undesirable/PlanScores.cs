using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Undesirable;

/// <summary>A problem's costs, impacts and waste as the search counts them: each in its own whole steps, where it has one.</summary>
internal sealed class PlanScores
{
    public PlanScores(UndesirableProblem problem)
    {
        Candidate[] sites = problem.Candidates;
        int users = problem.Waste.Length;

        // Shares of hauls have no step, and fill a capacity to its last digit.
        DecimalStep money = problem.SharesWaste
                ? DecimalStep.None
                : DecimalStep.Of([.. sites.Select(site => site.Hauls), [.. sites.Select(site => site.FixedCost)]]),
            waste = DecimalStep.Of(problem.Waste, problem.SharesWaste ? [.. sites.Select(site => site.Capacity)] : []);
        double[] paidAnyway = PaidAnyway(sites, users, money);
        Amount offset = money.Size * Amount.Sum(paidAnyway);
        Cost = new Precision(money.Size, offset, money.Count(money.Below) - paidAnyway.Max(), 0, users + sites.Length);
        (Impact, long[] units) = WholeUnits.Of([
            .. sites.Select(site => site.Impact),
            .. problem.CountedOnce.Select(people => people.Residents),
        ]);
        Units = units[..sites.Length];
        Impacts = new Impacts(Units, [.. problem.CountedOnce.Select((people, at) => new Overlap(units[sites.Length + at], people.Sites))]);
        Waste = Array.ConvertAll(problem.Waste, waste.Count);

        double[] Hauls(double[] given) =>
            money == DecimalStep.None ? given : [.. given.Select((haul, user) => money.Count(haul) - paidAnyway[user])];
        Precision load = Precision.Of(waste, users);
        Sites = Array.ConvertAll(sites, site =>
            site with
            {
                FixedCost = money.Count(site.FixedCost),
                Capacity = load.MostScore(Amount.Of(site.Capacity)),
                Hauls = Hauls(site.Hauls),
            }
        );
    }

    public Precision Cost { get; }

    public Precision Impact { get; }

    /// <summary>With their costs and capacities counted.</summary>
    public Candidate[] Sites { get; }

    /// <summary>Each site's impact on its own. Whole units make "less impact" exact.</summary>
    public long[] Units { get; }

    public Impacts Impacts { get; }

    public double[] Waste { get; }

    public double CostOf(WastePlan plan)
    {
        double cost = 0;
        foreach (int site in plan.Open)
            cost += Sites[site].FixedCost;
        if (plan.Parts.Length > 0)
            return cost + plan.Hauls.Sum(haul => haul.Share * Sites[haul.Site].Hauls[haul.User]);
        for (int user = 0; user < plan.Assignment.Length; user++)
            cost += Sites[plan.Assignment[user]].Hauls[user];
        return cost;
    }

    // Each user pays its cheapest haul in every plan. It is taken off where it would use up the bounds' digits.
    private static double[] PaidAnyway(Candidate[] sites, int users, DecimalStep money)
    {
        double[] cheapest =
        [
            .. Enumerable
                .Range(0, users)
                .Select(user => sites.Min(site => site.Hauls[user]))
                .Select(haul => haul < money.Below ? money.Count(haul) : 0),
        ];
        return cheapest.Sum() > Precision.LargeConstant ? cheapest : new double[users];
    }
}

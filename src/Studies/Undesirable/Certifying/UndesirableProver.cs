using Siting.Checker;
using Siting.Checker.Hauls;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Undesirable;
using Siting.Studies.Certificates;

namespace Siting.Studies.Undesirable.Certifying;

/// <summary>Proves one limit on cost and impact at a time, by the search's Lagrangian bound. It decides the sites first, and then the hauls.</summary>
internal sealed class UndesirableProver : IProver
{
    private const int WarmSteps = 20,
        ColdSteps = 60;
    private readonly ScaledProblem region;
    private readonly LagrangianRelaxation relaxation;
    private readonly VolumeAlgorithm ascent;

    // The statement's units in one of the search's.
    private readonly double step,
        impactStep;
    private double[]? latest;

    public UndesirableProver(ScaledProblem region, double unit, double impactUnit)
    {
        (this.region, step, impactStep, relaxation) = (
            region,
            region.Scores.Cost.Step / unit,
            region.Scores.Impact.Step / impactUnit,
            new(region)
        );
        ascent = new VolumeAlgorithm(region, relaxation);
    }

    public Move Next(Goal goal, ProverStart? start, Visit visit)
    {
        var haul = (HaulGoal)goal;
        if (start is Chosen known && known.Split(haul) is { } planned)
            return planned.With(new Priced(known.Prices));
        int[] free = haul.SitesIn(State.Free);
        visit.Spend(5000 + (30L * haul.Network.Hauls));
        if (free is [] && haul.Nearest() is { Goals: [] } exact)
            return exact;
        if (free is [] && (!haul.Network.HasCapacities || !haul.Settled.Contains(HaulGoal.Unsettled)))
            throw Move.Refuted;

        // The search may take each user's cheapest haul off all its hauls.
        double[]? warm = (start as Priced)?.Prices;
        double[] prices = latest = [.. warm ?? latest ?? ascent.FirstPrices()],
            constants = [.. haul.Network.Users.Select((user, at) => user.Costs[0] - (step * region.CheapestHauls[at]))];
        double closing = (Move.Closing(goal) - constants.Sum()) / step;
        if (!relaxation.Load(BranchOf(haul), (long)((haul.MostImpact + 0.5) / impactStep), prices))
            return Choose(haul, prices).Split(haul)!;
        double bound = ascent.Run(prices, closing, warm is null ? ColdSteps : WarmSteps, free is [], visit);
        var penalties = new double[haul.Sites.Length];
        if (bound < closing && region.HasCapacities)
            relaxation.Penalties(prices, penalties);
        Move priced = haul.Price(
            InUnits(prices, constants) with
            {
                Tried = Array.FindAll(free, site => bound < closing && bound + penalties[site] >= closing),
            },
            step * (bound - closing)
        );
        if (priced.Goals is not [HaulGoal next])
            return priced;
        if (free is not [] ? !next.Sites.Contains(State.Free) : !next.Settled.Contains(HaulGoal.Unsettled))
            return priced.With(new Priced(prices));
        Chosen chosen = Choose(next, prices);
        return free is [] || !next.Sites.SequenceEqual(haul.Sites) ? priced.With(chosen) : chosen.Split(haul)!.With(new Priced(prices));
    }

    private static IEnumerable<int> Options(HaulGoal goal, int user) =>
        goal.Network.Users[user].Sites.Where((_, haul) => goal.Allows(goal.Network.Users[user], haul));

    private PlanBranch BranchOf(HaulGoal goal)
    {
        var branch = new PlanBranch(0, 0, Array.ConvertAll(goal.Sites, state => state switch
                {
                    State.In => SiteState.Open,
                    State.Free => SiteState.Free,
                    _ => SiteState.Closed,
                }), []);
        int[] open = goal.SitesIn(State.In);
        foreach ((int at, User user) in branch.HasFreeSites || goal.Barred is null ? [] : goal.Network.Users.Index())
        {
            for (int haul = 0; haul < user.Sites.Length; haul++)
            {
                if (goal.Barred![user.First + haul] && Array.BinarySearch(open, user.Sites[haul]) is >= 0 and int slot)
                    branch.Bar(slot, at, region.Users);
            }
        }

        return branch;
    }

    private HaulPrices InUnits(double[] prices, double[] constants)
    {
        int first = region.Width + 1;
        ILookup<bool, (double Price, int[] Sites)> quotas = region
            .Quotas.Index()
            .ToLookup(
                each => each.Index == region.Quotas.Length - 1 && region.Problem.MaxSites < region.Sites.Length,
                each => (step * prices[first + each.Index], each.Item.Sites)
            );
        int[] places =
        [
            .. region
                .Impacts.Overlaps.SelectMany((overlap, at) => overlap.Sites.Select(site => (at, site)))
                .Index()
                .OrderBy(each => each.Item)
                .Select(each => each.Index),
        ];
        return new([.. constants.Select((constant, user) => constant + (step * prices[user]))])
        {
            Site = quotas[true].Sum(count => count.Price),
            Impact = step * relaxation.PriceOfAUnit(prices) / impactStep,
            Groups = [.. quotas[false].Where(group => group.Price > 0)],
            Overlaps = [.. places.Select(place => step * prices[first + region.Quotas.Length + place])],
        };
    }

    private Chosen Choose(HaulGoal goal, double[] prices)
    {
        if (goal.SitesIn(State.Free) is [_, ..] free)
            return new(prices, free.MaxBy(site => ascent.BranchingScore(site, relaxation.PriceOfAUnit(prices))), null);
        return Enumerable
            .Range(0, region.Users)
            .Where(user => goal.Settled[user] == HaulGoal.Unsettled)
            .Select(user => new Chosen(prices, Options(goal, user).MaxBy(site => ascent.UserShares(site)[user]), user))
            .MaxBy(each => ascent.HaulBranchingScore(each.User!.Value, each.Site))!;
    }

    private record Priced(double[] Prices) : ProverStart;

    /// <summary>The next split: on a site, or on a user's haul to it.</summary>
    private sealed record Chosen(double[] Prices, int Site, int? User) : Priced(Prices)
    {
        public Move? Split(HaulGoal goal) =>
            User is { } user ? Move.Of(goal, HaulStep.SplitHaul, writer => writer.Numbers(user, Site))
            : goal.Sites[Site] == State.Free ? goal.SplitSite(Site)
            : null;
    }
}

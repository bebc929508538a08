using System.Numerics;
using System.Runtime.InteropServices;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Undesirable;

/// <summary>
/// A branch with prices in place of four kinds of rule: that each user goes to one site, the quotas, the limit on impact,
/// and that some count once. Each site then takes the users that pay more than their haul, as far as it has room, and opens if that pays.
/// Every plan meets those rules, so for any prices, with none below 0 on a limit, no plan costs less than the result.
/// Prices lie in one array: the users', then the impact's, then the quotas', and then those of <see cref="OverlapPrices"/>.
/// </summary>
internal sealed class LagrangianRelaxation
{
    private readonly ScaledProblem region;
    private readonly Knapsack knapsack,
        siteKnapsack;
    private readonly double[][] hauls,
        takes;
    private readonly double[] rooms,
        charges,
        allowances,
        unsettled,
        impacts;
    private readonly bool[] isExact;
    private readonly double meanUnits,
        operations;
    private SiteState[] statuses = [];
    private int[] live = [],
        quotas = [];
    private double impactRoom,
        sitesValue;

    public LagrangianRelaxation(ScaledProblem region)
    {
        this.region = region;
        int sites = region.Sites.Length;
        double[] capacities = [.. region.Sites.Select(site => Math.Min(site.Capacity, region.TotalWaste))];
        bool areWhole = region.IsWasteWhole && Array.TrueForAll(capacities, double.IsInteger);
        knapsack = new Knapsack(region.Users, region.IsWasteWhole ? 1 : 0);
        siteKnapsack = new Knapsack(sites, areWhole ? DecimalStep.Of(capacities).Divisor : 0);
        operations = (2 * region.Users) + region.Quotas.Length + region.Impacts.Overlaps.Length + 8;
        Propagation = new HaulPropagation(region);
        (hauls, rooms, unsettled) = (Propagation.Hauls, Propagation.Rooms, Propagation.Unsettled);
        (allowances, charges, ReducedCosts) = (new double[sites], new double[sites], new double[sites]);
        (Opens, isExact) = (new bool[sites], new bool[sites]);
        takes = new double[sites][];
        meanUnits = Math.Max(1, region.Units.Average());
        impacts = [.. region.Impacts.Exclusive.Select(units => units / meanUnits)];
        Overlaps = new OverlapPrices(region.Impacts, region.Width + 1 + region.Quotas.Length, meanUnits);
        Slopes = new double[
            region.Width + ((region.Quotas.Length + Overlaps.Count + Vector<double>.Count) / Vector<double>.Count * Vector<double>.Count)
        ];
    }

    /// <summary>What opening each site adds to the result, less an allowance for rounding.</summary>
    public double[] ReducedCosts { get; }

    public bool[] Opens { get; }

    public HaulPropagation Propagation { get; }

    public OverlapPrices Overlaps { get; }

    /// <summary>By how much each priced rule is broken, which is how the result moves with its price.</summary>
    public double[] Slopes { get; }

    public ReadOnlySpan<int> Live => live;

    public long Effort => knapsack.Effort + siteKnapsack.Effort + Propagation.Effort + OwnEffort;

    /// <summary>The fixed costs of the sites that the branch has opened.</summary>
    public double SunkCost { get; private set; }

    private long OwnEffort { get; set; }

    public double PriceOfAUnit(double[] prices) => prices[region.Width] / meanUnits;

    /// <summary>The share of each user that an open site takes. Only with capacities.</summary>
    public double[] Takes(int site) => takes[site];

    /// <summary>False if some user has nowhere to go, or a site is over capacity. Clears prices that have no rule here.</summary>
    public bool Load(PlanBranch branch, long mostUnits, double[] prices)
    {
        statuses = branch.Sites;
        live = [.. Enumerable.Range(0, statuses.Length).Where(site => statuses[site] != SiteState.Closed)];

        SunkCost = live.Sum(site => statuses[site] == SiteState.Open ? region.Sites[site].FixedCost : 0);
        impactRoom = mostUnits / meanUnits;
        if (region.Impacts.Of(live) <= mostUnits)
            (prices[region.Width], impactRoom) = (0, double.PositiveInfinity);
        Overlaps.Load(branch, prices);

        List<int> binding = [];
        for (int quota = 0; quota < region.Quotas.Length; quota++)
        {
            int possible = 0;
            foreach (int site in region.Quotas[quota].Sites)
                possible += statuses[site] == SiteState.Closed ? 0 : 1;
            if (possible > region.Quotas[quota].Most)
                binding.Add(quota);
            else
                prices[region.Width + 1 + quota] = 0;
        }

        quotas = [.. binding];
        Array.Clear(Slopes);
        OwnEffort += 2000 + (20 * region.Quotas.Length);
        return Propagation.Load(branch, live);
    }

    /// <summary>The bound for these prices, less an allowance for rounding. Infinite if the sites cannot hold all the waste.</summary>
    public double Evaluate(double[] prices)
    {
        int width = region.Width;
        double paid = Propagation.SettledCost,
            owed = 0,
            size = 0;
        for (int user = 0; user < region.Users; user++)
            (paid, size) = (paid + (unsettled[user] * prices[user]), size + Math.Abs(prices[user]));
        foreach (int site in live)
            charges[site] = region.Sites[site].FixedCost + (prices[width] * impacts[site]);
        double affected = Overlaps.Charge(prices, prices[width], charges);
        if (prices[width] > 0)
            owed = prices[width] * impactRoom;
        foreach (int quota in quotas)
        {
            if (prices[width + 1 + quota] is not (> 0 and var price))
                continue;
            owed += price * region.Quotas[quota].Most;
            foreach (int site in region.Quotas[quota].Sites)
                charges[site] += price;
        }

        foreach (int site in live)
        {
            double surplus = Surplus(hauls[site], prices);
            allowances[site] = Rounding.Allowance(operations, charges[site] + surplus);
            (ReducedCosts[site], isExact[site]) = (charges[site] - surplus - allowances[site], !region.HasCapacities);
        }

        do sitesValue = ChooseSites();
        while (region.HasCapacities && double.IsFinite(sitesValue) && Refine(prices, all: false));

        Measure(prices);
        OwnEffort += 200 + (live.Length * (10 + (width / 6))) + (3 * width) + (10 * quotas.Length) + (6 * Overlaps.Count);
        return paid
            - owed
            + affected
            + sitesValue
            - Rounding.Allowance(operations, size + owed + Propagation.SettledCost + Math.Abs(affected));
    }

    /// <summary>For each free site, at least how much the last result rises if it goes the other way.</summary>
    public void Penalties(double[] prices, double[] penalties)
    {
        double before = sitesValue;
        if (region.HasCapacities)
            Refine(prices, all: true);
        foreach (int site in live)
        {
            if (statuses[site] != SiteState.Free)
                continue;
            penalties[site] = Math.Abs(ReducedCosts[site]);
            if (!region.HasCapacities)
                continue;
            statuses[site] = Opens[site] ? SiteState.Closed : SiteState.Open;
            penalties[site] = ChooseSites(records: false) - before;
            statuses[site] = SiteState.Free;
        }
    }

    private static Span<Vector<double>> Lanes(double[] values) => MemoryMarshal.Cast<double, Vector<double>>(values.AsSpan());

    private static double Surplus(double[] costs, double[] prices)
    {
        Span<Vector<double>> cost = Lanes(costs),
            price = Lanes(prices)[..cost.Length];
        Vector<double> even = default,
            odd = default;
        int at = 0;
        for (; at + 1 < cost.Length; at += 2)
        {
            even += Vector.MaxNative(price[at] - cost[at], Vector<double>.Zero);
            odd += Vector.MaxNative(price[at + 1] - cost[at + 1], Vector<double>.Zero);
        }

        if (at < cost.Length)
            even += Vector.MaxNative(price[at] - cost[at], Vector<double>.Zero);
        return Vector.Sum(even + odd);
    }

    // Until it is refined, a site's worth ignores its capacity, which errs low. Only those that open need better.
    private bool Refine(double[] prices, bool all)
    {
        bool hasChanged = false;
        foreach (int site in live)
        {
            if (isExact[site] || !(all || Opens[site]))
                continue;
            isExact[site] = true;
            double[] taken = takes[site] ??= new double[region.Width],
                costs = hauls[site];
            double load = 0;
            Array.Clear(taken);
            knapsack.Clear();
            for (int user = 0; user < region.Users; user++)
            {
                if (prices[user] <= costs[user])
                    continue;
                knapsack.Add(user, prices[user] - costs[user], region.Waste[user]);
                (taken[user], load) = (1, load + region.Waste[user]);
            }

            OwnEffort += 2 * region.Users;
            if (load <= rooms[site])
                continue;
            double packed = region.SharesWaste ? knapsack.SolveInParts(rooms[site], taken) : knapsack.Solve(rooms[site]);
            (ReducedCosts[site], hasChanged) = (charges[site] - packed - allowances[site], true);
            if (region.SharesWaste)
                continue;
            Array.Clear(taken);
            foreach (int user in knapsack.Taken)
                taken[user] = 1;
        }

        return hasChanged;
    }

    // Opens the sites that pay, and then the cheapest set of others that makes room for all the waste.
    private double ChooseSites(bool records = true)
    {
        double value = 0,
            lacking = region.HasCapacities ? region.RoomNeeded : 0,
            size = 0,
            spare = 0,
            spareWorth = 0;
        siteKnapsack.Clear();
        foreach (int site in live)
        {
            bool opens = statuses[site] == SiteState.Open || (statuses[site] == SiteState.Free && ReducedCosts[site] <= 0);
            double capacity = Math.Min(region.Sites[site].Capacity, region.TotalWaste);
            if (records)
                Opens[site] = opens;
            if (opens)
            {
                (value, size, lacking) = (value + ReducedCosts[site], size + Math.Abs(ReducedCosts[site]), lacking - capacity);
            }
            else if (region.HasCapacities && statuses[site] == SiteState.Free)
            {
                siteKnapsack.Add(site, ReducedCosts[site], capacity);
                (spare, spareWorth) = (spare + capacity, spareWorth + ReducedCosts[site]);
            }
        }

        value -= Rounding.Allowance(live.Length + 4, size);
        if (lacking <= 0)
            return value;
        if (spare < lacking)
            return double.PositiveInfinity;
        value += Math.Max(0, spareWorth - siteKnapsack.Solve(spare - lacking) - Rounding.Allowance((2 * live.Length) + 8, spareWorth));
        if (!records)
            return value;
        foreach (int site in live)
            Opens[site] = !siteKnapsack.Taken.Contains(site);
        return value;
    }

    private void Measure(double[] prices)
    {
        int width = region.Width;
        unsettled.CopyTo(Slopes, 0);
        Span<Vector<double>> slope = Lanes(Slopes),
            price = Lanes(prices);
        double impact = Overlaps.Measure(Opens, Slopes);
        foreach (int site in live)
        {
            if (!Opens[site] || !isExact[site])
                continue;
            impact += impacts[site];
            Span<Vector<double>> own = Lanes(region.HasCapacities ? takes[site] : hauls[site]);
            if (region.HasCapacities)
                for (int at = 0; at < own.Length; at++)
                    slope[at] -= own[at];
            else
                for (int at = 0; at < own.Length; at++)
                    slope[at] -= Vector.AsVectorDouble(Vector.GreaterThan(price[at], own[at])) & Vector<double>.One;
            OwnEffort += width / 4;
        }

        Slopes[width] = double.IsFinite(impactRoom) ? impact - impactRoom : 0;
        foreach (int quota in quotas)
        {
            int open = 0;
            foreach (int site in region.Quotas[quota].Sites)
                open += statuses[site] != SiteState.Closed && Opens[site] ? 1 : 0;
            Slopes[width + 1 + quota] = open - region.Quotas[quota].Most;
        }
    }
}

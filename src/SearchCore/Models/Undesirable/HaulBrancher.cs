using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Undesirable;

/// <summary>Once every site is decided the impact is known, and what is left is who goes where.</summary>
internal sealed class HaulBrancher(PlanSearch search, LagrangianRelaxation relaxation, VolumeAlgorithm ascent, PlanHeuristics heuristics)
{
    private readonly ScaledProblem region = search.Region;
    private readonly HaulPropagation left = relaxation.Propagation;

    public void Expand(PlanBranch decided, double[] prices, int steps, Visit visit)
    {
        int[] open = decided.With(SiteState.Open);
        double Closing() => search.ClosingAt(visit.Incumbent, decided.Least);

        // The transportation problem is solved exactly, which closes the branch.
        if (region.SharesWaste)
        {
            search.ConsiderSharing(open, visit);
            return;
        }

        // Without capacities nothing beats the nearest sites.
        if (decided.Barred.Length == 0)
            search.Consider(region.Problem.Nearest(open), visit);
        if (!region.HasCapacities || !relaxation.Load(decided, decided.Most, prices))
            return;
        int[] unsettled = [.. Enumerable.Range(0, region.Users).Where(user => left.Unsettled[user] > 0)];
        int[] goes = [.. left.SettledAt];
        IEnumerable<int> Options(int user) => open.Where(site => double.IsFinite(left.Hauls[site][user]));

        // Nor does anything beat the nearest of those that are left, if they have the room.
        foreach (int user in unsettled)
            goes[user] = Options(user).MinBy(site => region.Hauls[site][user]);
        var nearest = new WastePlan(open, goes);
        visit.Spend(20L * open.Length * unsettled.Length);
        if (unsettled.Length == 0 || region.Problem.Allows(nearest))
        {
            search.Consider(nearest, visit);
            return;
        }

        double bound = ascent.Run(prices, Closing(), steps, true, visit);
        if (bound >= Closing())
            return;
        foreach (int user in unsettled)
            goes[user] = Options(user).MaxBy(site => ascent.UserShares(site)[user]);
        heuristics.Pack(new WastePlan(open, [.. goes]), visit);
        if (bound >= Closing())
            return;

        // A site that must take a user who pays less than the haul loses at least the difference.
        for (int slot = 0; slot < open.Length; slot++)
        {
            double[] hauls = left.Hauls[open[slot]];
            foreach (int user in unsettled)
            {
                if (bound + hauls[user] - prices[user] >= Closing())
                    decided.Bar(slot, user, region.Users);
            }
        }

        int chosen = unsettled.MaxBy(user => ascent.HaulBranchingScore(user, goes[user]));
        PlanBranch elsewhere = decided.Copy();
        for (int slot = 0; slot < open.Length; slot++)
            (open[slot] == goes[chosen] ? elsewhere : decided).Bar(slot, chosen, region.Users);
        foreach (PlanBranch child in new[] { decided, elsewhere })
            visit.AddChild(child.Encode(), search.Aim == Aim.Impact ? decided.Least : bound, new PriceWarmStart(prices));
    }
}

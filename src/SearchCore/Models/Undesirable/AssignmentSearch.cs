using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Undesirable;

/// <summary>
/// Fits users into open sites without proof. It moves and swaps users while that pays, with a penalty on each site's
/// overload. The penalties of overloaded sites rise until all fit, and then fall to let it cross to other packings.
/// </summary>
internal sealed class AssignmentSearch(ScaledProblem region)
{
    private const int Rounds = 30,
        MostFits = 3;
    private readonly double[] spare = new double[region.Sites.Length],
        penalties = new double[region.Sites.Length];
    private readonly double firstPenalty = 0.1 * (region.Spreads.Sum() + (1e-6 * region.CostScale)) / Math.Max(1e-9, region.TotalWaste);

    public WastePlan? Pack(WastePlan start, Visit visit)
    {
        (int[] open, int[] goes) = (start.Open, [.. start.Assignment]);
        (double Cost, WastePlan? Plan) best = (double.PositiveInfinity, null);
        if (double.IsInfinity(region.Scores.CostOf(start)))
            return null;
        foreach (int site in open)
            (spare[site], penalties[site]) = (region.Sites[site].Capacity, firstPenalty);
        for (int user = 0; user < goes.Length; user++)
            spare[goes[user]] -= region.Waste[user];
        for (int round = 0, fits = 0; round < Rounds && fits < MostFits; round++)
        {
            for (int pass = 0; pass < 20 && (Move(open, goes, visit) || Swap(goes, visit)); pass++)
                visit.Spend(100);
            bool doesFit = open.All(site => spare[site] >= 0);
            foreach (int site in open)
                penalties[site] *=
                    doesFit ? 0.3
                    : spare[site] < 0 ? 1.8
                    : 1;
            if (!doesFit)
                continue;
            fits++;
            var plan = new WastePlan(open, [.. goes]);
            if (region.Scores.CostOf(plan) is var cost && cost < best.Cost)
                best = (cost, plan);
        }

        return best.Plan;
    }

    private double Penalty(int site, double added) =>
        penalties[site] * (double.MaxNative(0, added - spare[site]) - double.MaxNative(0, -spare[site]));

    private void Send(int[] goes, int user, int site)
    {
        spare[goes[user]] += region.Waste[user];
        spare[goes[user] = site] -= region.Waste[user];
    }

    private bool Move(int[] open, int[] goes, Visit visit)
    {
        visit.Spend(4L * goes.Length * open.Length);
        bool hasMoved = false;
        for (int user = 0; user < goes.Length; user++)
        {
            (int from, double waste) = (goes[user], region.Waste[user]);
            (double Cost, int Site) best = (Rounding.ClearlyBelow(region.Hauls[from][user] - Penalty(from, -waste)), from);
            foreach (int site in open)
            {
                if (site != from && region.Hauls[site][user] + Penalty(site, waste) is var cost && cost < best.Cost)
                    best = (cost, site);
            }

            hasMoved |= best.Site != from;
            Send(goes, user, best.Site);
        }

        return hasMoved;
    }

    // In a swap that pays, one of the two leaves an overloaded site or comes nearer, so only such users need lead.
    private bool Swap(int[] goes, Visit visit)
    {
        bool hasSwapped = false;
        for (int user = 0; user < goes.Length; user++)
        {
            int from = goes[user];
            double[] here = region.Hauls[from];
            if (spare[from] >= 0 && here[user] <= region.CheapestHauls[user])
                continue;
            visit.Spend(3L * goes.Length);
            double relief = penalties[from] * Math.Clamp(-spare[from], 0, region.Waste[user]);
            for (int other = 0; other < goes.Length; other++)
            {
                int to = goes[other];
                double[] there = region.Hauls[to];
                if (to == from || there[user] - here[user] >= relief)
                    continue;
                double shift = region.Waste[user] - region.Waste[other];
                if (
                    there[user] + here[other] + Penalty(to, shift) + Penalty(from, -shift)
                    >= Rounding.ClearlyBelow(here[user] + there[other])
                )
                    continue;
                Send(goes, user, to);
                Send(goes, other, from);
                hasSwapped = true;
                break;
            }
        }

        return hasSwapped;
    }
}

using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Undesirable;

/// <summary>A site opened, a site closed, or both; -1 is none. Its cost has each user at its nearest site.</summary>
internal readonly record struct SiteMove(int Opened, int Closed, double Cost, long Units)
{
    public int[] Apply(int[] open) => [.. open.Append(Opened).Except([Closed, -1]).Order()];
}

/// <summary>Values all moves from one set of open sites in one pass, from each user's two nearest.</summary>
internal sealed class SiteMoves
{
    private readonly ScaledProblem region;
    private readonly int[] open,
        nearest;
    private readonly double[] first,
        second;
    private readonly double room;

    public SiteMoves(ScaledProblem region, int[] open)
    {
        (this.region, this.open, nearest, first, second) = (
            region,
            open,
            new int[region.Users],
            new double[region.Users],
            new double[region.Users]
        );

        // A user with nowhere to go costs more than any plan, so moves that mend this come first.
        Array.Fill(first, region.CostCeiling);
        Array.Fill(second, region.CostCeiling);
        for (int slot = 0; slot < open.Length; slot++)
        {
            double[] hauls = region.Hauls[open[slot]];
            for (int user = 0; user < first.Length; user++)
            {
                if (hauls[user] < first[user])
                    (second[user], first[user], nearest[user]) = (first[user], hauls[user], slot);
                else if (hauls[user] < second[user])
                    second[user] = hauls[user];
            }
        }

        (Cost, Units, room) = (first.Sum() + open.Sum(site => region.Sites[site].FixedCost), region.Impacts.Of(open), open.Sum(Capacity));
    }

    public double Cost { get; }

    public long Units { get; }

    /// <summary>Those that keep the separation, the number of sites, and room for all the waste.</summary>
    public List<SiteMove> All(Visit visit)
    {
        List<SiteMove> moves = [];
        var losses = new double[open.Length];
        (long Units, bool[] IsAffected) all = region.Impacts.Reach(open);
        (long Units, bool[] IsAffected)[] without = Array.ConvertAll(open, closed =>
            region.Impacts.Reach(open.Where(other => other != closed))
        );
        long With((long Units, bool[] IsAffected) some, int site) =>
            some.Units + (site < 0 ? 0 : region.Impacts.Added(site, some.IsAffected));
        for (int site = -1; site < region.Sites.Length; site++)
        {
            int[] clashes = site < 0 ? [] : Array.FindAll(region.Sites[site].Clashes, open.Contains);
            if (open.Contains(site) || clashes.Length > 1)
                continue;
            visit.Spend(100 + (3 * region.Users) + (30 * open.Length));
            double cost = Cost + Compare(site, losses) + (site < 0 ? 0 : region.Sites[site].FixedCost),
                more = site < 0 ? 0 : Capacity(site);
            if (site >= 0 && clashes.Length == 0 && open.Length < region.Problem.MaxSites)
                moves.Add(new SiteMove(site, -1, cost, With(all, site)));
            for (int slot = 0; slot < open.Length && (site >= 0 || open.Length > 1); slot++)
            {
                int closed = open[slot];
                if (
                    !region.Sites[closed].IsExisting
                    && (clashes.Length == 0 || clashes[0] == closed)
                    && room + more - Capacity(closed) >= region.RoomNeeded
                )
                    moves.Add(new SiteMove(site, closed, cost + losses[slot] - region.Sites[closed].FixedCost, With(without[slot], site)));
            }
        }

        return moves;
    }

    private double Capacity(int site) => Math.Min(region.Sites[site].Capacity, region.TotalWaste);

    // Returns what hauls change by if the site opens, and notes what closing each open one would add to that.
    private double Compare(int site, double[] losses)
    {
        Array.Clear(losses);
        double[] hauls = site < 0 ? second : region.Hauls[site];
        double change = 0;
        for (int user = 0; user < first.Length; user++)
        {
            double extra = double.MinNative(hauls[user], second[user]) - first[user];
            change += double.MinNative(extra, 0);
            losses[nearest[user]] += double.MaxNative(extra, 0);
        }

        return change;
    }
}

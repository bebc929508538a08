using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Undesirable;

/// <summary>Finds plans without proof: it rounds fractional plans, and tries each plan that adds, drops or swaps one site.</summary>
internal sealed class PlanHeuristics(PlanSearch search)
{
    private const int MostRemembered = 200_000;
    private const double ShareOfEffort = 0.1;
    private readonly ScaledProblem region = search.Region;
    private readonly AssignmentSearch packer = new(search.Region);
    private readonly HashSet<long> explored = [],
        packed = [];
    private Incumbent? lastExplored;
    private double credit;

    public long Spent { get; private set; }

    public void Earn(long searchEffort) => credit += ShareOfEffort * searchEffort;

    /// <summary>Looks around each plan that is new to this thread, until that finds nothing more.</summary>
    public void ExploreIncumbent(Visit visit)
    {
        while (lastExplored != visit.Incumbent)
        {
            lastExplored = visit.Incumbent;
            foreach (Solution plan in lastExplored.Solutions)
            {
                int[] open = WastePlan.OpenIn(plan.Choices);
                if (!explored.Contains(Key(open)) && visit.Incumbent.Solutions.Contains(plan))
                    Explore(open, 0, visit);
            }
        }
    }

    /// <param name="unitPrice">What a unit of impact counts for on the way downhill.</param>
    public void Round(PlanBranch branch, double[] shares, double unitPrice, Visit visit, bool isUrgent = false) =>
        Spend(isUrgent, visit, () =>
        {
            List<int> open = [.. branch.With(SiteState.Open)];
            foreach (int site in branch.With(SiteState.Free).OrderByDescending(site => shares[site]))
            {
                if (open.Count == region.Problem.MaxSites || (shares[site] < 0.4 && HasRoom(open)))
                    break;
                if (!region.Sites[site].Clashes.Any(open.Contains))
                    open.Add(site);
            }

            for (int[]? at = [.. open.Order()]; at is { Length: > 0 }; at = Explore(at, unitPrice, visit))
                Try(at, visit);
        });

    public void Pack(WastePlan start, Visit visit)
    {
        search.Consider(start, visit);
        Spend(false, visit, () => Repack(start, visit));
    }

    private static long Key(ReadOnlySpan<int> open)
    {
        long key = open.Length;
        foreach (int site in open)
            key = (key * 6364136223846793005) + site + (key >>> 29);
        return key;
    }

    private static bool IsNew(HashSet<long> seen, int[] open)
    {
        if (seen.Count > MostRemembered)
            seen.Clear();
        return seen.Add(Key(open));
    }

    private void Spend(bool isUrgent, Visit visit, Action look)
    {
        if (!isUrgent && Spent > credit)
            return;
        long before = visit.Effort;
        look();
        if (!isUrgent)
            Spent += visit.Effort - before;
    }

    private bool HasRoom(IEnumerable<int> open) =>
        open.Sum(site => region.Sites[site].Capacity) is > 0 and var room && room >= region.RoomNeeded;

    private void Repack(WastePlan start, Visit visit)
    {
        if (packer.Pack(start, visit) is { } plan)
            search.Consider(plan, visit);
    }

    private void Try(int[] open, Visit visit)
    {
        if (!HasRoom(open) || (region.HasCapacities && !IsNew(packed, open)))
            return;
        WastePlan nearest = region.Problem.Nearest(open);
        visit.Spend((10 + open.Length) * region.Users);
        if (region.Scores.CostOf(nearest) >= search.ClosingAt(visit.Incumbent, region.Impacts.Of(open)))
            return;
        if (region.SharesWaste)
            search.ConsiderSharing(open, visit);
        else if (region.HasCapacities)
            Repack(nearest, visit);
        else
            search.Consider(nearest, visit);
    }

    // Tries the neighbours that could improve the incumbent, and returns the best one if it is better than this plan.
    private int[]? Explore(int[] open, double unitPrice, Visit visit)
    {
        const int MostPackings = 12;
        if (!IsNew(explored, open))
            return null;
        var moves = new SiteMoves(region, open);
        (double Value, int[]? Open) best = (Rounding.ClearlyBelow(moves.Cost + (unitPrice * moves.Units)), null);
        List<(SiteMove Move, double Promise)> promising = [];
        foreach (SiteMove move in moves.All(visit))
        {
            if (move.Cost + (unitPrice * move.Units) is var value && value < best.Value)
                best = (value, move.Apply(open));
            if (search.ClosingAt(visit.Incumbent, move.Units) - move.Cost is > 0 and var promise)
                promising.Add((move, promise));
        }

        foreach (
            (SiteMove move, _) in promising.OrderByDescending(each => each.Promise).Take(region.HasCapacities ? MostPackings : int.MaxValue)
        )
        {
            if (move.Cost < search.ClosingAt(visit.Incumbent, move.Units))
                Try(move.Apply(open), visit);
        }

        return best.Open;
    }
}

using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Site.Joint;

/// <summary>What a search for one site has found.</summary>
/// <param name="Best">The cheapest that it saw below its limit.</param>
/// <param name="HasEnded">No other is cheaper, so the bound is its cost but for rounding.</param>
internal sealed record LowLevelResult(PricedSite? Best, double Bound, bool HasEnded);

/// <summary>
/// Finds the cheapest site that meets some constraints, tile by tile. A new decision changes the answer in few tiles, so only
/// those are searched again.
/// </summary>
internal sealed class LowLevelSolver(LowLevelState state)
{
    private readonly IBrancher wholeBrancher = state.Search.CreateBrancher();

    // A branch shares most constraints with its parent, and a search that was given up would be given up again.
    private readonly Queue<(SiteConstraints Constraints, double Limit, double Effort, LowLevelResult Result)> givenUp = [];

    /// <summary>About the most that any search will ask for. It only saves time.</summary>
    public double Ceiling { get; set; }

    /// <summary>What is known without a search.</summary>
    public double Bound(SiteConstraints constraints, Visit visit)
    {
        HashSet<Zone> barred = [.. constraints.Barred];
        double least = double.PositiveInfinity;
        visit.Spend(100L * state.Tiles.Length);
        foreach (Tile tile in state.Tiles.Where(tile => tile.Bound < least))
            least = Math.Min(least, tile.BoundUnder(constraints, barred, _ => false).Bound);
        return least;
    }

    /// <param name="limit">Only sites that cost less are looked for.</param>
    /// <param name="effort">After so much, it gives up on the tiles that are left.</param>
    public LowLevelResult Find(SiteConstraints constraints, double limit, double effort, Visit visit)
    {
        const int MostGivenUp = 200;
        foreach ((SiteConstraints asked, double askedLimit, double spent, LowLevelResult earlier) in givenUp)
        {
            if (spent >= effort && (earlier.Best?.Cost ?? askedLimit) <= limit && asked.IsSameAs(constraints))
                return earlier;
        }

        LowLevelResult result = new LowLevelSearch(state, wholeBrancher, constraints, limit, visit) { Ceiling = Ceiling }.Run(effort);
        if (result.Best is not null)
            state.Remember(result.Best);
        if (!result.HasEnded)
            givenUp.Enqueue((constraints, limit, effort, result));
        if (givenUp.Count > MostGivenUp)
            givenUp.Dequeue();
        return result;
    }
}

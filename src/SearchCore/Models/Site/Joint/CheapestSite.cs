using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Site.Joint;

/// <summary>What a search for one site has found.</summary>
/// <param name="Best">The cheapest that it saw below its limit.</param>
/// <param name="HasEnded">No other is cheaper, so the bound is its cost but for rounding.</param>
internal sealed record Sighting(Candidate? Best, double Bound, bool HasEnded);

/// <summary>
/// Finds the cheapest site that meets a brief, tile by tile. A new decision changes the answer in few tiles, so only
/// those are searched again.
/// </summary>
internal sealed class CheapestSite(Atlas atlas)
{
    private readonly IBrancher wholeBrancher = atlas.Search.CreateBrancher();

    // A branch shares most briefs with its parent, and a search that was given up would be given up again.
    private readonly Queue<(Brief Brief, double Limit, double Effort, Sighting Sighting)> givenUp = [];

    /// <summary>About the most that any brief will ask for. It only saves time.</summary>
    public double Ceiling { get; set; }

    /// <summary>What is known without a search.</summary>
    public double Bound(Brief brief, Visit visit)
    {
        HashSet<Zone> barred = [.. brief.Barred];
        double least = double.PositiveInfinity;
        visit.Spend(100L * atlas.Tiles.Length);
        foreach (Tile tile in atlas.Tiles.Where(tile => tile.Bound < least))
            least = Math.Min(least, tile.Recall(brief, barred, _ => false).Bound);
        return least;
    }

    /// <param name="limit">Only sites that cost less are looked for.</param>
    /// <param name="effort">After so much, it gives up on the tiles that are left.</param>
    public Sighting Find(Brief brief, double limit, double effort, Visit visit)
    {
        const int MostGivenUp = 200;
        foreach ((Brief asked, double askedLimit, double spent, Sighting earlier) in givenUp)
        {
            if (spent >= effort && (earlier.Best?.Cost ?? askedLimit) <= limit && asked.IsSameAs(brief))
                return earlier;
        }

        Sighting sighting = new BriefSearch(atlas, wholeBrancher, brief, limit, visit) { Ceiling = Ceiling }.Run(effort);
        if (sighting.Best is not null)
            atlas.Remember(sighting.Best);
        if (!sighting.HasEnded)
            givenUp.Enqueue((brief, limit, effort, sighting));
        if (givenUp.Count > MostGivenUp)
            givenUp.Dequeue();
        return sighting;
    }
}

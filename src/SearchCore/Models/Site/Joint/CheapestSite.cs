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
    private const long FirstTurn = 1_000_000;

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
        if (
            givenUp
                .FirstOrDefault(each =>
                    each.Effort >= effort && (each.Sighting.Best?.Cost ?? each.Limit) <= limit && each.Brief.IsSameAs(brief)
                )
                .Sighting is
            { } earlier
        )
            return earlier;
        Sighting sighting = Search(brief, limit, effort, visit);
        if (sighting.Best is not null)
            atlas.Remember(sighting.Best);
        if (!sighting.HasEnded)
            givenUp.Enqueue((brief, limit, effort, sighting));
        if (givenUp.Count > MostGivenUp)
            givenUp.Dequeue();
        return sighting;
    }

    private Sighting Search(Brief brief, double limit, double effort, Visit visit)
    {
        HashSet<Zone> barred = [.. brief.Barred];
        bool Allows(Candidate site) => atlas.Allows(brief, site);
        Candidate? best = atlas.Known.Where(site => site.Cost < limit).OrderBy(site => site.Cost).FirstOrDefault(Allows);
        double Needed() => best?.Cost ?? limit;
        double bound = double.PositiveInfinity;

        // Where costs have a tolerance, a bound that was proved for this very cost falls a hair short of it.
        bool IsOpen(double known)
        {
            bool isOpen = double.IsInfinity(Needed())
                ? known < Needed()
                : known < Needed() - (atlas.Search.Precision.Tolerance(atlas.Search.Precision.ScoreBound(Needed())) / 5);
            bound = isOpen ? bound : Math.Min(bound, known);
            return isOpen;
        }

        visit.Spend(100L * (atlas.Tiles.Length + atlas.Known.Length));
        List<(Tile Tile, double Bound)> doubtful = [];
        foreach (Tile tile in atlas.Tiles.Where(tile => tile.Bound < Needed()))
        {
            Finding known = tile.Recall(brief, barred, Allows);
            if (known.Best is null)
                doubtful.Add((tile, known.Bound));
            else
                (bound, best) = (Math.Min(bound, known.Bound), known.Best.Cost < Needed() ? known.Best : best);
        }

        TileSearch? running = null;

        void Consider(Candidate site)
        {
            if (site.Cost >= Needed() || !Allows(site))
                return;
            best = site;
            running!.Lower(site.Cost);
        }

        IEnumerable<TileSearch> searches = doubtful
            .OrderBy(each => each.Bound)
            .TakeWhile(each => IsOpen(each.Bound))
            .Where(each => IsOpen(Survey(each.Tile, brief, visit)))
            .Select(each => new TileSearch(atlas, wholeBrancher, each.Tile, brief, Needed(), visit, Consider));
        List<TileSearch> unfinished;
        long turn = FirstTurn;
        double end = double.PositiveInfinity;
        do
        {
            unfinished = [];
            foreach (TileSearch search in searches)
            {
                (running = search).Lower(Needed());
                search.Run(visit.Effort < end ? turn : 0);
                if (search.HasEnded)
                    bound = Math.Min(bound, search.Tile.Note(search.Finding));
                else
                    unfinished.Add(search);
            }

            (searches, turn, end) = (unfinished.OrderBy(search => search.Finding.Bound), 2 * turn, Math.Min(end, visit.Effort + effort));
        } while (unfinished.Count > 0 && visit.Effort < end);

        foreach (TileSearch search in unfinished)
            bound = Math.Min(bound, search.Tile.Note(search.Finding));
        return new Sighting(best, Math.Min(bound, Needed()), unfinished is []);
    }

    // A short search of all the tile's sites, and later of those of the brief's size. It needs no land of its own, and most
    // often rules the tile out for many briefs to come.
    private double Survey(Tile tile, Brief brief, Visit visit)
    {
        double bound = double.NegativeInfinity;
        foreach (Interval size in (Interval[])[tile.Box.Size, brief.Box.Size])
        {
            if (tile.Bound >= Ceiling || !tile.IsFirstSurveyOf(size))
                continue;
            var search = new TileSearch(
                atlas,
                wholeBrancher,
                tile,
                new Brief(tile.Box with { Size = size }, [], [], []),
                Ceiling,
                visit,
                _ => { }
            );
            search.Run(FirstTurn / 4);

            bound = Math.Max(bound, tile.Note(search.Finding with { Best = null }));
        }

        return bound;
    }
}

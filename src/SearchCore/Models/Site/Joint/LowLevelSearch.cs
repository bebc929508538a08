using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Site.Joint;

/// <summary>One search for the cheapest site that meets some constraints. Every tile is settled by what is known of it, or searched in turns.</summary>
/// <param name="limit">Only sites that cost less are looked for.</param>
internal sealed class LowLevelSearch(LowLevelState state, IBrancher wholeBrancher, SiteConstraints constraints, double limit, Visit visit)
{
    private const long FirstTurn = 1_000_000;

    private PricedSite? best;
    private TileSearch? running;

    // Of the tiles that are done with.
    private double bound = double.PositiveInfinity;

    /// <inheritdoc cref="LowLevelSolver.Ceiling"/>
    public required double Ceiling { get; init; }

    private double Needed => best?.Cost ?? limit;

    /// <param name="effort">After so much beyond each tile's first turn, it gives up on those that are left.</param>
    public LowLevelResult Run(double effort)
    {
        best = state.Known.Where(site => site.Cost < limit).OrderBy(site => site.Cost).FirstOrDefault(Allows);
        visit.Spend(100L * (state.Tiles.Length + state.Known.Length));
        List<TileSearch> unfinished = StartSearches(UnsettledTiles());
        double end = visit.Effort + effort;
        for (long turn = 2 * FirstTurn; unfinished.Count > 0 && visit.Effort < end; turn *= 2)
        {
            TileSearch[] lowestFirst = [.. unfinished.OrderBy(search => search.Proved.Bound)];
            unfinished.Clear();
            foreach (TileSearch search in lowestFirst)
                TakeTurn(search, visit.Effort < end ? turn : 0, unfinished);
        }

        unfinished.ForEach(Conclude);
        return new LowLevelResult(best, Math.Min(bound, Needed), unfinished is []);
    }

    private bool Allows(PricedSite site) => state.Allows(constraints, site);

    private List<(Tile Tile, double Bound)> UnsettledTiles()
    {
        HashSet<Zone> barred = [.. constraints.Barred];
        List<(Tile, double)> unsettled = [];
        foreach (Tile tile in state.Tiles)
        {
            if (tile.Bound >= Needed)
                continue;
            TileBound known = tile.BoundUnder(constraints, barred, Allows);
            if (known.Best is null)
            {
                unsettled.Add((tile, known.Bound));
                continue;
            }

            bound = Math.Min(bound, known.Bound);
            if (known.Best.Cost < Needed)
                best = known.Best;
        }

        return unsettled;
    }

    // The lowest bound goes first, so the first that is settled speaks for all after it.
    private List<TileSearch> StartSearches(List<(Tile Tile, double Bound)> tiles)
    {
        List<TileSearch> unfinished = [];
        foreach ((Tile tile, double known) in tiles.OrderBy(each => each.Bound))
        {
            if (TrySettle(known))
                break;
            if (!TrySettle(Survey(tile)))
                TakeTurn(new TileSearch(state, wholeBrancher, tile, constraints, Needed, visit, Consider), FirstTurn, unfinished);
        }

        return unfinished;
    }

    private bool TrySettle(double known)
    {
        if (!state.Search.Precision.Reaches(known, Needed))
            return false;
        bound = Math.Min(bound, known);
        return true;
    }

    private void TakeTurn(TileSearch search, long effort, List<TileSearch> unfinished)
    {
        running = search;
        search.Lower(Needed);
        search.Run(effort);
        if (search.HasEnded)
            Conclude(search);
        else
            unfinished.Add(search);
    }

    private void Conclude(TileSearch search) => bound = Math.Min(bound, search.Tile.Record(search.Proved));

    private void Consider(PricedSite site)
    {
        if (site.Cost >= Needed || !Allows(site))
            return;
        best = site;
        running!.Lower(site.Cost);
    }

    // A short search of all the tile's sites, and later of those of the allowed size. It needs no land of its own, and most
    // often rules the tile out for many branches to come.
    private double Survey(Tile tile)
    {
        double surveyed = double.NegativeInfinity;
        foreach (Interval size in (Interval[])[tile.Box.Size, constraints.Box.Size])
        {
            if (tile.Bound >= Ceiling || !tile.IsFirstSurveyOf(size))
                continue;
            var search = new TileSearch(
                state,
                wholeBrancher,
                tile,
                new SiteConstraints(tile.Box with { Size = size }, [], [], []),
                Ceiling,
                visit,
                _ => { }
            );
            search.Run(FirstTurn / 4);
            surveyed = Math.Max(surveyed, tile.Record(search.Proved with { Best = null }));
        }

        return surveyed;
    }
}

using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Site.Joint;

/// <summary>The search for one site in one tile under its constraints. It runs in turns, so that tiles gain by each other's finds.</summary>
internal sealed class TileSearch
{
    private const long Plunge = 3_000_000;

    private readonly List<(Branch Branch, IWarmStart? WarmStart)> open = [];
    private readonly LowLevelState state;
    private readonly SiteConstraints local;
    private readonly IBrancher brancher;
    private readonly Visit visit;
    private readonly double beyond;
    private PricedSite? best;
    private long plungeEnd;

    /// <param name="wholeBrancher">For the state's own search, which serves wherever the constraints say nothing of the tile's land.</param>
    /// <param name="found">Is told of sites within the limit, which may lie outside the tile and break the constraints.</param>
    public TileSearch(
        LowLevelState state,
        IBrancher wholeBrancher,
        Tile tile,
        SiteConstraints constraints,
        double limit,
        Visit outer,
        Action<PricedSite> found
    )
    {
        (this.state, Tile, brancher) = (state, tile, wholeBrancher);
        (SiteSearch search, SiteBox box, int columns) = (state.Search, tile.Box.Intersect(constraints.Box), state.Search.Problem.Columns);
        double cutoff = search.Precision.CutoffProving(limit);
        beyond = search.Precision.BoundProvedBy(cutoff);
        SiteBox? tight = search.Terrain.Tighten(box, search.Precision.ClosingBound(cutoff))?.Box;
        Block land = (tight ?? box).Block;
        local = tight is null
            ? new SiteConstraints(box, [], [], [])
            : constraints with
            {
                Box = box,
                Barred = Array.FindAll(constraints.Barred, zone => zone.Runs(state.Spacing, land).Any()),
            };
        if (!Array.TrueForAll(local.Held, cell => land.Meets(Block.Of(cell, columns))))
            tight = null;
        bool isCropped = tight is not null && local is not { Barred: [], Held: [], Totals: [] };
        if (isCropped)
        {
            outer.Spend(100 * tight!.Value.Area);
            search = new SiteSearch(Crop(land));
            (brancher, tight) = (
                search.CreateBrancher(),
                tight.Value with
                {
                    Rows = tight.Value.Rows.Shift(-land.Top),
                    Columns = tight.Value.Columns.Shift(-land.Left),
                }
            );
        }

        visit = outer.Nest(search, new BestSolutions(1, search.Precision.CutoffProving(limit)), solution =>
        {
            int[] cells = SiteProblem.CellsOf(solution);
            Take(state.Priced(isCropped ? Array.ConvertAll(cells, cell => land.InGrid(cell, columns)) : cells), found);
        });
        if (tight is { } start)
            open.Add(
                (
                    search.Root with
                    {
                        Decisions = new SiteBranch(
                            SitePhase.Boxes,
                            start with
                            {
                                Size = start.Size.Clip(0, search.Terrain.LargestPatch),
                            }
                        ).Encode(),
                    },
                    null
                )
            );
    }

    public Tile Tile { get; }

    public bool HasEnded => open.Count == 0;

    /// <summary>True at any moment.</summary>
    public TileBound Proved
    {
        get
        {
            Precision precision = visit.Precision;
            double cutoff = visit.Incumbent.Cutoff,
                unsearched = open.Select(each => precision.RoundUp(each.Branch.Bound)).DefaultIfEmpty(double.PositiveInfinity).Min(),
                bound = Math.Min(beyond, precision.BoundProvedBy(Math.Min(cutoff, unsearched)));
            return new TileBound(local, bound, HasEnded && best is not null && precision.CutoffProving(best.Cost) <= cutoff ? best : null);
        }
    }

    /// <summary>From now on, only sites that cost less are looked for.</summary>
    public void Lower(double limit) =>
        visit.Adopt(new BestSolutions(1, Math.Min(visit.Incumbent.Cutoff, visit.Precision.CutoffProving(limit))));

    public void Run(long effort)
    {
        for (long end = visit.Effort + effort; visit.Effort < end && open.Count > 0;)
        {
            (Branch branch, IWarmStart? start) = TakeNext();
            visit.Begin(branch, start, null);
            visit.Spend(1000);
            if (!visit.IsClosed)
                brancher.Expand(branch, visit);
            open.AddRange(Enumerable.Reverse(visit.Children));
        }
    }

    // Depth first, but back to the lowest bound now and then: under a loose limit, one poor box could take very long.
    private (Branch Branch, IWarmStart? WarmStart) TakeNext()
    {
        int at = open.Count - 1;
        if (visit.Effort >= plungeEnd)
        {
            for (int other = at - 1; other >= 0; other--)
                at = open[other].Branch.Bound < open[at].Branch.Bound ? other : at;
            plungeEnd = visit.Effort + Math.Min(Plunge, visit.Effort / 8);
        }

        (Branch, IWarmStart?) next = open[at];
        open.RemoveAt(at);
        return next;
    }

    private void Take(PricedSite site, Action<PricedSite> found)
    {
        if (local.Box.Holds(site.Box) && !(best?.Cost <= site.Cost))
        {
            best = site;
            Lower(site.Cost);
        }

        found(site);
    }

    private SiteProblem Crop(Block land)
    {
        SiteProblem whole = state.Search.Problem,
            part = (whole with { Rules = whole.Rules with { MustInclude = local.Held, Totals = local.Totals } }).Crop(land);
        foreach ((int row, int left, int right) in local.Barred.SelectMany(zone => zone.Runs(state.Spacing, land)))
            Array.Fill(part.Costs, double.PositiveInfinity, ((row - land.Top) * part.Columns) + left - land.Left, right - left + 1);
        return part;
    }
}

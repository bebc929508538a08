using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Site.Joint;

/// <summary>The search for one site in one tile under one brief. It runs in turns, so that tiles gain by each other's finds.</summary>
internal sealed class TileSearch
{
    private const long Plunge = 3_000_000;

    private readonly List<(Branch Branch, IWarmStart? WarmStart)> open = [];
    private readonly Atlas atlas;
    private readonly Brief local;
    private readonly IBrancher brancher;
    private readonly Visit visit;
    private readonly double beyond;
    private Candidate? best;
    private long plungeEnd;

    /// <param name="wholeBrancher">For the atlas's own search, which serves wherever the brief says nothing of the tile's land.</param>
    /// <param name="found">Is told of sites within the limit, which may lie outside the tile and break the brief.</param>
    public TileSearch(Atlas atlas, IBrancher wholeBrancher, Tile tile, Brief brief, double limit, Visit outer, Action<Candidate> found)
    {
        (this.atlas, Tile, brancher) = (atlas, tile, wholeBrancher);
        (SiteSearch search, SiteBox box, int columns) = (atlas.Search, tile.Box.Intersect(brief.Box), atlas.Search.Problem.Columns);
        double cutoff = search.Precision.CutoffProving(limit);
        beyond = search.Precision.BoundProvedBy(cutoff);
        SiteBox? tight = search.Terrain.Tighten(box, search.Precision.ClosingBound(cutoff))?.Box;
        Block land = (tight ?? box).Block;
        local = tight is null
            ? new Brief(box, [], [], [])
            : brief with
            {
                Box = box,
                Barred = Array.FindAll(brief.Barred, zone => zone.Runs(atlas.Spacing, land).Any()),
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
            Take(atlas.CandidateOf(isCropped ? Array.ConvertAll(cells, cell => land.InGrid(cell, columns)) : cells), found);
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
    public Finding Finding
    {
        get
        {
            Precision precision = visit.Precision;
            double cutoff = visit.Incumbent.Cutoff,
                unsearched = open.Select(each => precision.RoundUp(each.Branch.Bound)).DefaultIfEmpty(double.PositiveInfinity).Min(),
                bound = Math.Min(beyond, precision.BoundProvedBy(Math.Min(cutoff, unsearched)));
            return new Finding(local, bound, HasEnded && best is not null && precision.CutoffProving(best.Cost) <= cutoff ? best : null);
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

    private void Take(Candidate site, Action<Candidate> found)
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
        SiteProblem whole = atlas.Search.Problem,
            part = (whole with { Rules = whole.Rules with { MustInclude = local.Held, Totals = local.Totals } }).Crop(land);
        foreach ((int row, int left, int right) in local.Barred.SelectMany(zone => zone.Runs(atlas.Spacing, land)))
            Array.Fill(part.Costs, double.PositiveInfinity, ((row - land.Top) * part.Columns) + left - land.Left, right - left + 1);
        return part;
    }
}

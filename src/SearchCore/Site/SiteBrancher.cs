using Siting.SearchCore.Engine;
using Siting.SearchCore.Site.Cells;
using Siting.SearchCore.Site.Heuristics;
using Siting.SearchCore.Site.Hulls;

namespace Siting.SearchCore.Site;

/// <summary>
/// Splits boxes under the threshold bound until they are tight, then bounds them by row hulls. That settles compact
/// sites. A box whose best hull shape is no site goes on to the cell phase.
/// </summary>
internal sealed class SiteBrancher : IBrancher
{
    // A box whose ends may move by more than this share of its span is split again before the hulls see it.
    private const double LooseShare = 0.2;
    private const int WorkPerSpan = 10,
        WorkForAnExactBox = 30_000_000,
        MostFreeCellsOfALooseBox = 300;

    private readonly Terrain terrain;
    private readonly HullBound hulls;
    private readonly SiteFinder finder;
    private readonly Variants variants;
    private readonly CellBrancher cellBrancher;

    public SiteBrancher(Terrain terrain, Precision precision)
    {
        this.terrain = terrain;
        hulls = new HullBound(terrain);
        finder = new SiteFinder(terrain, hulls);
        variants = new Variants(terrain);
        cellBrancher = new CellBrancher(terrain, precision, finder);
    }

    public void Expand(Branch branch, Visit visit)
    {
        (SitePhase phase, SiteBox box, Fixing[]? cells) = SiteBranch.Decode(branch.Decisions);
        long before = visit.Effort;
        if (phase == SitePhase.Start)
            Start(box, visit);
        else if (cells is null)
            ExpandBox(box, visit);
        else
            cellBrancher.Expand(box, cells, visit);
        if (phase != SitePhase.Start)
            finder.Earn(visit.Effort - before);
        variants.Offer(visit);
    }

    private void Start(SiteBox everywhere, Visit visit)
    {
        SiteBox box = everywhere with { Size = everywhere.Size.Clip(0, terrain.LargestPatch) };
        if (Tighten(box, visit) is null)
            return;
        finder.FindFirst(visit);
        visit.AddChild(new SiteBranch(SitePhase.Boxes, box).Encode());
    }

    private void ExpandBox(SiteBox wide, Visit visit)
    {
        if (Tighten(wide, visit) is not var (box, maxSpan, bound) || visit.RaiseBound(bound))
            return;
        object? prices = visit.WarmStart;
        bool isLoose = box.Slack > Math.Max(1, LooseShare * Math.Min(maxSpan, 4 * Math.Sqrt(box.Size.Max)));
        if (!isLoose && terrain.Shape.Cap(box.Size.Min) != terrain.Shape.Cap(box.Size.Max))
        {
            Split(box with { Size = box.Size.Half(false) }, box with { Size = box.Size.Half(true) }, prices, visit);
            return;
        }

        if (!isLoose && HullBound.Fits(box))
        {
            if (SettleByHulls(box, maxSpan, visit))
                return;
            prices = hulls.Prices;
        }

        if (box.Slack > 0)
            Split(box.Half(false), box.Half(true), prices, visit);
        else
            visit.AddChild(new SiteBranch(SitePhase.Cells, box, new Window(terrain, box).Unfixed()).Encode());
    }

    // True when the box is closed or has been passed on to the cell phase.
    private bool SettleByHulls(SiteBox box, int maxSpan, Visit visit)
    {
        Prices start = visit.WarmStart as Prices? ?? new Prices(terrain.Sums.LeastCellCost(box) / box.Size.Min, 0);

        // The sweep knows where a shape must start and end, so it runs first along the axis where those are tighter.
        bool transposed = box.Columns.First.Slack + box.Columns.Last.Slack < box.Rows.First.Slack + box.Rows.Last.Slack;
        Window? window = null;
        Fixing[] cells = [];
        for (int pass = 0; pass < 2; pass++, transposed = !transposed, start = hulls.Prices)
        {
            if (visit.RaiseBound(hulls.Price(box, maxSpan, transposed, gapless: false, start, visit)))
                return true;
            (double Bound, int[]? Shape)? counted =
                box.Slack == 0
                    ? hulls.CountUpward(WorkForAnExactBox, visit)
                    : hulls.Count(visit.ClosingBound, (WorkPerSpan * hulls.SpanCount) + 10_000, visit);
            if (counted is not var (bound, shape))
                return false;
            if (shape is not null)
                terrain.TryOffer(shape, visit);
            if (visit.RaiseBound(bound))
                return true;
            if (shape is not null)
                finder.RepairNowAndThen(shape, visit);
            if (visit.IsClosed)
                return true;

            if (window is null)
                cells = (window = new Window(terrain, box)).Unfixed();
            hulls.FixCells(window, cells, visit);
        }

        if (box.Slack > 0 && cells.AsSpan().Count(Fixing.Free) > MostFreeCellsOfALooseBox)
            return false;
        visit.AddChild(new SiteBranch(SitePhase.Cells, box, cells).Encode());
        return true;
    }

    private void Split(SiteBox one, SiteBox other, object? prices, Visit visit)
    {
        (SiteBox Box, int MaxSpan, double Bound)? first = Tighten(one, visit),
            second = Tighten(other, visit);
        bool swaps = second?.Bound < first?.Bound;
        if (visit.Guide is { } guide)
        {
            SiteBox guided = SiteBox.Of(SiteProblem.CellsOf(guide), terrain.Columns);
            swaps = other.Holds(guided) || (swaps && !one.Holds(guided));
        }

        if (swaps)
            (first, second) = (second, first);
        if (first is { } a)
            visit.AddChild(new SiteBranch(SitePhase.Boxes, a.Box).Encode(), a.Bound, prices);
        if (second is { } b)
            visit.AddChild(new SiteBranch(SitePhase.Boxes, b.Box).Encode(), b.Bound, prices);
    }

    // A connected site's height plus width is at most its half perimeter, and at most its cells plus one. So the cap
    // limits it, and so does the incumbent, once the least that the cells can cost is paid. Null closes the box.
    private (SiteBox Box, int MaxSpan, double Bound)? Tighten(SiteBox box, Visit visit)
    {
        double compactness = terrain.Shape.Compactness;
        box = terrain.Narrow(box);
        if (box.Rows.IsEmpty || box.Columns.IsEmpty || box.Size.Slack < 0)
            return null;
        int maxSpan = Math.Min(terrain.Shape.Cap(box.Size.Max), Math.Min(box.Size.Max + 1, box.Rows.Longest + box.Columns.Longest));
        for (int round = 0; ; round++)
        {
            if (box.Tighten(maxSpan) is not { } tighter)
                return null;
            box = tighter;
            double cellCost = terrain.LeastCellCost(box),
                bound = cellCost + (compactness * box.LeastHalfPerimeter);
            if (bound >= visit.ClosingBound)
                return null;
            double affordable = compactness > 0 ? ((visit.ClosingBound - cellCost) / compactness) + 1e-6 : double.PositiveInfinity;
            if (affordable >= maxSpan || round == 3)
                return (box, maxSpan, bound);
            maxSpan = (int)affordable;
        }
    }
}

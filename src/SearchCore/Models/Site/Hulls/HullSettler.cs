using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site.Heuristics;

namespace Siting.SearchCore.Models.Site.Hulls;

/// <summary>Takes a tight box through the row-hull programs, along its rows and along its columns.</summary>
internal sealed class HullSettler(Terrain terrain, HullBound hulls, SiteHeuristics finder)
{
    private const int WorkPerSpan = 10,
        WorkForAnExactBox = 30_000_000;

    /// <summary>Raises the visit's bound. The fixings are null if that closes the box, or if counting it takes too long.</summary>
    public (Fixing[]? Cells, HullPrices Prices) Settle(SiteBox box, int maxSpan, HullPrices? earlier, Visit visit)
    {
        HullPrices start = earlier ?? new HullPrices(terrain.Sums.LeastCellCost(box) / box.Size.Min, 0);

        // The sweep knows where a shape must start and end, so it runs first along the axis where those are tighter.
        bool transposed = box.Columns.First.Slack + box.Columns.Last.Slack < box.Rows.First.Slack + box.Rows.Last.Slack;
        Window? window = null;
        Fixing[] cells = [];
        for (int pass = 0; pass < 2; pass++, transposed = !transposed, start = hulls.Prices)
        {
            if (visit.RaiseBound(hulls.Price(box, maxSpan, transposed, gapless: false, start, visit)) || !Count(box, visit))
                return (null, hulls.Prices);
            if (window is null)
                cells = (window = new Window(terrain, box)).Unfixed();
            hulls.FixCells(window, cells, visit);
        }

        return (cells, hulls.Prices);
    }

    // True if the count was finished and the box is still open.
    private bool Count(in SiteBox box, Visit visit)
    {
        (double Bound, int[]? Shape)? counted =
            box.Slack == 0
                ? hulls.CountUpward(WorkForAnExactBox, visit)
                : hulls.Count(visit.ClosingBound, (WorkPerSpan * hulls.SpanCount) + 10_000, visit);
        if (counted is not var (bound, shape))
            return false;
        if (shape is not null)
            terrain.TryOffer(shape, visit);
        if (!visit.RaiseBound(bound) && shape is not null)
            finder.RepairNowAndThen(shape, visit);
        return !visit.IsClosed;
    }
}

using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site.Cells;
using Siting.SearchCore.Models.Site.Flows;
using Siting.SearchCore.Models.Site.Heuristics;
using Siting.SearchCore.Models.Site.Hulls;
using Siting.SearchCore.Models.Site.Width;

namespace Siting.SearchCore.Models.Site;

/// <summary>
/// Splits boxes, under the threshold bound while they are wide and under the flow bound after that. Once they are tight,
/// the row hulls settle compact sites. A box whose best hull shape is no site goes on to decisions about single cells.
/// </summary>
internal sealed class SiteBrancher : IBrancher
{
    // A box whose ends may move by more than this share of its span is split again before the hulls see it.
    private const double LooseShare = 0.2;

    // The flows start when the ends may move by this many sides of a square site.
    private const double SidesOfSlackForFlows = 4;

    // With no more cells undecided than this, a linear program over them is quicker than another split under the flows.
    private const int FewFreeCells = 600;

    // After so many, the flows are stuck among ties, and a larger program is worth its time.
    private const int ManyWaypoints = 30;

    // Where a path crosses a moat is decided only in boxes whose ends may move no more than this.
    public const int MostSlackForArcs = 2;

    // A core is decided before the box's ends if the toll that it shirks is this share of the gap.
    public const double LeastDoubtOfACore = 0.1;

    // Sizes are split when their least half perimeters differ by this share of the box's slack.
    private const double SlackOfSizes = 0.3;

    private const double SmallBox = 800,
        SprawlingBoxPerCell = 2.5;

    private readonly Terrain terrain;
    private readonly HullSettler hulls;
    private readonly SiteHeuristics heuristics;
    private readonly FirstSites firstSites;
    private readonly Variants variants;
    private readonly CellBrancher cellBrancher;
    private readonly int leastCellsForFlows;
    private double[] totalPrices;

    public SiteBrancher(Terrain terrain, int leastCellsForFlows)
    {
        (this.terrain, this.leastCellsForFlows) = (terrain, leastCellsForFlows);
        totalPrices = new double[terrain.Totals.Length];
        var hullBound = new HullBound(terrain);
        heuristics = new SiteHeuristics(terrain, new Random(1));
        firstSites = new FirstSites(terrain, hullBound, heuristics);
        hulls = new HullSettler(terrain, hullBound, heuristics);
        variants = new Variants(terrain);
        cellBrancher = new CellBrancher(terrain, heuristics);
    }

    public void Expand(Branch branch, Visit visit)
    {
        SiteBranch decided = SiteBranch.Decode(branch.Decisions);
        long before = visit.Effort;
        if (decided.Phase == SitePhase.Start)
            Start(decided.Box, visit);
        else if (decided.Cells is null)
            ExpandBox(
                decided,
                visit.WarmStart as BoxWarmStart ?? terrain.Shelf.Take(branch.Hint, decided, visit.ClosingBound) ?? new(terrain.Shelf),
                visit
            );
        else
            cellBrancher.Expand(decided.Box, decided.Cells, visit);
        if (decided.Phase != SitePhase.Start)
            heuristics.Earn(visit.Effort - before);
        variants.Offer(visit);
    }

    private static void Split(SiteBranch branch, Block[] blocks, BoxWarmStart start, Visit visit)
    {
        foreach (bool isVisited in (ReadOnlySpan<bool>)[false, true])
            visit.AddChild((branch with { Waypoints = [.. branch.Waypoints, new(blocks, isVisited)] }).Encode(), warmStart: start);
    }

    private void Start(SiteBox everywhere, Visit visit)
    {
        SiteBox box = everywhere with { Size = everywhere.Size.Clip(0, terrain.LargestPatch) };
        if (terrain.Tighten(box, visit.ClosingBound) is null)
            return;
        firstSites.FindFirst(visit);
        visit.AddChild(new SiteBranch(SitePhase.Boxes, box).Encode());
    }

    private void ExpandBox(SiteBranch branch, BoxWarmStart start, Visit visit)
    {
        if (terrain.Tighten(branch.Box, visit.ClosingBound) is not var (box, maxSpan, bound) || visit.RaiseBound(bound))
            return;

        if (HasWideSizes(box))
        {
            Split(branch, upper => box with { Size = box.Size.HalfByRatio(upper) }, start, visit);
            return;
        }

        RelaxedSite? relaxed = null;
        if (SuitsFlows(box))
        {
            if (FlowBound.Of(terrain, box, branch.Waypoints, start.Flows, totalPrices, visit) is not { } flows || flows.Maximise(visit))
                return;
            start = start with { Flows = flows.Field, Origin = (branch with { Box = box }, visit.ClosingBound) };
            (relaxed, totalPrices) = (new RelaxedSite(flows), flows.Field.TotalPrices);
            heuristics.Fit(relaxed, visit);
            if (visit.IsClosed)
                return;
            box = flows.Box with { Size = flows.Size };
        }

        branch = branch with { Box = box };
        double leastDoubt = LeastDoubtOfACore * (visit.ClosingBound - visit.Bound);
        if ((relaxed?.Detour(branch.Waypoints) ?? relaxed?.FractionalCore(leastDoubt, branch.Waypoints)) is { } way)
            Split(branch, way, start, visit);
        else if (relaxed is not null && SizesOutgrow(box))
            Split(branch, upper => box with { Size = box.Size.Half(upper) }, start, visit);
        else if (box.Slack > Math.Max(1, LooseShare * Math.Min(maxSpan, 4 * Math.Sqrt(box.Size.Max))))
            Split(branch, box.Half, start, visit);
        else if (terrain.Shape.Cap(box.Size.Min) != terrain.Shape.Cap(box.Size.Max))
            Split(branch, upper => box with { Size = box.Size.Half(upper) }, start, visit);
        else
            ExpandTightBox(branch, maxSpan, relaxed, start, visit);
    }

    // Every bound takes the outline of the least size, and the boxes must hold the largest.
    public static bool HasWideSizes(in SiteBox box) => box.Size.Max > 2 + (box.Size.Min * (IsTightForFlows(box) ? 1.3 : 2));

    public static bool IsTightForFlows(in SiteBox box) => box.Slack <= SidesOfSlackForFlows * Math.Sqrt(box.Size.Min);

    public static bool SizesOutgrow(in SiteBox box) =>
        SiteShape.LeastHalfPerimeter(box.Size.Max) - box.LeastHalfPerimeter > Math.Max(1, SlackOfSizes * box.Slack);

    private bool SuitsFlows(in SiteBox box) =>
        box.Size.Min >= leastCellsForFlows && IsTightForFlows(box) && FlowBound.PricesOutline(terrain.Shape, box.Size.Max);

    private bool SuitsProgram(SiteBranch branch, Fixing[] cells, bool hasFlows)
    {
        // A width says most about a box whose four sides the site must touch.
        if (terrain.Rules.MinWidth > 1 && branch.Box.Slack > 0)
            return false;
        int mostFree =
            !hasFlows ? FewFreeCells / 2
            : branch.Waypoints.Length < ManyWaypoints ? FewFreeCells
            : CellBrancher.MostFreeCells;
        return cells.AsSpan().Count(Fixing.Free) <= mostFree;
    }

    private void ExpandTightBox(SiteBranch branch, int maxSpan, RelaxedSite? relaxed, BoxWarmStart start, Visit visit)
    {
        SiteBox box = branch.Box;
        Fixing[]? cells = null;

        // A site that sprawls over a large box is far from its hulls, which then cost much and add little to the flows.
        // Nor do they see a decision on one cell.
        bool sprawls = relaxed is not null && box.Area > Math.Max(SmallBox, SprawlingBoxPerCell * box.Size.Max);
        bool decidesCells = branch.Waypoints is [.., { OnlyCell: not null }];
        if (HullBound.Fits(box) && !sprawls && !decidesCells)
        {
            (cells, HullPrices prices) = hulls.Settle(box, maxSpan, start.Hulls, visit);
            if (visit.IsClosed)
                return;
            start = start with { Hulls = prices };
        }

        var window = new Window(terrain, box);
        bool isNarrowed = cells is not null || relaxed is not null;
        cells = Waypoint.Fix(branch.Waypoints, window, cells);
        if (cells is null || relaxed?.Bound.FixCells(window, cells, visit) == false)
            return;
        if (terrain.Rules.MinWidth > 1 && !WidthFixing.Fix(terrain.Rules.MinWidth, window, cells, box.Size.Min))
            return;

        bool suitsProgram = isNarrowed && SuitsProgram(branch, cells, hasFlows: relaxed is not null);
        if (!suitsProgram && box.Slack <= MostSlackForArcs && relaxed?.HalfOfThinMoat(branch.Waypoints) is { } arc)
            Split(branch, arc, start, visit);
        else if (!suitsProgram && box.Slack > 0)
            Split(branch, box.Half, start, visit);
        else if (!suitsProgram && relaxed?.MostFractionalCell(window, cells) is { } cell)
            Split(branch, cell, start, visit);
        else
            visit.AddChild(new SiteBranch(SitePhase.Cells, box, cells).Encode());
    }

    private void Split(SiteBranch branch, Func<bool, SiteBox> half, BoxWarmStart start, Visit visit)
    {
        (SiteBox one, SiteBox other) = (half(false), half(true));
        (SiteBox Box, int MaxSpan, double Bound)? first = terrain.Tighten(one, visit.ClosingBound),
            second = terrain.Tighten(other, visit.ClosingBound);
        bool swaps = second?.Bound < first?.Bound;
        if (visit.Guide is { } guide)
        {
            SiteBox guided = SiteBox.Of(SiteProblem.CellsOf(guide), terrain.Columns);
            swaps = other.Holds(guided) || (swaps && !one.Holds(guided));
        }

        if (swaps)
            (first, second) = (second, first);
        if (first is { } a)
            visit.AddChild((branch with { Box = a.Box }).Encode(), a.Bound, start);
        if (second is { } b)
            visit.AddChild((branch with { Box = b.Box }).Encode(), b.Bound, start);
    }
}

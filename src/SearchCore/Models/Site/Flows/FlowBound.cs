using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Site.Flows;

/// <summary>
/// Bounds a box by moving cost between neighbouring cells. If no edge carries more than an edge of outline costs, then
/// no site gains more by the moves than its outline is worth, so the moved costs alone bound it. At its best this is the
/// minimum cut with the size and the totals priced, and each gate and moat crossed. Its work grows with the box and not with the count.
/// </summary>
internal sealed class FlowBound
{
    private const int SetUpEffortPerCell = 25,
        LeastSweepsInARound = 16,
        ColdRounds = 2,
        RoundsAfterADig = 3,
        MostRounds = 16,
        MostStalls = 4,
        MostDigs = 8,
        MostIdleDigs = 2;

    // As shares of the gap: what a round must close, what new moats must promise, and what they must then close.
    private const double LeastGain = 0.1,
        LeastPromise = 0.2,
        LeastGainOfADig = 0.15;

    // Up to this share land counts as empty, in each dig in turn.
    private static readonly float[] EmptyShares = [0.3f, 0.1f, 0.6f];

    private readonly Terrain terrain;
    private readonly OpenLand land;
    private readonly FlowSolver solver;
    private readonly FlowValue value;
    private readonly bool isCold;

    private FlowBound(Terrain terrain, OpenLand land, FlowField? parent, FlowPrices prices)
    {
        (this.terrain, this.land, Size, isCold) = (terrain, land, land.Box.Size, parent is null);
        Field = new FlowField(Window, [.. land.Fixings], parent?.Prices ?? prices, terrain.Rules.MinWidth > 1);
        if (parent is not null)
            Field.Inherit(parent, Window, land.LatestVisit);
        solver = new FlowSolver(terrain, Window, Box, Field);
        Block[][] sides = land.Sides;
        Rows = new Gates(land.Rows, [.. land.Visits, .. sides], Field, Field.FromLeft, solver.LimitsFromLeft, solver.Runs?.InRows.Charges);
        Columns = new Gates(
            new StripGraph(Window, alongColumns: true),
            [.. land.Visits, .. sides.Reverse()],
            Field,
            Field.FromAbove,
            solver.LimitsFromAbove,
            solver.Runs?.InColumns.Charges
        );
        value = new FlowValue(terrain, land, Field, solver, Rows, Columns);
    }

    /// <summary>The box as far as it has land for a site.</summary>
    public SiteBox Box => land.Box;

    /// <summary>The sizes that an improving site may have.</summary>
    public Interval Size { get; private set; }

    /// <summary>False leaves the cells and sizes as they came, so that the bound rests on its last flows alone.</summary>
    public bool Decides { get; set; } = true;

    public Window Window => land.Window;

    public FlowField Field { get; }

    public Gates Rows { get; }

    public Gates Columns { get; }

    /// <inheritdoc cref="FlowSolver.Unit"/>
    public double Unit => solver.Unit;

    /// <summary>What a unit of half perimeter is priced at.</summary>
    public double EdgePrice => 2 * Unit * Field.Capacity;

    /// <summary>Where an outline is free, nothing flows.</summary>
    public static bool PricesOutline(SiteShape shape, int cells) => shape.Compactness > 0 || shape.Cap(cells) != SiteShape.NoCap;

    /// <summary>Null if the branch holds no improving site.</summary>
    /// <param name="parent">Of a branch that holds this one, under a closing bound that was no lower.</param>
    /// <param name="totalPrices">Where to start without a parent.</param>
    public static FlowBound? Of(Terrain terrain, SiteBox box, Waypoint[] waypoints, FlowField? parent, double[] totalPrices, Visit visit)
    {
        visit.Spend(SetUpEffortPerCell * box.Area);
        return OpenLand.Of(terrain, box, waypoints, parent, visit.ClosingBound) is { } land
            ? Of(terrain, land, parent, totalPrices, visit)
            : null;
    }

    /// <summary>The same on land that is laid out already.</summary>
    public static FlowBound Of(Terrain terrain, OpenLand land, FlowField? parent, double[] totalPrices, Visit visit)
    {
        SiteBox box = land.Box;

        // An incumbent that holds a barrier says nothing of what a cell is worth.
        double worth =
            Math.Min(
                double.IsFinite(visit.ClosingBound) ? visit.ClosingBound : visit.Bound,
                box.Size.Min * (terrain.Sample.Quantile(1) + terrain.Shape.Compactness)
            ) + terrain.Totals.Zip(totalPrices, (total, price) => price * total.Most).Sum();
        return new FlowBound(terrain, land, parent, new FlowPrices(worth / box.Size.Min, totalPrices, FlowSolver.FullCapacity(terrain)));
    }

    /// <summary>Raises the visit's bound for as long as that pays, and says whether the branch is closed.</summary>
    public bool Maximise(Visit visit, int leastRounds = 0)
    {
        double best = Ascend(EvaluateAndFix(visit), isCold ? ColdRounds : leastRounds, visit);
        MoatSeparator? digger = null;
        for (int dig = 0, idle = 0; !visit.IsClosed && dig < MostDigs && idle < MostIdleDigs; dig++)
        {
            digger ??= new MoatSeparator(land, Field, terrain.Rules.MinWidth);
            (double before, double gap) = (best, GapAbove(best, visit));
            if (digger.Separate(EmptyShares[dig % EmptyShares.Length], visit) * (EdgePrice + terrain.Spread) >= LeastPromise * gap)
            {
                solver.ResetFlowStep();
                best = Ascend(best, RoundsAfterADig, visit);
            }

            idle += best - before >= LeastGainOfADig * gap ? 0 : 1;
        }

        return visit.IsClosed;
    }

    /// <summary>Adds its fixings to those of a window within its own. False if they disagree, so that no improving site is left.</summary>
    public bool FixCells(Window within, Fixing[] cells, Visit visit)
    {
        visit.Spend(5L * cells.Length);
        if (Field.FixingsIn(within) is not { } own)
            return false;
        for (int spot = 0; spot < cells.Length; spot++)
        {
            if (cells[spot] == Fixing.Free)
                cells[spot] = own[spot];
            else if (own[spot] != Fixing.Free && own[spot] != cells[spot])
                return false;
        }

        return true;
    }

    /// <summary>A cell's cost after the prices of the size and the totals.</summary>
    public double Excess(int spot) => value.Costs[spot] - Field.Price;

    /// <summary>The same after the moves.</summary>
    public double Net(int spot) => value.Nets[spot];

    private static double GapAbove(double bound, Visit visit) => Math.Min(visit.ClosingBound - bound, 0.2 * Math.Abs(bound));

    private double Ascend(double best, int leastRounds, Visit visit)
    {
        int steps = (LeastSweepsInARound + (int)(Math.Sqrt(Box.Size.Min) / 2)) / FlowSolver.SweepsInAStep;
        for (int round = 0, stalls = 0; !visit.RaiseBound(best) && round < MostRounds; round++)
        {
            for (int step = 0; step < steps; step++)
                visit.Spend(solver.Advance(Rows, Columns));

            double before = best;
            best = Math.Max(best, EvaluateAndFix(visit));
            if (best > terrain.DearestSite)
                best = double.PositiveInfinity; // No site costs so much, so the branch has none.
            double gap = GapAbove(best, visit);
            if (round < leastRounds || best - before >= LeastGain * gap)
                continue;

            // What is left may be only the flows' swinging, which smaller steps calm.
            if (gap > EdgePrice * Math.Pow(0.5, stalls++) || stalls > MostStalls)
                break;
            solver.ShrinkFlowStep();
        }

        Field.Families.ForEach(keep => keep.DropIdle());
        Field.Families.RemoveAll(keep => keep.Moats is []);
        visit.RaiseBound(best);
        return best;
    }

    // The bound takes each cell at the cheaper of in and out, so a site that has it the other way costs the size of its net cost
    // more. It also takes the size that the price favours, and each cell away from that costs the price. Where that would
    // close the branch, the matter is decided. Two looks that decide it both ways leave no improving site.
    private double EvaluateAndFix(Visit visit)
    {
        double bound = value.Bound(),
            room = visit.ClosingBound - bound;
        if (!Decides || room is not (> 0 and < double.PositiveInfinity))
            return bound;
        if (Field.Price != 0)
        {
            int away = (int)Math.Min(Rounding.FloorAtLeast(room / Math.Abs(Field.Price)), Box.Size.Slack);
            Size = Field.Price > 0 ? Size.Clip(0, Box.Size.Min + away) : Size.Clip(Box.Size.Max - away, int.MaxValue);
        }

        (Fixing[] fixings, double[] nets) = (Field.Fixings, value.Nets);
        for (int spot = 0; spot < nets.Length; spot++)
        {
            if (!(Math.Abs(nets[spot]) > room) || land.Fixings[spot] != Fixing.Free)
                continue;
            Fixing decided = nets[spot] > 0 ? Fixing.Out : Fixing.In;
            if (fixings[spot] != Fixing.Free && fixings[spot] != decided)
                return visit.ClosingBound;
            fixings[spot] = decided;
        }

        return Size.Slack < 0 ? visit.ClosingBound : bound;
    }
}

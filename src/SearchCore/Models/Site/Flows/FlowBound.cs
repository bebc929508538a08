using System.Numerics;
using System.Runtime.CompilerServices;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Site.Flows;

/// <summary>
/// Bounds a box by moving cost between neighbouring cells. If no edge carries more than an edge of outline costs, then
/// no site gains more by the moves than its outline is worth, so the moved costs alone bound it. At its best this is the
/// minimum cut with the size priced and each gate crossed. Its work grows with the box and not with the count.
/// </summary>
internal sealed class FlowBound
{
    private const int SetUpEffortPerCell = 25,
        LeastSweepsInARound = 16,
        ColdRounds = 2,
        MostRounds = 16,
        MostStalls = 4;

    // A round that closes less than this share of the gap is a stall.
    private const double LeastGain = 0.1;

    private readonly Terrain terrain;
    private readonly FlowSolver solver;
    private readonly int[] takenSpots;
    private readonly bool isCold;

    private FlowBound(Terrain terrain, OpenLand land, FlowField? parent, double price)
    {
        (this.terrain, Window, Box, isCold) = (terrain, land.Window, land.Box, parent is null);
        takenSpots = land.TakenSpots;
        Field = new FlowField(Window, parent, price, FlowSolver.FullCapacity(terrain), terrain.Rules.MinWidth > 1);
        solver = new FlowSolver(terrain, Window, Box, Field, takenSpots);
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
    }

    /// <summary>The box as far as it has land for a site.</summary>
    public SiteBox Box { get; }

    public Window Window { get; }

    public FlowField Field { get; }

    public Gates Rows { get; }

    public Gates Columns { get; }

    /// <summary>What a unit of half perimeter is priced at.</summary>
    public double EdgePrice => 2 * solver.Unit * Field.Capacity;

    private double MostHalfPerimeter => Math.Min(terrain.Shape.Cap(Box.Size.Max), Box.Size.Max + 1.0);

    /// <summary>Null if the branch holds no site.</summary>
    public static FlowBound? Of(Terrain terrain, SiteBox box, Waypoint[] waypoints, FlowField? parent, Visit visit)
    {
        visit.Spend(SetUpEffortPerCell * box.Area);
        double worth = double.IsFinite(visit.ClosingBound) ? visit.ClosingBound : visit.Bound;
        return OpenLand.Of(terrain, box, waypoints) is { } land ? new FlowBound(terrain, land, parent, worth / box.Size.Min) : null;
    }

    /// <summary>Raises the visit's bound for as long as that pays, and says whether the branch is closed.</summary>
    public bool Maximise(Visit visit)
    {
        int steps = (LeastSweepsInARound + (int)(Math.Sqrt(Box.Size.Min) / 2)) / FlowSolver.SweepsInAStep;
        double best = Evaluate();
        for (int round = 0, stalls = 0; !visit.RaiseBound(best) && round < MostRounds; round++)
        {
            for (int step = 0; step < steps; step++)
            {
                visit.Spend((long)solver.SpotsInASweep * (FlowSolver.SweepsInAStep + 2));
                solver.Advance(Rows, Columns);
            }

            double before = best;
            best = Math.Max(best, Evaluate());
            if (best > terrain.DearestSite)
                best = double.PositiveInfinity; // No site costs so much, so the branch has none.
            double gap = Math.Min(visit.ClosingBound - best, 0.2 * Math.Abs(best));
            if ((isCold && round < ColdRounds) || best - before >= LeastGain * gap)
                continue;

            // What is left may be only the flows' swinging, which smaller steps calm.
            if (gap > EdgePrice * Math.Pow(0.5, stalls++) || stalls > MostStalls)
                break;
            solver.Calm();
        }

        return visit.RaiseBound(best);
    }

    /// <summary>
    /// The bound took each cell at the cheaper of in and out, so a site that has it the other way costs the size of its
    /// moved cost more. Decides the cells of a window within this one for which that closes the branch. False if one was
    /// decided otherwise already, so that no improving site is left.
    /// </summary>
    public bool FixCells(Window within, Fixing[] cells, Visit visit)
    {
        visit.Spend(10L * cells.Length);
        double room = visit.ClosingBound - Evaluate();
        HashSet<int> taken = [.. takenSpots];
        for (int row = 0; row < within.Rows; row++)
        {
            int own = Window.Spot(within.Top + row - Window.Top, within.Left - Window.Left);
            for (int spot = within.Spot(row, 0), end = spot + within.Columns; spot < end; spot++, own++)
            {
                double net = Net(own);
                Fixing decided =
                    taken.Contains(own) ? Fixing.In
                    : Window.Costs[own] == double.PositiveInfinity || net > room ? Fixing.Out
                    : -net > room ? Fixing.In
                    : cells[spot];
                if (cells[spot] != Fixing.Free && cells[spot] != decided)
                    return false;
                cells[spot] = decided;
            }
        }

        return true;
    }

    /// <summary>A cell's cost after the moves, less the price.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Net(int spot) =>
        Window.Costs[spot]
        - Field.Price
        + (
            solver.Unit
            * (
                (double)Field.FromLeft[spot]
                - Field.FromLeft[spot + 1]
                + Field.FromAbove[spot]
                - Field.FromAbove[spot + Window.Stride]
                - (Field.RowDiscounts is [] ? 0 : (double)Field.RowDiscounts[spot] + Field.ColumnDiscounts[spot])
            )
        );

    // Rests on nothing that the solver did: each flow is held to its limit here, and the costs are the true ones.
    private double Evaluate()
    {
        (int stride, float capacity, double unit, double price) = (Window.Stride, Field.Capacity, solver.Unit, Field.Price);
        float charge = Math.Max(
            HoldToLimits(Field.FromLeft, solver.LimitsFromLeft, capacity, solver.Runs?.InRows.Charges),
            HoldToLimits(Field.FromAbove, solver.LimitsFromAbove, capacity, solver.Runs?.InColumns.Charges)
        );
        double gains = 0;
        foreach (Strip strip in Rows.Graph.Strips)
        {
            double inStrip = 0;
            for (int spot = strip.Start; spot < strip.Start + strip.Length; spot++)
                inStrip += double.MinNative(Net(spot), 0);
            gains += inStrip;
        }

        double taken = takenSpots.Sum(spot => Math.Max(Net(spot), 0)),
            heldBack = unit * (Rows.HeldBack(capacity) + Columns.HeldBack(capacity)),
            unpriced = terrain.Shape.Compactness - (2 * unit * capacity),
            outline = unpriced * (unpriced >= 0 ? Box.LeastHalfPerimeter : MostHalfPerimeter),
            sized = Box.PriceOfSize(price);

        // The price adds no error of its own to a cell: one that counts is within four flows of it, or has a large net cost.
        double rounding =
            Rounding.Allowance(3.0 * Window.Costs.Length, 4 * unit * (capacity + (2.0 * charge)))
            + Rounding.Allowance(
                stride + Rows.Graph.Strips.Length + Columns.Count + takenSpots.Length + 8,
                taken + heldBack + Math.Abs(outline) - gains
            )
            + Rounding.Allowance(4, Math.Abs(sized));
        double bound = sized + gains + taken + heldBack + outline - rounding;
        return double.IsFinite(bound) ? bound : double.NegativeInfinity;
    }

    // Returns no less than the largest charge. A limit and a charge may add up to a rounding too much, which is taken off.
    private static float HoldToLimits(Span<float> flows, ReadOnlySpan<float> limits, float capacity, float[]? charges)
    {
        Vector<float> largest = Vector<float>.Zero;
        for (int edge = 0; edge < flows.Length; edge += Vector<float>.Count)
        {
            Vector<float> limit = Vector.MinNative(new Vector<float>(limits[edge..]), new Vector<float>(capacity)),
                most = limit;
            if (charges is not null)
            {
                largest = Vector.MaxNative(largest, new Vector<float>(charges, edge));
                most = Vector.MaxNative(limit, (limit + new Vector<float>(charges, edge)) * 0.9999997f);
            }

            Vector.Clamp(new Vector<float>(flows[edge..]), -limit, most).CopyTo(flows[edge..]);
        }

        return Vector.Sum(largest);
    }
}

using System.Numerics;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Site.Flows;

/// <summary>
/// The bound that a field's flows and prices give. Each flow is held to its limit here, and the costs are the true ones. Of the
/// solver it trusts only that the charges are at most the sums of the discounts, which <see cref="RunPrices"/> restores after every change.
/// </summary>
internal sealed class FlowValue(Terrain terrain, OpenLand land, FlowField field, FlowSolver solver, Gates rows, Gates columns)
{
    private readonly Window window = land.Window;
    private MoatTolls? tolls;

    /// <summary>Each spot's cost with the totals priced, as of the last bound.</summary>
    public double[] Costs { get; } = terrain.Totals is [] ? land.Window.Costs : [.. land.Window.Costs];

    /// <summary>The same after the moves, the tolls and the price of the size. Closed spots have 0.</summary>
    public double[] Nets { get; } = new double[land.Window.Costs.Length];

    public double Bound()
    {
        (SiteBox box, float capacity, double unit) = (land.Box, field.Capacity, solver.Unit);
        float[]?[] charges = [solver.Runs?.InRows.Charges, solver.Runs?.InColumns.Charges];
        float charge = Math.Max(
            HoldToLimits(field.FromLeft, solver.LimitsFromLeft, capacity, charges[0]),
            HoldToLimits(field.FromAbove, solver.LimitsFromAbove, capacity, charges[1])
        );
        tolls ??= field.Families is [] ? null : new MoatTolls(field);
        double crossings = unit * (tolls?.Apply([solver.LimitsFromLeft, solver.LimitsFromAbove], charges) ?? 0),
            refund = PriceTotals();
        (double gains, double taken) = SumNets();
        double heldBack = unit * (rows.HeldBack(capacity) + columns.HeldBack(capacity)),
            unpriced = terrain.Shape.Compactness - (2 * unit * capacity),
            outline = unpriced * (unpriced >= 0 ? box.LeastHalfPerimeter : Math.Min(terrain.Shape.Cap(box.Size.Max), box.Size.Max + 1.0)),
            sized = box.PriceOfSize(field.Price);

        // The price adds no error of its own to a cell: one that counts is within four flows of it, or has a large net cost.
        double rounding =
            Rounding.Allowance(3.0 * window.Costs.Length, 4 * unit * (capacity + (2.0 * charge)))
            + Rounding.Allowance(window.Stride + rows.Graph.Strips.Length + columns.Count + 8, taken + heldBack + Math.Abs(outline) - gains)
            + Rounding.Allowance(8, Math.Abs(sized) + Math.Abs(refund) + Math.Abs(crossings));
        double bound = sized - refund + crossings + gains + taken + heldBack + outline - rounding;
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
                most = Vector.MaxNative(limit, (limit + new Vector<float>(charges, edge)) * Rounding.BelowInSingle);
            }

            Vector.Clamp(new Vector<float>(flows[edge..]), -limit, most).CopyTo(flows[edge..]);
        }

        return Vector.Sum(largest);
    }

    // A site that keeps to a total is charged no more for it than is refunded. Each charge is rounded down, and the refund up.
    private double PriceTotals()
    {
        (double refund, double error) = (0, Rounding.Allowance(3, 1));
        for (int at = 0; at < terrain.Totals.Length; at++)
        {
            (double[] values, double[] from, double[] costs) = (terrain.Totals[at].Values, at == 0 ? window.Costs : Costs, Costs);
            double price = Math.Max(0, field.TotalPrices[at]),
                most = price * terrain.Totals[at].Most;
            refund += most + (error * (Math.Abs(most) + Math.Abs(refund)));
            foreach (Strip strip in rows.Graph.Strips)
            {
                for (int spot = strip.Start, cell = window.CellOf(spot); spot < strip.Start + strip.Length; spot++, cell++)
                    costs[spot] = from[spot] + (price * values[cell]) - (error * (Math.Abs(from[spot]) + Math.Abs(price * values[cell])));
            }
        }

        return refund;
    }

    // The negative nets, and the positive ones of the spots that are sure to be in.
    private (double Gains, double Taken) SumNets()
    {
        (float[] left, float[] above, double[] costs, double[] nets, double[]? tolled) = (
            field.FromLeft,
            field.FromAbove,
            Costs,
            Nets,
            tolls?.OnSpots
        );
        (double gains, double taken, double unit, double price, int stride) = (0, 0, solver.Unit, field.Price, window.Stride);
        (Fixing[] fixings, bool hasWidth) = (land.Fixings, field.RowDiscounts is not []);
        foreach (Strip strip in rows.Graph.Strips)
        {
            (double gained, double forced) = (0, 0);
            for (int spot = strip.Start; spot < strip.Start + strip.Length; spot++)
            {
                double moved = (double)left[spot] - left[spot + 1] + above[spot] - above[spot + stride];
                if (tolled is not null)
                    moved += tolled[spot];
                if (hasWidth)
                    moved -= (double)field.RowDiscounts[spot] + field.ColumnDiscounts[spot];
                double net = nets[spot] = costs[spot] - price + (unit * moved);

                // This minimum keeps a NaN, which then voids the bound.
                gained += 0.5 * (net - Math.Abs(net));
                if (fixings[spot] == Fixing.In)
                    forced += double.MaxNative(net, 0);
            }

            (gains, taken) = (gains + gained, taken + forced);
        }

        return (gains, taken);
    }
}

using System.Numerics;
using Siting.SearchCore.Models.Site.Rules;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Site.Hulls;

/// <summary>
/// A box laid out for the row-hull programs, as it stands or transposed. A row's hull, or span, runs from its first
/// site cell to its last. The relaxed shapes have one span in each of some adjacent rows, each overlapping the next.
/// They pay for their cells, for each run of cells, and for each column of a span that the span before lacks.
/// </summary>
/// <remarks>
/// No connected site pays more here than its true cost. Its runs are its edges that face left. A column that enters
/// the hulls, leaves and enters again is crossed by the site both times, since the row between lies to one side of
/// it; so each charge has an edge of its own that faces up.
/// </remarks>
internal sealed class HullGrid
{
    private double[] costs = [],
        priced = [];
    private int origin,
        rowStep,
        columnStep;
    private double compactness,
        ceiling;

    public SiteBox Box { get; private set; }

    public int Rows { get; private set; }

    public int Columns { get; private set; }

    /// <summary>The least span, and the least overlap of two. A square of the site's width covers each pair of adjacent rows.</summary>
    public int MinLength { get; private set; }

    /// <summary>The longest span.</summary>
    public int MaxLength { get; private set; }

    /// <summary>A shape starts in this row or before, and ends in <see cref="EarliestEnd"/> or after.</summary>
    public int LatestStart { get; private set; }

    public int EarliestEnd { get; private set; }

    /// <summary>Of the tables, which are indexed by <see cref="At"/> and padded so that vectors may overrun.</summary>
    public int Stride { get; private set; }

    public int TableSize => (MaxLength + 2) * Stride;

    public int Cap { get; private set; }

    public int MaxCorners { get; private set; }

    public SumLimit[] Limits { get; private set; } = [];

    public double Compactness { get; private set; }

    /// <summary>Forbids gaps within a span. Every shape is then a site, but the result is no bound.</summary>
    public bool Gapless { get; private set; }

    public HullPrices Prices { get; private set; }

    public double EdgeCost => Compactness + Prices.Edge;

    /// <summary>All priced costs are rounded down onto it. So the programs add them exactly, and can close a box on a tie.</summary>
    public Lattice Lattice { get; private set; }

    /// <summary>A shape that meets the rules costs at least its priced cost plus this.</summary>
    public double Offset { get; private set; }

    public long SpanCount => (long)Rows * MaxLength * ((2 * Columns) - MaxLength + 1) / 2;

    public static long TableEntries(in SiteBox box) => (box.Area + 16) * (Math.Max(box.Rows.Longest, box.Columns.Longest) + 16);

    /// <param name="closingBound">Only shapes that cost less need be added up exactly.</param>
    public void Load(Terrain terrain, in SiteBox box, int maxSpan, bool transposed, bool gapless, double closingBound)
    {
        ceiling = Math.Min(closingBound, terrain.DearestSite);
        (Extent along, Extent across) = transposed ? (box.Columns, box.Rows) : (box.Rows, box.Columns);
        (rowStep, columnStep) = transposed ? (1, terrain.Columns) : (terrain.Columns, 1);
        origin = (box.Rows.First.Min * terrain.Columns) + box.Columns.First.Min;
        (Box, Rows, Columns, Gapless) = (box, along.Longest, across.Longest, gapless);
        (LatestStart, EarliestEnd) = (along.First.Max - along.First.Min, along.Last.Min - along.First.Min);
        MinLength = Math.Min(terrain.Rules.MinWidth, Columns);

        // Height plus width is at most maxSpan, so no span is longer than this.
        MaxLength = Math.Clamp(maxSpan - along.Shortest, MinLength, Columns);
        Stride = Columns + (2 * Vector<double>.Count) + 1;
        (Cap, compactness) = (terrain.Shape.Cap(box.Size.Max), terrain.Shape.Compactness);
        (MaxCorners, Limits) = (terrain.Rules.MaxCorners ?? int.MaxValue, terrain.Limits);
        if (costs.Length < Rows * Stride)
            (costs, priced) = (new double[2 * Rows * Stride], new double[2 * Rows * Stride]);
        Array.Fill(costs, double.PositiveInfinity, 0, Rows * Stride);
        for (int row = 0; row < Rows; row++)
        {
            for (int column = 0; column < Columns; column++)
                costs[(row * Stride) + column] = terrain.Costs[CellAt(row, column)];
        }
    }

    public void SetPrices(HullPrices prices)
    {
        Lattice lattice = Lattice = new Lattice(Magnitude(prices));
        Prices = prices with { Cell = lattice.Nearest(prices.Cell), Edge = lattice.Down(prices.Edge) };
        Compactness = lattice.Down(compactness);
        double cellPrice = Prices.Cell;
        for (int i = 0; i < Rows * Stride; i++)
            priced[i] = lattice.Down(costs[i]) - cellPrice;

        // A product may have been rounded up onto the lattice, so a grain more comes off.
        Offset = Box.PriceOfSize(cellPrice) - (Prices.Edge * Cap);
        foreach ((SumLimit limit, double price) in PricedLimits(prices))
        {
            Offset -= lattice.Up(price * limit.Most) + lattice.Grain;
            for (int row = 0; row < Rows; row++)
            {
                for (int column = 0; column < Columns; column++)
                    priced[(row * Stride) + column] += lattice.Down(price * limit.Values[CellAt(row, column)]) - lattice.Grain;
            }
        }
    }

    public int At(int length, int left) => (length * Stride) + left + 1;

    public int CellAt(int row, int column) => origin + (row * rowStep) + (column * columnStep);

    /// <summary>A row's priced costs, followed by infinities.</summary>
    public ReadOnlySpan<double> Row(int row) => priced.AsSpan(row * Stride, Stride);

    /// <summary>
    /// From an end cell of a span toward the other end: the least priced cost up to each column, with that column's
    /// cell in the shape and out of it.
    /// </summary>
    public void Walk(int row, int from, int to, Span<double> inside, Span<double> outside)
    {
        ReadOnlySpan<double> cells = Row(row);
        double edge = EdgeCost,
            gap = Gapless ? double.PositiveInfinity : 0;
        double chosen = inside[from] = edge + cells[from],
            skipped = outside[from] = double.PositiveInfinity;
        for (int step = Math.Sign(to - from), column = from; column != to;)
        {
            column += step;
            (chosen, skipped) = (cells[column] + double.MinNative(chosen, skipped + edge), gap + double.MinNative(chosen, skipped));
            (inside[column], outside[column]) = (chosen, skipped);
        }
    }

    private IEnumerable<(SumLimit Limit, double Price)> PricedLimits(HullPrices prices) =>
        prices.Limits is { Length: > 0 } each ? Limits.Zip(each).Where(limit => limit.Second > 0) : [];

    // A part of a shape that could improve costs no more than the ceiling, less the offset, plus all that the rest can gain.
    private double Magnitude(HullPrices prices)
    {
        double gains = 0,
            offset = (Math.Abs(prices.Cell) * Box.Size.Max) + (prices.Edge * Cap);
        for (int i = 0; i < Rows * Stride; i++)
            gains += double.MaxNative(0, prices.Cell - costs[i]);
        foreach ((SumLimit limit, double price) in PricedLimits(prices))
        {
            offset += Math.Abs(price * limit.Most);
            for (int row = 0; row < Rows; row++)
            {
                for (int column = 0; column < Columns; column++)
                    gains += double.MaxNative(0, -price * limit.Values[CellAt(row, column)]);
            }
        }

        return Math.Abs(ceiling) + offset + (3 * gains) + ((compactness + prices.Edge) * Columns);
    }
}

using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site.Lists;
using Siting.SearchCore.Models.Site.Rules;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Site;

/// <summary>
/// Where is the best compact piece of land of a given size? Choose open cells, connected through shared sides, that
/// minimise their costs plus compactness times their half perimeter (Kao 1996; Liu and Kao 2013). Unlike in those
/// papers, being one piece is a rule, not a hoped-for effect of a short perimeter.
/// </summary>
internal sealed record SiteProblem : IProblem
{
    private const int Format = 1;

    /// <param name="costs">Row by row from the top left. Positive infinity closes a cell. The array is kept, not copied.</param>
    public SiteProblem(int rows, int columns, double[] costs, SiteShape shape)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Math.Min(rows, columns), 1);
        ArgumentOutOfRangeException.ThrowIfNotEqual(costs.LongLength, (long)rows * columns);
        foreach (double cost in costs)
        {
            if (!(cost > double.NegativeInfinity))
                throw new ArgumentException("A cost is a number, or positive infinity.", nameof(costs));
        }

        (Rows, Columns, Costs, Shape) = (rows, columns, costs, shape);
    }

    public static IModel SiteModel { get; } = new Codec();

    public IModel Model => SiteModel;

    public int Rows { get; }

    public int Columns { get; }

    public SiteShape Shape { get; init; }

    public SiteRules Rules { get; init; } = new();

    /// <summary>What is asked for: by default, the one best site.</summary>
    public Listing Listing { get; init; } = new BestOf(1);

    /// <summary>Values of the cells, laid out like the costs, for the rules and listings that refer to them.</summary>
    public double[][] Factors { get; init; } = [];

    internal double[] Costs { get; init; }

    /// <summary>The cells of a solution, each as row * columns + column, in reading order.</summary>
    public static int[] CellsOf(Solution solution) => Bytes.As<int>(solution.Choices).ToArray();

    /// <summary>The number of cells with no site cell above plus the number with none to the left. The cells are in reading order.</summary>
    public int HalfPerimeter(ReadOnlySpan<int> cells)
    {
        int half = 0;
        for (int i = 0, above = 0; i < cells.Length; i++)
        {
            while (cells[above] < cells[i] - Columns)
                above++;
            if (cells[above] != cells[i] - Columns)
                half++;
            if (i == 0 || cells[i - 1] != cells[i] - 1 || cells[i] % Columns == 0)
                half++;
        }

        return half;
    }

    /// <summary>The number of cells in the largest connected patch of open land.</summary>
    public int LargestPatch() => Patches.CloseSmall(Costs, Columns, 0).Largest;

    public double CostOf(int cell) => Costs[cell];

    public bool IsOpen(int cell) => double.IsFinite(Costs[cell]);

    public ISearch? NextSearch(IReadOnlyList<Incumbent> finished) => Listing.NextSearch(this, finished);

    public bool CanOverlap(IReadOnlyList<Incumbent> begun) => Listing.CanOverlap(begun);

    public Conclusion Conclude(IReadOnlyList<Stage> stages) => Listing.Conclude(this, stages);

    public Entries? CountEntries(IReadOnlyList<Stage> stages, IEnumerable<Branch> open) => Listing.CountEntries(stages);

    public bool Agrees(IProblem other) =>
        other is SiteProblem site
        && Rounding.Agree(Costs, site.Costs)
        && Listing.Agrees(site.Listing)
        && (this with { Costs = site.Costs, Listing = site.Listing }).Encode().AsSpan().SequenceEqual(site.Encode());

    public byte[] Encode() => Bytes.Write(Write, room: (int)Math.Min(Array.MaxLength, (8L * Costs.Length * (1 + Factors.Length)) + 4096));

    private void Write(BinaryWriter writer)
    {
        writer.Write(Format);
        writer.Write(Rows);
        writer.Write(Columns);
        writer.WriteArray(Costs);
        writer.Write(Shape.MinCells);
        writer.Write(Shape.MaxCells);
        writer.Write(Shape.Compactness);
        writer.Write(Shape.MaxHalfPerimeter ?? -1);
        writer.Write(Shape.PerimeterSlack ?? -1);
        Rules.Write(writer);
        Listing.Write(writer);
        writer.WriteList(Factors, writer.WriteArray);
    }

    /// <summary>A factor's values times a sign, in the steps of the open cells' values. Closed cells have 0.</summary>
    internal (double[] Counts, Precision Precision) CountFactor(int factor, int sign)
    {
        var values = new double[Costs.Length];
        for (int cell = 0; cell < values.Length; cell++)
            values[cell] = IsOpen(cell) ? sign * Factors[factor][cell] : double.PositiveInfinity;
        var terms = new CountedTerms(values, Shape.MinCells, Shape.MaxCells);
        for (int cell = 0; cell < values.Length; cell++)
            values[cell] = IsOpen(cell) ? terms.Count(values[cell]) : 0;
        return (values, terms.Precision);
    }

    internal Amount Objective(ReadOnlySpan<int> cells) =>
        Amount.Sum(Costs, cells) + (Amount.Of(Shape.Compactness) * Amount.Binary(HalfPerimeter(cells)));

    /// <summary>Of cells in reading order. Null if they break a rule other than the cutoff.</summary>
    internal int? HalfPerimeterIfAllowed(ReadOnlySpan<int> cells)
    {
        if (cells.Length < Shape.MinCells || cells.Length > Shape.MaxCells || cells[0] < 0)
            return null;
        for (int i = 0; i < cells.Length; i++)
        {
            if (cells[i] >= Costs.Length || (i > 0 && cells[i] <= cells[i - 1]) || !IsOpen(cells[i]))
                return null;
        }

        int half = HalfPerimeter(cells);
        return half <= Shape.Cap(cells.Length) && Patches.LargestPiece(cells, Columns).Length == cells.Length && MeetsRules(cells)
            ? half
            : null;
    }

    private bool MeetsRules(ReadOnlySpan<int> cells)
    {
        foreach (int cell in Rules.MustInclude)
        {
            if (cells.BinarySearch(cell) < 0)
                return false;
        }

        foreach (TotalRule rule in Rules.Totals)
        {
            Amount total = Amount.Sum(Factors[rule.Factor], cells);
            if (total.Exceeds(Amount.Of(rule.Most)) || Amount.Of(rule.Least).Exceeds(total))
                return false;
        }

        return !Rules.ConcernOutline || Outline.Meets(Rules, cells, Columns);
    }

    private sealed class Codec : IModel
    {
        public string Name => "site";

        public int BranchingVersion => 1;

        public IProblem Decode(byte[] problem)
        {
            using BinaryReader reader = Bytes.Read(problem);
            reader.ExpectVersion(Format, "site problem");
            (int rows, int columns, double[] costs) = (reader.ReadInt32(), reader.ReadInt32(), reader.ReadArray<double>());
            (int least, int most, double compactness) = (reader.ReadInt32(), reader.ReadInt32(), reader.ReadDouble());
            (int cap, decimal slack) = (reader.ReadInt32(), reader.ReadDecimal());
            return new SiteProblem(
                rows,
                columns,
                costs,
                new SiteShape(least, most, compactness, cap < 0 ? null : cap, slack < 0 ? null : slack)
            )
            {
                Rules = SiteRules.Read(reader),
                Listing = Listing.Read(reader),
                Factors = reader.ReadList(reader.ReadArray<double>),
            };
        }
    }
}

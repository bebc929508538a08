using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site.Joint;
using Siting.SearchCore.Models.Site.Lists;
using Siting.SearchCore.Models.Site.Means;
using Siting.SearchCore.Models.Site.PostOptimal;
using Siting.SearchCore.Models.Site.Rules;
using Siting.SearchCore.Models.Site.Width;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Site;

/// <summary>
/// Where is the best compact piece of land of a given size? Choose open cells, connected through shared sides, that
/// minimise their costs plus compactness times their half perimeter (Kao 1996; Liu and Kao 2013). Unlike in those
/// papers, being one piece is a rule, not a hoped-for effect of a short perimeter.
/// </summary>
internal sealed record SiteProblem : IProblem
{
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

    public static IModel SiteModel { get; } = new SiteCodec();

    public IModel Model => SiteModel;

    public int Rows { get; }

    public int Columns { get; }

    public SiteShape Shape { get; init; }

    public SiteRules Rules { get; init; } = new();

    /// <summary>What is asked for: by default, the one best site.</summary>
    public Listing Listing { get; init; } = new BestOf(1);

    /// <summary>The objective is divided by the number of cells.</summary>
    public bool IsMean { get; init; }

    /// <summary>Null for one site. Otherwise each meets the rules on size and shape, and all together meet the others.</summary>
    public Several? Several { get; init; }

    /// <summary>The weights that the costs were made with, if their ranges are asked for.</summary>
    public WeightSet? Ranged { get; init; }

    /// <summary>The cells of a solution, over all its sites.</summary>
    public Interval Size
    {
        get
        {
            int Times(int cells) => (int)Math.Min(int.MaxValue, (long)cells * (Several?.Count ?? 1));
            return (Several?.Total ?? Several.AnyTotal).Clip(
                Times(Shape.MinCells),
                Math.Min(Times(Shape.MaxCells), Math.Max(Shape.MinCells, Costs.Length))
            );
        }
    }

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

    public bool IsOpen(int cell) => double.IsFinite(Costs[cell]);

    public ISearch? NextSearch(IReadOnlyList<Incumbent> finished) =>
        Listing.Length(this, finished) is var length && finished.Count < length
            ? Listing.NextSearch(this, finished)
            : new PostOptimality(
                this,
                finished.Take(length).Select(stage => stage.Best).FirstOrDefault(best => best is not null),
                finished[0].Best is not null,
                [.. finished.Skip(length)]
            ).Next?.Invoke();

    public bool CanOverlap(IReadOnlyList<Incumbent> begun) => Listing.CanOverlap(begun);

    public Conclusion Conclude(IReadOnlyList<Stage> stages)
    {
        Stage[] own = [.. stages.Take(Listing.Length(this, [.. stages.Select(stage => stage.Incumbent)]))];
        Conclusion answer = Listing.Conclude(this, own);
        return answer with
        {
            PostOptimalityStages = stages.Count - own.Length,
            NeedsPostOptimality = Ranged is not null && own[0].Incumbent.Best is not null,
        };
    }

    public Entries? CountEntries(IReadOnlyList<Stage> stages, IEnumerable<Branch> open) => Listing.CountEntries(stages);

    public bool Agrees(IProblem other) =>
        other is SiteProblem site
        && Rounding.Agree(Costs, site.Costs)
        && Listing.Agrees(site.Listing)
        && (this with { Costs = site.Costs, Listing = site.Listing }).Encode().AsSpan().SequenceEqual(site.Encode());

    public byte[] Encode() =>
        Bytes.Write(
            writer => SiteCodec.Write(this, writer),
            room: (int)Math.Min(Array.MaxLength, (8L * Costs.Length * (1 + Factors.Length)) + 4096)
        );

    /// <summary>The search for the best few solutions.</summary>
    /// <param name="hints">Solutions of other searches, which count if they meet this one's rules.</param>
    /// <param name="cutoff">In place of the problem's own.</param>
    public ISearch Search(int count = 1, IEnumerable<Solution>? hints = null, Amount? cutoff = null) =>
        IsMean ? new MeanSearch(this, count, hints, cutoff)
        : Several is null ? new SiteSearch(this, count, hints, cutoff)
        : new JointSearch(this, count, hints, cutoff);

    /// <summary>One site, under only the rules that bind each of several.</summary>
    public SiteProblem OneOfSeveral() =>
        this with
        {
            Several = null,
            Rules = Rules with { Cutoff = double.PositiveInfinity, MustInclude = [], Totals = [] },
        };

    /// <summary>The box that holds every site.</summary>
    public SiteBox Everywhere() => SiteBox.Within(0, Rows - 1, 0, Columns - 1, Shape.MinCells, Math.Min(Shape.MaxCells, Costs.Length));

    /// <summary>The search for one best solution on a block of the land, which holds the required cells.</summary>
    public SiteProblem Crop(Block block)
    {
        (int rows, int columns) = (block.Bottom - block.Top + 1, block.Right - block.Left + 1);
        double[] Part(double[] values)
        {
            var part = new double[rows * columns];
            for (int row = 0; row < rows; row++)
                Array.Copy(values, ((block.Top + row) * Columns) + block.Left, part, row * columns, columns);
            return part;
        }

        int[] required = [.. Rules.MustInclude.Select(cell => (((cell / Columns) - block.Top) * columns) + (cell % Columns) - block.Left)];
        return new SiteProblem(rows, columns, Part(Costs), Shape)
        {
            Rules = Rules with { MustInclude = required },
            Factors = Rules.Totals is [] ? [] : [.. Factors.Select(Part)],
            IsMean = IsMean,
            Several = Several,
        };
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

    internal Amount Objective(ReadOnlySpan<int> cells)
    {
        Amount total = Amount.Sum(Costs, cells) + (Amount.Of(Shape.Compactness) * Amount.Binary(HalfPerimeter(cells)));
        return IsMean ? total / Amount.Binary(cells.Length) : total;
    }

    /// <summary>Of cells in reading order. Null if they break a rule other than the cutoff.</summary>
    internal int? HalfPerimeterIfAllowed(ReadOnlySpan<int> cells)
    {
        if (!Size.Contains(cells.Length) || cells[0] < 0)
            return null;
        for (int i = 0; i < cells.Length; i++)
        {
            if (cells[i] >= Costs.Length || (i > 0 && cells[i] <= cells[i - 1]) || !IsOpen(cells[i]))
                return null;
        }

        int half = HalfPerimeter(cells);
        bool areSites = Several is null
            ? half <= Shape.Cap(cells.Length) && Patches.LargestPiece(cells, Columns).Length == cells.Length && MeetsShapeRules(cells)
            : AreSeveral(Patches.Pieces([.. cells], Columns));
        return areSites && MeetsSharedRules(cells) ? half : null;
    }

    private bool AreSeveral(int[][] sites) =>
        sites.Length == Several!.Count
        && sites.All(site =>
            site.Length >= Shape.MinCells
            && site.Length <= Shape.MaxCells
            && HalfPerimeter(site) <= Shape.Cap(site.Length)
            && MeetsShapeRules(site)
        )
        && sites.Index().All(one => sites.Skip(one.Index + 1).All(other => Several.ClashOf(one.Item, other, Columns) is null));

    private bool MeetsShapeRules(ReadOnlySpan<int> site) =>
        (!Rules.ConcernOutline || Outline.Meets(Rules, site, Columns))
        && (Rules.MinWidth == 1 || Squares.SlideThrough(site, Columns, Rules.MinWidth));

    private bool MeetsSharedRules(ReadOnlySpan<int> cells)
    {
        foreach (int cell in Rules.MustInclude)
        {
            if (cells.BinarySearch(cell) < 0)
                return false;
        }

        foreach (TotalRule rule in Rules.Totals)
        {
            if (!rule.IsMetBy(Factors, cells))
                return false;
        }

        return true;
    }
}

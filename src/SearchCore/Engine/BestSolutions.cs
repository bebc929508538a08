namespace Siting.SearchCore.Engine;

/// <summary>The best few distinct solutions. Ties go by the bytes of the choices, so that merges commute.</summary>
internal sealed class BestSolutions : Incumbent
{
    private static readonly Comparer<Solution> Order = Comparer<Solution>.Create(
        (one, other) => one.Score != other.Score ? one.Score.CompareTo(other.Score) : one.Choices.AsSpan().SequenceCompareTo(other.Choices)
    );

    private readonly Solution[] solutions;
    private readonly double ceiling;

    /// <param name="ceiling">Only scores below it are wanted.</param>
    public BestSolutions(int count, double ceiling = double.PositiveInfinity)
        : this(count, ceiling, []) { }

    private BestSolutions(int count, double ceiling, Solution[] solutions) =>
        (Count, this.ceiling, this.solutions) = (count, ceiling, solutions);

    public static BestSolutions One { get; } = new(1);

    /// <summary>How many are wanted.</summary>
    public int Count { get; }

    public override IReadOnlyList<Solution> Solutions => solutions;

    public override double Cutoff => solutions.Length == Count ? solutions[^1].Score : ceiling;

    /// <summary>The ceiling is no solution, so no gap is measured against it.</summary>
    public override double CutoffIn(Branch branch) => solutions.Length == Count ? Cutoff : double.PositiveInfinity;

    public override Incumbent Merge(Solution solution)
    {
        int at = ~Array.BinarySearch(solutions, solution, Order);
        return at < 0 || at == Count
            ? this
            : new BestSolutions(
                Count,
                ceiling,
                [.. solutions.AsSpan(0, at), solution, .. solutions.AsSpan(at, Math.Min(solutions.Length, Count - 1) - at)]
            );
    }

    public override bool Beats(Incumbent earlier) =>
        this != earlier && !solutions.Select(own => own.Score).SequenceEqual(earlier.Solutions.Select(other => other.Score));
}

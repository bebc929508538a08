namespace Siting.SearchCore.Engine;

/// <summary>The solutions worth keeping so far. Immutable, and the same whatever the order or repeats of its merges.</summary>
public abstract class Incumbent
{
    /// <summary>Best first.</summary>
    public abstract IReadOnlyList<Solution> Solutions { get; }

    /// <summary>Only a solution with a smaller objective can improve this set. Infinite while any might.</summary>
    public abstract double Cutoff { get; }

    public Solution? Best => Solutions.Count > 0 ? Solutions[0] : null;

    /// <summary>The same for the solutions of one branch, which in a front can be lower.</summary>
    public virtual double CutoffIn(Branch branch) => Cutoff;

    /// <summary>Returns this very instance when the solution changes nothing.</summary>
    public abstract Incumbent Merge(Solution solution);

    /// <summary>The solutions as they travel and rest.</summary>
    public byte[][] Choices() => [.. Solutions.Select(solution => solution.Choices)];

    /// <summary>The inverse of <see cref="Choices"/>. Every solution is valued again.</summary>
    public static Incumbent Of(ISearch search, IEnumerable<byte[]> solutions) =>
        solutions.Aggregate(search.EmptyIncumbent, (merged, choices) => merged.Merge(search.Value(choices)));

    /// <summary>False when this set differs from the earlier one only in how it breaks a tie.</summary>
    public abstract bool Beats(Incumbent earlier);
}

/// <summary>The single best solution. Ties go by the bytes of the choices, so that merges commute.</summary>
public sealed class BestSolution : Incumbent
{
    private BestSolution(Solution[] solutions) => Solutions = solutions;

    public static BestSolution None { get; } = new([]);

    public override IReadOnlyList<Solution> Solutions { get; }

    public override double Cutoff => Best?.Objective ?? double.PositiveInfinity;

    public override Incumbent Merge(Solution solution)
    {
        bool replaces =
            Best is not { } best
            || solution.Objective < best.Objective
            || (solution.Objective == best.Objective && solution.Choices.AsSpan().SequenceCompareTo(best.Choices) < 0);
        return replaces ? new BestSolution([solution]) : this;
    }

    public override bool Beats(Incumbent earlier) => Cutoff < earlier.Cutoff;
}

namespace Siting.SearchCore.Engine;

/// <summary>The solutions worth keeping so far. Immutable, and the same whatever the order or repeats of its merges.</summary>
internal abstract class Incumbent
{
    /// <summary>Best first.</summary>
    public abstract IReadOnlyList<Solution> Solutions { get; }

    /// <summary>Only a solution with a smaller score can improve this set. Infinite while any might.</summary>
    public abstract double Cutoff { get; }

    public Solution? Best => Solutions.Count > 0 ? Solutions[0] : null;

    /// <summary>It has grown past what its user asked to see, so its job stops.</summary>
    public virtual bool IsOverfull => false;

    /// <summary>False where it holds records of work, which only the ledger needs: see <see cref="Visit.Record"/>.</summary>
    public virtual bool IsShared => true;

    /// <summary>The cutoff for one branch, against which its gap is measured. In a front it can be lower.</summary>
    public virtual double CutoffIn(Branch branch) => Cutoff;

    /// <summary>Returns this very instance when the solution changes nothing.</summary>
    public abstract Incumbent Merge(Solution solution);

    /// <summary>With those solutions of other searches that meet this one's rules.</summary>
    public Incumbent WithFeasible(ISearch search, IEnumerable<byte[]> choices) =>
        choices.Select(search.TryValue).OfType<Solution>().Aggregate(this, (known, solution) => known.Merge(solution));

    /// <inheritdoc cref="WithFeasible(ISearch, IEnumerable{byte[]})"/>
    public Incumbent WithFeasible(ISearch search, IEnumerable<Solution>? known) =>
        WithFeasible(search, (known ?? []).Select(solution => solution.Choices));

    /// <summary>The solutions as they travel and rest.</summary>
    public byte[][] Choices() => [.. Solutions.Select(solution => solution.Choices)];

    /// <summary>Those that a subtree is told.</summary>
    public byte[][] SharedChoices() => IsShared ? Choices() : [];

    /// <summary>The inverse of <see cref="Choices"/>. Every solution is valued again.</summary>
    public static Incumbent Of(ISearch search, IEnumerable<byte[]> solutions) =>
        solutions.Aggregate(search.EmptyIncumbent, (merged, choices) => merged.Merge(search.Value(choices)));

    /// <summary>False when this set differs from the earlier one only in how it breaks a tie.</summary>
    public abstract bool Beats(Incumbent earlier);
}

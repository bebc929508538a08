namespace Siting.SearchCore.Engine;

/// <summary>For a search that asks whether any solution is good enough, and ends with the first. </summary>
/// <param name="ceiling">No score from here up is enough.</param>
/// <param name="provesNearest">A search that finds none goes on to prove which comes nearest.</param>
/// <param name="floor">No score is below it.</param>
internal sealed class FeasibilityIncumbent(
    Func<Solution, bool> isEnough,
    double ceiling,
    bool provesNearest = false,
    Solution? best = null,
    double floor = 0
) : Incumbent
{
    public override IReadOnlyList<Solution> Solutions => best is null ? [] : [best];

    // A solution that falls short by less than the scores' tolerance must not close a branch that holds one that is enough.
    public override double Cutoff =>
        HasEnough ? floor
        : provesNearest ? Math.Max(ceiling, best?.Score ?? double.PositiveInfinity)
        : ceiling;

    private bool HasEnough => best is not null && isEnough(best);

    /// <summary>The answer is yes or no, so no gap may set a branch aside.</summary>
    public override double CutoffIn(Branch branch) => double.PositiveInfinity;

    public override Incumbent Merge(Solution solution)
    {
        int order = best is null ? -1 : (!isEnough(solution), solution.Score).CompareTo((!HasEnough, best.Score));
        return order < 0 || (order == 0 && solution.Choices.AsSpan().SequenceCompareTo(best!.Choices) < 0)
            ? new FeasibilityIncumbent(isEnough, ceiling, provesNearest, solution, floor)
            : this;
    }

    public override bool Beats(Incumbent earlier) => Cutoff < earlier.Cutoff;
}

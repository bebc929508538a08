using System.Globalization;

namespace Siting.SearchCore.Numerics;

/// <summary>What the bounds of stored branches are counted in, and how the others were closed.</summary>
internal sealed record ClosingRule(double Step, double Offset, double ExactUpTo, double RelativeTolerance);

/// <summary>
/// Relates a search's scores to its problem's objectives, and decides when a bound is good enough to close a branch. A score
/// counts steps from an offset. Up to <see cref="ExactUpTo"/> it is a whole number and the optimum is exact; beyond, it has a
/// tolerance. So a huge or rough term costs nothing once the incumbent is too good to contain it.
/// </summary>
internal sealed class Precision
{
    /// <summary>Where scores are not exact, "optimal" means that nothing is better by more than this share of the objective.</summary>
    public const double RelativeTolerance = 1e-8;

    /// <summary>From this many steps, a constant in every solution is taken off first, or it would use up the bounds' digits.</summary>
    public const double LargeConstant = 1e9;

    // With these, every partial sum of an exact score is a whole number below 2^53.
    private const double MostSteps = 4e15,
        MostNegativeSteps = 2e15;

    private readonly Amount step,
        offset;
    private readonly double offsetInSteps,
        cancellation,
        relativeError;

    /// <param name="rough">The least term, in steps, that is no whole number.</param>
    /// <param name="negative">The most that the negative terms of one solution add up to, in steps and without the sign.</param>
    /// <param name="terms">The most terms that one solution has.</param>
    /// <param name="termRoundingError">By how many steps the rounding of the terms themselves can move a score that is not exact.</param>
    public Precision(Amount step, Amount offset, double rough, double negative, int terms, double termRoundingError = 0)
    {
        (this.step, this.offset, Step, TermRoundingError) = (step, offset, step.Value, termRoundingError);
        offsetInSteps = offset.Value / Step;
        cancellation = (2 * negative) + Math.Abs(offsetInSteps);
        relativeError = (2 * Amount.RelativeErrorOfARoughTerm) + Rounding.Allowance(terms + 8, 1);

        // A solution with a rough term scores at least that term less all that is negative.
        double below = Math.Floor(rough - Rounding.Allowance(4, Math.Abs(rough) + Math.Abs(offsetInSteps)) - negative) - 2;
        ExactUpTo =
            negative > MostNegativeSteps || rough == double.NegativeInfinity ? double.NegativeInfinity
            : rough == double.PositiveInfinity ? MostSteps
            : Math.Min(MostSteps, below);
    }

    /// <summary>For objectives that are whole numbers as they stand.</summary>
    public static Precision Whole { get; } = new(Amount.Binary(1), default, double.PositiveInfinity, 0, 1);

    /// <summary>For objectives that have no step.</summary>
    public static Precision None { get; } = new(Amount.Binary(1), default, double.NegativeInfinity, 0, 1);

    /// <summary>What a score of 1 adds to the objective.</summary>
    public double Step { get; }

    public ClosingRule Rule => new(Step, offset.Value, ExactUpTo, RelativeTolerance);

    public double ExactUpTo { get; }

    private double TermRoundingError { get; }

    /// <summary>For sums of terms that are not negative.</summary>
    public static Precision Of(DecimalStep step, int terms, Amount offset = default) =>
        new(step.Size, offset, step.Count(step.Below), 0, terms);

    /// <summary>What a limit is raised by, so that it outweighs the tolerance of inner searches on sums of this size.</summary>
    public static double SpareFor(double magnitude) => 10 * RelativeTolerance * magnitude;

    /// <summary>The gap as results state it.</summary>
    public static double Gap(double objective, double bound) =>
        objective == bound ? 0 : Math.Abs(objective - bound) / Math.Max(Math.Abs(objective), Math.Abs(bound));

    /// <summary>The same for two scores.</summary>
    public double GapBetween(double score, double bound) => Gap(offsetInSteps + score, offsetInSteps + bound);

    public bool IsExact(double score) => score <= ExactUpTo;

    /// <summary>The double nearest to a score's objective.</summary>
    public double Objective(double score) => (offset + (step * Amount.Of(score))).Value;

    /// <summary>A bound on scores, from one on objectives.</summary>
    public double ScoreBound(double objective) =>
        double.IsInfinity(objective)
            ? objective
            : ((Amount.Binary(objective) - offset) / step).Value
                - Rounding.Allowance(8, Math.Abs(objective / Step) + Math.Abs(offsetInSteps));

    /// <summary>By how much, in the objective's unit, a solution could beat one of this score that was proved best.</summary>
    public double Tolerance(double score) =>
        IsExact(score) ? 0 : Step * (OptimalityTolerance(score) + RoundingError(score) + TermRoundingError);

    /// <summary>
    /// A branch whose bound reaches this value holds no improvement. Among exact scores an improvement is a whole step better,
    /// so ties are pruned. It never falls as the cutoff rises, so what an earlier cutoff closed is closed for a later one.
    /// </summary>
    public double ClosingBound(double cutoff) =>
        double.IsInfinity(cutoff) ? cutoff
        : IsExact(cutoff) ? cutoff - 1 + Margin(cutoff)
        : Math.Max(ExactUpTo + Margin(ExactUpTo), cutoff - OptimalityTolerance(cutoff));

    /// <summary>Lifts a bound to the next score that a solution can have.</summary>
    public double RoundUp(double bound) => IsExact(bound) && double.IsFinite(bound) ? Math.Ceiling(bound - Margin(bound)) : bound;

    /// <summary>Keeps thirteen digits of a score that is not exact. A front must not keep a point that only rounding favours.</summary>
    public double Comparable(double score) =>
        IsExact(score)
            ? score
            : Math.Max(ExactUpTo + 1, double.Parse(score.ToString("E12", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture));

    /// <summary>The greatest score that rounding alone could tell from this one.</summary>
    public double Generous(double score) => IsExact(score) ? score : score + RoundingError(score);

    /// <summary>The greatest score that is better than this one by more than rounding.</summary>
    public double JustBelow(double score) =>
        double.IsInfinity(score) ? score
        : IsExact(score) ? score - 1
        : Math.Max(ExactUpTo, Math.BitDecrement(score - RoundingError(score)));

    /// <summary>No sum that keeps to the limit scores more. If this score is exact, every sum up to it keeps to the limit.</summary>
    public double MostScore(Amount limit)
    {
        Amount score = (limit - offset) / step;
        if (double.IsInfinity(score.Value))
            return score.Value;
        return IsExact(score.Floor()) ? score.Floor() : Generous(Math.Max(score.Value + score.ErrorBound, ExactUpTo + 1));
    }

    /// <summary>A cutoff that lets in the scores up to a <see cref="MostScore"/>.</summary>
    public double JustAbove(double most) =>
        double.IsInfinity(most) ? most
        : IsExact(most) ? most + 1
        : Math.BitIncrement(most + (3 * OptimalityTolerance(most)) + RoundingError(most));

    /// <summary>
    /// The cutoff of an inner search that proves that no objective is below a limit. Where scores have a tolerance it uses only a
    /// tenth of it, so that several such proofs add up to one that closes a branch.
    /// </summary>
    public double CutoffProving(double limit)
    {
        double score = ScoreBound(limit);

        // A score just below the limit must count too, so this is no RoundUp. ScoreBound errs low, so a whole limit stays whole.
        return double.IsInfinity(score) ? score
            : IsExact(score) ? Math.Ceiling(score)
            : score + (0.9 * (score - ClosingBound(score)));
    }

    /// <summary>No objective is below this, if a search with that cutoff finds nothing.</summary>
    public double BoundProvedBy(double cutoff) =>
        double.IsInfinity(cutoff) ? cutoff : Objective(IsExact(cutoff) ? cutoff : ClosingBound(cutoff));

    /// <summary>Whether a bound is as good as one proved for a limit, which falls a tenth of the tolerance short of it.</summary>
    public bool Reaches(double bound, double limit) =>
        bound >= (double.IsInfinity(limit) ? limit : limit - (Tolerance(ScoreBound(limit)) / 5));

    /// <summary>How far a linear program may move costs of this size to break ties, and still close a branch on a tie.</summary>
    public double Perturbation(double cost, double score) => IsExact(score) ? Math.Max(1e-5, 1e-13 * cost) : 1e-9 * cost;

    // A bound allows for the rounding of its own sums. This allows for the last few operations on it, such as adding a penalty.
    private static double Margin(double score) => Math.Min(1, (1.0 / 1024) + Rounding.Allowance(4, Math.Abs(score)));

    private double OptimalityTolerance(double score) => RelativeTolerance * Math.Abs(offsetInSteps + score);

    private double RoundingError(double score) => relativeError * (Math.Abs(score) + cancellation);
}

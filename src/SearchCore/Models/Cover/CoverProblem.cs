using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Cover;

internal enum CoverMethod
{
    Auto,

    /// <summary>Stanojević's bounds and branching order, as a yardstick.</summary>
    Paper,
}

/// <summary>A place with people, and the candidates that have it in reach, each list in rising order.</summary>
/// <param name="Level1">A level 1 facility there gives it level 1 service.</param>
/// <param name="Level1FromLevel2">A level 2 facility there gives it level 1 service.</param>
/// <param name="Level2">A level 2 facility there gives it level 2 service. Null when it needs none.</param>
internal sealed record DemandPoint(double Weight, int[] Level1, int[] Level1FromLevel2, int[]? Level2);

/// <summary>
/// Where do so many clinics and hospitals cover the most people? A point is covered when it has level 1 service, from
/// either kind, and level 2 service. This is the hierarchical covering location problem as Stanojević (2011) states it.
/// The objective is minus the weight covered, or with a target the number of new level 1 facilities.
/// </summary>
internal sealed class CoverProblem : IProblem
{
    /// <param name="existing">Facilities that are open already. The new ones come on top.</param>
    public CoverProblem(
        IReadOnlyList<DemandPoint> demand,
        int candidateCount,
        int level1Count,
        int level2Count,
        CoverPlan? existing = null,
        CoverMethod method = CoverMethod.Auto
    )
    {
        (Demand, CandidateCount, Level1Count, Level2Count, Method) = (demand, candidateCount, level1Count, level2Count, method);
        Existing = existing ?? CoverPlan.None;
        ArgumentOutOfRangeException.ThrowIfNegative(Math.Min(level1Count, level2Count));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(level1Count, candidateCount - Existing.Level1.Length);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(level2Count, candidateCount - Existing.Level2.Length);
        if (!IsList(Existing.Level1) || !IsList(Existing.Level2) || !demand.All(IsValid))
            throw new ArgumentException("Weights are finite and not negative, and lists of candidates rise.");
    }

    public static IModel CoverModel { get; } = new CoverCodec();

    public IModel Model => CoverModel;

    public IReadOnlyList<DemandPoint> Demand { get; }

    public int CandidateCount { get; }

    /// <summary>With a budget, each count is an upper limit. With a target, this is all the candidates that have no such facility.</summary>
    public int Level1Count { get; private set; }

    public int Level2Count { get; }

    public CoverPlan Existing { get; }

    /// <summary>New facilities that every plan has. They are within the counts and the budget.</summary>
    public CoverPlan Required { get; init; } = CoverPlan.None;

    /// <summary>The candidates that get no new facility. The counts leave room for that.</summary>
    public int[] Barred { get; init; } = [];

    public CoverMethod Method { get; }

    /// <summary>The share of the whole weight that is to be covered with the fewest level 1 facilities.</summary>
    public double? Target { get; init; }

    public Budget? Budget { get; init; }

    /// <summary>Every smaller level 1 count, down to 1 or to those that are required, is solved too.</summary>
    public bool HasCurve { get; init; }

    /// <summary>The weight that meets the target.</summary>
    public Amount Needed => Amount.Of(Target!.Value) * Amount.Sum(Demand.Select(point => point.Weight));

    private int CurveLength => Level1Count + 1 - Math.Max(1, Required.Level1.Length);

    /// <summary>For one search of a curve or a target.</summary>
    public CoverProblem WithLevel1Count(int count)
    {
        var copy = (CoverProblem)MemberwiseClone();
        copy.Level1Count = count;
        return copy;
    }

    /// <summary>What is left to choose, with the required facilities as existing ones. Its plans cover the same.</summary>
    public CoverProblem Rest() =>
        Required is { Level1: [], Level2: [] }
            ? this
            : new(
                Demand,
                CandidateCount,
                Level1Count - Required.Level1.Length,
                Level2Count - Required.Level2.Length,
                Existing.With(Required),
                Method
            )
            {
                Barred = Barred,
                Budget = Budget is null ? null : Budget with { Spent = Budget.CostOf(Required) },
            };

    /// <summary>Those that have begun, from the given count down.</summary>
    public CurvePoint[] Curve(IReadOnlyList<Stage> stages) =>
        [.. stages.Select((stage, at) => new CurvePoint(Level1Count - at, stage.Incumbent.Best, stage.Bound, stage.IsProved))];

    public Conclusion Conclude(IReadOnlyList<Stage> stages) =>
        Target is null ? CurvePoint.Conclude(Curve(stages)) : new TargetSequence(this, stages).Answer;

    public Entries? CountEntries(IReadOnlyList<Stage> stages, IEnumerable<Branch> open) =>
        HasCurve ? CurvePoint.CountEntries(Curve(stages)) with { Wanted = CurveLength } : null;

    /// <summary>The services that each point has from a plan's new facilities and the existing ones.</summary>
    public (bool Level1, bool Level2)[] Services(CoverPlan plan)
    {
        bool[] low = Marks([.. plan.Level1, .. Existing.Level1]),
            high = Marks([.. plan.Level2, .. Existing.Level2]);
        return
        [
            .. Demand.Select(point =>
                (Meets(point.Level1, low) || Meets(point.Level1FromLevel2, high), point.Level2 is null || Meets(point.Level2, high))
            ),
        ];
    }

    public double Covered(CoverPlan plan) => Amount.Sum(CoveredWeights(plan)).Value;

    /// <summary>Each point's weight, or 0 if it is not covered.</summary>
    public double[] CoveredWeights(CoverPlan plan) =>
        [.. Services(plan).Select((has, point) => has is (true, true) ? Demand[point].Weight : 0)];

    public ISearch? NextSearch(IReadOnlyList<Incumbent> finished) =>
        Target is not null ? new TargetSequence(this, Stage.Finished(finished)).Next()
        : finished.Count == 0 ? new CoverSearch(this)
        : HasCurve && finished.Count < CurveLength
            ? new CoverSearch(WithLevel1Count(Level1Count - finished.Count), finished[^1].Best is { } larger ? CoverPlan.Of(larger) : null)
        : null;

    public byte[] Encode() => CoverCodec.Encode(this);

    internal bool Allows(CoverPlan plan) =>
        IsList(plan.Level1)
        && IsList(plan.Level2)
        && (
            Budget is null
                ? (plan.Level1.Length, plan.Level2.Length) == (Level1Count, Level2Count)
                : plan.Level1.Length <= Level1Count && plan.Level2.Length <= Level2Count && Budget.Allows(Budget.CostOf(plan))
        )
        && !plan.Level1.Intersect(Existing.Level1).Any()
        && !plan.Level2.Intersect(Existing.Level2).Any()
        && Required.Without(plan) is { Level1: [], Level2: [] }
        && !plan.Level1.Concat(plan.Level2).Intersect(Barred).Any();

    private static bool Meets(int[] candidates, bool[] isOpen)
    {
        foreach (int candidate in candidates)
        {
            if (isOpen[candidate])
                return true;
        }

        return false;
    }

    private bool[] Marks(int[] candidates)
    {
        var marks = new bool[CandidateCount];
        foreach (int candidate in candidates)
            marks[candidate] = true;
        return marks;
    }

    private bool IsValid(DemandPoint point) =>
        double.IsFinite(point.Weight)
        && point.Weight >= 0
        && IsList(point.Level1)
        && IsList(point.Level1FromLevel2)
        && IsList(point.Level2 ?? []);

    private bool IsList(int[] candidates)
    {
        for (int i = 0; i < candidates.Length; i++)
        {
            if (candidates[i] <= (i > 0 ? candidates[i - 1] : -1) || candidates[i] >= CandidateCount)
                return false;
        }

        return true;
    }
}

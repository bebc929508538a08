using Siting.SearchCore.Engine;
using Siting.SearchCore.Linear;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Cover;

/// <summary>
/// How few new level 1 facilities cover a target? The first search has them everywhere, and shows whether the target can be met at
/// all. Each later one asks whether some smaller count meets it. More facilities never cover less, so a count that fails rules out
/// all below it. This follows the searches so far, to say what they have shown and which comes next.
/// </summary>
internal sealed class TargetSequence
{
    private readonly int? nextCount;
    private readonly CoverProblem problem;
    private readonly bool isFirst;
    private readonly CoverPlan? best;

    public TargetSequence(CoverProblem problem, IReadOnlyList<Stage> stages)
    {
        (this.problem, isFirst) = (problem, stages.Count == 0);

        // A job that is distrusted has gone on from searches whose proofs no longer count.
        (int least, int proved, int? count) = (problem.Required.Level1.Length, problem.Required.Level1.Length, problem.Level1Count);
        foreach (Stage stage in stages)
        {
            if (stage.Incumbent.Best is Enough found)
                best = found.Trimmed.Value;
            else
                (least, proved) = (count!.Value + 1, stage.IsProved ? count.Value + 1 : proved);

            // The greedy plan is seldom far off, so the first guesses lie near it.
            count = best?.Level1.Length is { } most && least < most ? most - Math.Max(1, (most - least) / 4) : null;
        }

        nextCount = count;
        Answer = new(
            best is null ? [] : [new Solution(best.Level1.Length, best.Encode())],
            proved > problem.Level1Count ? double.PositiveInfinity : proved
        );
    }

    public Conclusion Answer { get; }

    /// <summary>Null if there is none. The searches so far are finished.</summary>
    public ISearch? Next() =>
        nextCount is { } count ? new Search(problem, new CoverSearch(problem.WithLevel1Count(count), best), isFirst) : null;

    // Keeps the plan's level 2 and what is required, and takes of its level 1 the one that adds most, until the target is met.
    private static CoverPlan Trim(CoverProblem problem, CoverPlan plan)
    {
        CoverPlan kept = plan with { Level1 = problem.Required.Level1 };
        (bool Level1, bool Level2)[] served = problem.Services(kept);
        int[][] pointsOf = IndexLists.Transpose(
            [.. problem.Demand.Select((point, at) => served[at] is (false, true) ? point.Level1 : [])],
            problem.CandidateCount
        );
        Amount covered = Amount.Sum(problem.CoveredWeights(kept)),
            needed = problem.Needed;
        double Gain(int candidate) => pointsOf[candidate].Sum(point => served[point].Level1 ? 0 : problem.Demand[point].Weight);
        var queue = new PriorityQueue<int, (double, int)>(
            plan.Without(kept).Level1.Select(candidate => (candidate, (-Gain(candidate), candidate)))
        );
        List<int> taken = [.. kept.Level1];
        while (needed.Exceeds(covered) && queue.TryDequeue(out int candidate, out (double Loss, int) earlier))
        {
            if (Gain(candidate) is var gain && gain < -earlier.Loss)
            {
                queue.Enqueue(candidate, (-gain, candidate));
                continue;
            }

            taken.Add(candidate);
            foreach (int point in pointsOf[candidate].Where(point => !served[point].Level1))
                (covered, served[point].Level1) = (covered + Amount.Of(problem.Demand[point].Weight), true);
        }

        return plan with
        {
            Level1 = [.. taken.Order()],
        };
    }

    private sealed record Enough : Solution
    {
        public Enough(Solution solution, Lazy<CoverPlan> trimmed)
            : base(solution) => Trimmed = trimmed;

        public Lazy<CoverPlan> Trimmed { get; }
    }

    /// <param name="provesTheMost">If the target cannot be met, it goes on to prove the most that can be covered.</param>
    private sealed class Search(CoverProblem whole, CoverSearch inner, bool provesTheMost) : ISearch
    {
        public Branch Root => inner.Root;

        public Incumbent EmptyIncumbent { get; } =
            new FeasibilityIncumbent(
                solution => solution is Enough,
                inner.Precision.JustAbove(inner.Precision.MostScore(-whole.Needed)),
                provesTheMost
            );

        public Precision Precision => inner.Precision;

        public Func<Random, IImprover>? CreateImprover => inner.CreateImprover;

        public Solution Value(byte[] choices)
        {
            (Solution valued, CoverPlan plan) = (inner.Value(choices), CoverPlan.Decode(choices));
            return whole.Needed.Exceeds(Amount.Sum(whole.CoveredWeights(plan))) ? valued : new Enough(valued, new(() => Trim(whole, plan)));
        }

        public IBrancher CreateBrancher() => inner.CreateBrancher();
    }
}

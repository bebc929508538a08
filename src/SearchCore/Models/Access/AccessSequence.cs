using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Access;

/// <summary>
/// Follows a problem's searches so far, to say what they have shown and which comes next. The given count is solved first, and
/// on a curve each smaller one starts from the one before.
/// The worst trip is found by turns (Chen and Chen, 2009). A probe seeks a good plan, and gathers a sample of the points that are
/// hard to serve. A cover search then either shows that not even the sample can be served within some shorter radius, which
/// bounds the whole problem, or gives the next probe a plan whose misses join the sample. The total needs this only for a first
/// plan, where not every trip is allowed.
/// </summary>
internal sealed class AccessSequence
{
    // Below this many pairs the last proof is quick, and bounds on the way to it would only cost time.
    private const long PairsWorthBounds = 1_000_000,
        FirstEffort = 200_000_000,
        MostEffort = 10_000_000_000;
    private const double LeastGain = 0.0002;
    private readonly AccessProblem problem;
    private readonly IReadOnlyList<Stage> stages;
    private readonly List<CurvePoint> points = [];
    private int read;
    private int[] plan = [],
        sample = [];

    // No plan has a worst trip below the floor. It holds for fewer facilities too. A job that is distrusted has proved less.
    private double floor,
        provedFloor;

    public AccessSequence(AccessProblem problem, IReadOnlyList<Stage> stages)
    {
        (this.problem, this.stages) = (problem, stages);
        int least = problem.HasCurve ? Math.Min(1, problem.Count) : problem.Count;
        for (int count = problem.Count; count >= least; count--)
        {
            if (!(problem.Goal == AccessGoal.Worst ? FollowWorst(count) : FollowTotal(count)))
                break;
        }
    }

    /// <summary>Null if there is none, or the last is unfinished.</summary>
    public ISearch? Next { get; private set; }

    public IReadOnlyList<CurvePoint> Points => points;

    private bool IsLarge => (long)problem.Trips.Points * problem.Trips.Candidates >= PairsWorthBounds;

    // Null where the searches so far end.
    private Stage? Take(Func<ISearch> search)
    {
        if (read == stages.Count)
            Next = search();
        return read < stages.Count ? stages[read++] : null;
    }

    private bool FollowTotal(int count)
    {
        if (!problem.Trips.IsComplete || count == 0)
        {
            (CenterPlan? served, bool hasEnded) = Narrow(count, isAnyEnough: true);
            if (!hasEnded || served is null)
            {
                points.Add(new CurvePoint(count, null, double.IsInfinity(provedFloor) ? provedFloor : 0, double.IsInfinity(provedFloor)));
                return hasEnded;
            }
        }

        int[] start = plan;
        Stage? stage = Take(() => new MedianSearch(problem, count, start));
        points.Add(new CurvePoint(count, stage?.Incumbent.Best, stage?.Bound ?? 0, stage?.IsProved == true));
        plan = stage?.Incumbent.Best is { } best ? AccessProblem.PlanOf(best) : plan;
        return stage?.Incumbent.Best is not null;
    }

    private bool FollowWorst(int count)
    {
        (CenterPlan? best, bool hasEnded) = Narrow(count, isAnyEnough: false);
        if (hasEnded && best is not null)
        {
            CenterPlan? tidy =
                Take(() => new HeuristicStage(problem, count, visit => CenterHeuristic.Tidy(problem, best, visit)))?.Incumbent.Best
                as CenterPlan;
            (best, hasEnded) = (tidy?.Worst <= best.Worst ? tidy : best, tidy is not null);
        }

        double worst = best?.Worst ?? double.PositiveInfinity;
        Solution? solution = best is null
            ? null
            : new Solution(worst, best.Choices) { Tolerance = problem.IsMeasured ? Precision.RelativeTolerance * worst : 0 };
        points.Add(new CurvePoint(count, solution, Math.Min(worst, provedFloor), provedFloor >= worst));
        return hasEnded;
    }

    // The best plan that serves everyone, if one is known.
    private (CenterPlan? Best, bool HasEnded) Narrow(int count, bool isAnyEnough)
    {
        CenterPlan? best = null;
        double Worst() => best?.Worst ?? double.PositiveInfinity;
        long effort = IsLarge ? FirstEffort : long.MaxValue;
        for (double radius = double.MaxValue; floor < Worst();)
        {
            var probe = new CenterHeuristic(problem, count, new AccessChoices(plan, sample), radius, (floor, Worst()), isAnyEnough, effort);
            if (Take(() => new HeuristicStage(problem, count, probe.Run))?.Incumbent.Best is not CenterPlan found)
                return (best, false);
            bool hasGained = found.Worst < (1 - LeastGain) * Worst();
            (best, sample) = (found.Worst < Worst() ? found : best, found.Sample);
            plan = best?.Plan ?? found.Plan;
            if (isAnyEnough && best is not null)
                return (best, true);

            // A large problem's probes are short at first, so that there soon is a plan to show.
            if (IsLarge && hasGained)
            {
                (radius, effort) = (double.MaxValue, Math.Min(3 * effort, MostEffort));
                continue;
            }

            while (floor < Worst())
            {
                radius = NextRadius(Worst());
                Stage? proof = Take(() => new SampleCover(problem, count, sample, radius));
                if (proof?.Incumbent.Best is { Score: 0 } cover)
                {
                    plan = AccessProblem.PlanOf(cover);
                    break;
                }

                if (proof is null || (read == stages.Count && !proof.IsProved))
                    return (best, false);
                floor = Math.BitIncrement(radius);
                provedFloor = proof.IsProved ? floor : provedFloor;
            }
        }

        return (best, true);
    }

    private double NextRadius(double worst) =>
        double.IsInfinity(worst) || !IsLarge ? Math.BitDecrement(worst)
        : floor < 0.88 * worst ? 0.9 * worst
        : floor < 0.945 * worst ? 0.955 * worst
        : floor < 0.975 * worst ? 0.98 * worst
        : Math.BitDecrement(worst);
}

using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Access;

/// <summary>Seeks a plan with a short worst trip, by covering a growing sample of the points within ever shorter radii.</summary>
/// <param name="radius">The start serves its sample within this, or else it is the largest number.</param>
/// <param name="known">No plan does better than the floor, and one that has the ceiling is known.</param>
/// <param name="isAnyEnough">It ends with the first plan that serves everyone.</param>
/// <param name="effort">After this much it starts on nothing new.</param>
internal sealed class CenterHeuristic(
    AccessProblem problem,
    int count,
    AccessChoices start,
    double radius,
    (double Floor, double Ceiling) known,
    bool isAnyEnough,
    long effort
)
{
    private const double FirstCut = 0.08,
        LeastCut = 0.002;
    private const int LeastSwaps = 300,
        MostSwaps = 4000;

    /// <summary>The same worst trip, with a shorter total.</summary>
    public static AccessChoices Tidy(AccessProblem problem, CenterPlan best, Visit visit) =>
        new(new Interchange(problem, best.Worst).Improve(best.Plan, visit), best.Sample);

    /// <summary>Either the plan is better than any before, or the sample has grown by a point that the start misses.</summary>
    public AccessChoices Run(Visit visit)
    {
        var sample = new OrderedDictionary<int, bool>(start.Sample.Select(point => KeyValuePair.Create(point, true)));
        var cover = new CoverSwaps(problem, count);
        int[] best = start.Plan.Length == count ? start.Plan : new Interchange(problem, double.MaxValue).Start(start.Plan, count, visit);
        double worst = problem.WorstOf(best);
        long began = visit.Effort;
        bool IsSpent() => visit.Effort - began > effort;
        int swaps = Math.Clamp(2 * problem.Trips.Candidates, LeastSwaps, MostSwaps);

        // Covers the sample, adds the points that this misses, and so on.
        bool Reach(double target, int patience)
        {
            int[] plan = best;
            cover.Begin(plan, target, sample.Keys, visit);
            while (!IsSpent() && cover.Run(patience, visit) is { } found)
            {
                (int[] missed, double longest) = Missed(found, target, visit);
                if (longest < worst)
                    (best, worst) = (found, longest);
                if (missed is [])
                    return true;
                foreach (int point in missed.Where(point => sample.TryAdd(point, true)))
                    cover.Add(point, visit);
            }

            return false;
        }

        if (worst > radius)
        {
            Array.ForEach(Missed(best, radius, visit).Points, point => sample.TryAdd(point, true));
            if (!Reach(radius, swaps))
                return new AccessChoices(best, [.. sample.Keys]);
        }

        double cut = radius == double.MaxValue ? FirstCut / (double.IsInfinity(known.Ceiling) ? 1 : 9) : LeastCut;
        while (!isAnyEnough && worst > known.Floor && !IsSpent())
        {
            double target = Math.Min(Math.BitDecrement(worst), Math.Max(known.Floor, worst * (1 - cut)));
            if (Reach(target, cut > 0 ? swaps / 4 : swaps))
                continue;
            if (cut == 0)
                break;
            cut = cut > LeastCut ? cut / 3 : 0;
        }

        return new AccessChoices(best, [.. sample.Keys]);
    }

    // Of the points beyond the target, the furthest from each facility, and a few of those that have none.
    private (int[] Points, double Longest) Missed(int[] plan, double target, Visit visit)
    {
        visit.Spend(6L * problem.Trips.Points * (count + 1));
        Dictionary<int, (double Trip, int Point)> furthest = [];
        double longest = 0;
        for (int point = 0; point < problem.Trips.Points; point++)
        {
            (double trip, int nearest) = (problem.Fallbacks[point], ~(point % (count + 1)));
            foreach (int candidate in plan)
            {
                if (problem.Trips.Between(point, candidate) is var length && length < trip)
                    (trip, nearest) = (length, candidate);
            }

            longest = Math.Max(longest, trip);
            if (trip > target && trip > furthest.GetValueOrDefault(nearest).Trip)
                furthest[nearest] = (trip, point);
        }

        return ([.. furthest.Values.OrderDescending().Select(each => each.Point)], longest);
    }
}

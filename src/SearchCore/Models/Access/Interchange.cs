using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Access;

/// <summary>
/// Shortens a plan's total by swapping one facility at a time, as Resende and Werneck (2007) do: only candidates that are nearer
/// than a point's second facility concern it. Their table of all swaps is not kept, since it would grow with the plan.
/// </summary>
/// <param name="limit">No swap lengthens a trip past this.</param>
internal sealed class Interchange(AccessProblem problem, double limit)
{
    private const int None = -1;
    private readonly NearestRows.Reader rows = new(problem.Rows);
    private readonly Random random = new(1);
    private readonly double reach = Math.BitIncrement(limit);
    private readonly Nearest[] nearest = new Nearest[problem.Trips.Points];

    // What opening each candidate would save, and what more if one facility closed.
    private readonly double[] gains = new double[problem.Trips.Candidates],
        extras = new double[problem.Trips.Candidates];
    private readonly bool[] isOpen = new bool[problem.Trips.Candidates];
    private int[] open = [];
    private bool[] isStale = [];

    /// <summary>Of the plan that was last improved.</summary>
    public double Total => nearest.Select((near, point) => problem.Weights[point] * near.First).Sum();

    /// <summary>A plan of so many from a larger one by dropping the least needed, or from a smaller by adding where trips are long.</summary>
    public int[] Start(int[] plan, int count, Visit visit)
    {
        List<int> chosen = [.. plan];
        while (chosen.Count > count)
        {
            open = [.. chosen];
            var losses = new (int Stranded, double Length)[open.Length];
            for (int point = 0; point < nearest.Length; point++)
            {
                if (Find(point) is { Slot: not None } near)
                    losses[near.Slot] = double.IsInfinity(near.Second)
                        ? (losses[near.Slot].Stranded + 1, 0)
                        : losses[near.Slot] with
                        {
                            Length = losses[near.Slot].Length + (problem.Weights[point] * (near.Second - near.First)),
                        };
            }

            chosen.RemoveAt(Array.IndexOf(losses, losses.Min()));
        }

        double[] trips = [.. nearest.Select((_, point) => problem.TripOf(point, plan))];
        for (int tries = 0; chosen.Count < count && tries < 2 * count && trips.Length > 0; tries++)
        {
            visit.Spend(30L * trips.Length);
            int far = Enumerable
                    .Range(0, trips.Length)
                    .MaxBy(point => Math.Min(problem.Weights[point] * trips[point], 1e100) / -Math.Log(random.NextDouble() + 1e-300)),
                candidate = Enumerable.Range(0, isOpen.Length).MinBy(each => problem.Trips.Between(far, each));
            if (!chosen.Contains(candidate))
                chosen.Add(candidate);
            for (int point = 0; point < trips.Length; point++)
                trips[point] = Math.Min(trips[point], problem.Trips.Between(point, candidate));
        }

        return problem.Filled(chosen, count);
    }

    /// <param name="plan">It serves everyone within the limit.</param>
    public int[] Improve(int[] plan, Visit visit)
    {
        (open, isStale) = ([.. plan], [.. plan.Select(_ => true)]);
        Array.Clear(gains);
        Array.Clear(isOpen);
        Array.ForEach(open, candidate => isOpen[candidate] = true);
        for (int point = 0; point < nearest.Length; point++)
        {
            nearest[point] = Find(point);
            Credit(point, 1, visit);
        }

        visit.Spend(5L * nearest.Length * open.Length);
        return Descend(visit);
    }

    /// <summary>Moves a few facilities of the last plan at random, and improves that.</summary>
    public int[] Shake(int moves, Visit visit)
    {
        for (; moves > 0 && open.Length > 0 && problem.Trips.IsComplete; moves--)
        {
            if (random.Next(isOpen.Length) is var candidate && !isOpen[candidate])
                Swap(random.Next(open.Length), candidate, visit);
        }

        return Descend(visit);
    }

    /// <summary>Goes back to a plan that differs little from the last.</summary>
    public void Return(int[] plan, Visit visit)
    {
        foreach ((int stray, int wanted) in open.Except(plan).Zip(plan.Except(open)).ToArray())
            Swap(Array.IndexOf(open, stray), wanted, visit);
        Array.Clear(isStale);
    }

    // A facility is looked at again when the service of one of its points has changed.
    private int[] Descend(Visit visit)
    {
        double total = Total;
        for (int slot = 0; isStale.Contains(true); slot = (slot + 1) % open.Length)
        {
            if (!isStale[slot])
                continue;
            isStale[slot] = false;
            (int candidate, double saving) = BestFor(slot, visit);
            if (!(total - saving < Rounding.ClearlyBelow(total)))
                continue;
            Swap(slot, candidate, visit);

            // A huge trip or weight leaves rounding in the savings, for which equal plans could be swapped for ever.
            (double before, total) = (total, Total);
            if (!(total < before))
                break;
        }

        return [.. open.Order()];
    }

    // A point that has no second facility must be taken over by the new one, so those are counted.
    private (int Candidate, double Saving) BestFor(int slot, Visit visit)
    {
        Array.Clear(extras);
        (double loss, int stranded, int[]? rescued) = (0, 0, null);
        for (int point = 0; point < nearest.Length; point++)
        {
            if (nearest[point].Slot != slot)
                continue;
            (double first, double second, double weight) = (nearest[point].First, nearest[point].Second, problem.Weights[point]);
            bool isStranded = second >= reach;
            (double bar, double otherwise) = isStranded ? (reach, first) : (second, second);
            loss += weight * (otherwise - first);
            stranded += isStranded ? 1 : 0;
            rescued ??= isStranded ? new int[extras.Length] : null;
            Row row = rows.Near(point, bar, visit);
            int at = 0;
            for (; at < row.Count && row.Lengths[at] < bar; at++)
            {
                extras[row.Candidates[at]] += weight * (otherwise - double.MaxNative(row.Lengths[at], first));
                if (isStranded)
                    rescued![row.Candidates[at]]++;
            }

            visit.Spend(20 + (2 * at));
        }

        (int best, double most) = (None, double.NegativeInfinity);
        for (int candidate = 0; candidate < extras.Length; candidate++)
        {
            if (gains[candidate] + extras[candidate] > most && !isOpen[candidate] && (rescued is null || rescued[candidate] == stranded))
                (best, most) = (candidate, gains[candidate] + extras[candidate]);
        }

        visit.Spend(nearest.Length + (2 * extras.Length));
        return (best, most - loss);
    }

    private void Swap(int slot, int candidate, Visit visit)
    {
        (isOpen[open[slot]], isOpen[candidate], open[slot]) = (false, true, candidate);
        for (int point = 0; point < nearest.Length; point++)
        {
            Nearest before = nearest[point];
            if (before.Slot != slot && before.SecondSlot != slot && !(problem.Trips.Between(point, candidate) < before.Second))
                continue;
            Nearest after = Find(point);
            visit.Spend(5 * open.Length);
            if (after.First != before.First)
                Credit(point, -1, visit);
            nearest[point] = after;
            if (after.First != before.First)
                Credit(point, 1, visit);
            foreach (int changed in (ReadOnlySpan<int>)[before.Slot, after.Slot])
            {
                if (changed != None)
                    isStale[changed] = true;
            }
        }

        visit.Spend(6L * nearest.Length);
    }

    private void Credit(int point, int sign, Visit visit)
    {
        (double first, double weight) = (nearest[point].First, sign * problem.Weights[point]);
        Row row = rows.Near(point, first, visit);
        int at = 0;
        for (; at < row.Count && row.Lengths[at] < first; at++)
            gains[row.Candidates[at]] += weight * (first - row.Lengths[at]);
        visit.Spend(20 + (2 * at));
    }

    private Nearest Find(int point)
    {
        var near = new Nearest(problem.Fallbacks[point], None, double.PositiveInfinity, None);
        for (int slot = 0; slot < open.Length; slot++)
        {
            if (problem.Trips.Between(point, open[slot]) is var trip && trip < near.Second)
                near = trip < near.First ? new(trip, slot, near.First, near.Slot) : near with { Second = trip, SecondSlot = slot };
        }

        return near;
    }

    /// <summary>A point's two shortest trips. The slot of an existing facility is none.</summary>
    private readonly record struct Nearest(double First, int Slot, double Second, int SecondSlot);
}

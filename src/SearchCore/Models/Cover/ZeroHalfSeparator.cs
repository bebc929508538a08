using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Cover;

/// <summary>
/// Separates zero-half cuts by tabu search. The cost of a set of needs is their slack and the shares of their odd variables, and
/// an odd set's cut is violated if that is under 1. Each move takes one neighbouring need in or out.
/// </summary>
internal sealed class ZeroHalfSeparator
{
    private const int Steps = 18,
        StepsInAPart = 8;
    private const int Tenure = 3;
    private const int NeedsOfAVariable = 30;

    // Costs: of a cut worth adding, of a known one worth starting from, and for each need, since short cuts are quicker.
    private const float MostCost = 0.9f,
        MostCostOfAStart = 1.3f,
        CostOfLength = 0.005f;

    private readonly SupportGraph tight;
    private readonly int steps;
    private readonly Action<long> spend;

    // For each need, what taking it in or out would add to the cost, and the step from which it may be. 0 is out of reach.
    private readonly float[] changes;
    private readonly int[] freeAt;
    private readonly List<int> inReach = [];
    private readonly bool[] isOdd;

    private ZeroHalfSeparator(SupportGraph tight, int steps, Action<long> spend)
    {
        (this.tight, this.steps, this.spend) = (tight, steps, spend);
        (changes, freeAt, isOdd) = ([.. tight.Costs], new int[tight.Rows.Length], new bool[tight.Shares.Length]);
    }

    /// <summary>The most broken of the known cuts, and of those found from some of them and from single needs.</summary>
    /// <param name="known">Cuts by the names of their needs.</param>
    public static ZeroHalfCut[] Find(Iterate iterate, int[][] known, (int Starts, int Cuts) most, Random random, Action<long> spend)
    {
        var tight = new SupportGraph(iterate, spend);
        var separator = new ZeroHalfSeparator(tight, Steps, spend);
        spend(100L * known.Length);
        (int[] Needs, float Cost)[] priced = [.. separator.Recall(known, iterate.Matrix)];
        int[][] nearlyBroken = [.. priced.Where(cut => cut.Cost >= MostCost).Select(cut => cut.Needs)];
        random.Shuffle(nearlyBroken);

        // Among many points a cut moves little weight, so many are needed. Small parts are quicker to search, and give different ones.
        SupportGraph[] parts = tight.Deal(NeedsOfAVariable, random);
        int[][] again = nearlyBroken[..Math.Min(nearlyBroken.Length, most.Starts / 2 / parts.Length)];
        IEnumerable<(int[] Rows, float Cost)> found = separator.Distinct(
            priced.Concat(again.Select(separator.SearchFrom)),
            keepsAll: parts.Length > 1
        );
        foreach (SupportGraph part in parts)
        {
            ZeroHalfSeparator own = part == tight ? separator : new(part, StepsInAPart, spend);
            int[][] singles = [.. Enumerable.Range(0, part.Rows.Length).Select(need => new[] { need })];
            random.Shuffle(singles);
            int starts = (int)((most.Starts - again.Length) / Math.Sqrt(parts.Length));
            found = found.Concat(own.Distinct(singles.Take(starts).Select(own.SearchFrom), keepsAll: false));
        }

        ZeroHalfCut Make(int[] rows)
        {
            var cut = new ZeroHalfCut(iterate.Matrix, rows);
            spend(500 + (30L * cut.OddVariables.Length) + (iterate.Matrix.VariableCount / 32));
            return cut;
        }

        return
        [
            .. found
                .OrderBy(cut => cut.Cost + (CostOfLength * cut.Rows.Length))
                .Select(cut => cut.Rows)
                .Except(iterate.Cuts.Select(cut => cut.Rows), ArrayEquality<int>.Comparer)
                .Take(most.Cuts)
                .Select(Make),
        ];
    }

    // Cuts of one cost nearly always differ only in needs that the relaxation cannot tell apart.
    private IEnumerable<(int[] Rows, float Cost)> Distinct(IEnumerable<(int[] Needs, float Cost)> cuts, bool keepsAll) =>
        cuts.Where(cut => cut.Cost < MostCost)
            .OrderBy(cut => cut.Needs.Length)
            .DistinctBy(cut => (keepsAll ? cut.Needs : null, (int)(cut.Cost * 1e5f)))
            .Select(cut => (cut.Needs.Select(need => tight.Rows[need]).Order().ToArray(), cut.Cost));

    private static void Toggle(List<int> taken, int need)
    {
        if (!taken.Remove(need))
            taken.Add(need);
    }

    // The known cuts that are still odd in this matrix, and broken or nearly so.
    private IEnumerable<(int[] Needs, float Cost)> Recall(int[][] known, CoverMatrix matrix)
    {
        List<int> taken = [];
        foreach (int[] names in known)
        {
            if (ZeroHalfCut.TryMap(names, matrix, taken) && tight.TryRenumber(taken) && CostOf(taken) is < MostCostOfAStart and float cost)
                yield return ([.. taken], cost);
        }
    }

    private float CostOf(List<int> needs)
    {
        float cost = 0;
        foreach (int need in needs)
        {
            cost += tight.Costs[need];
            foreach (int variable in tight.VariablesOf[need])
                cost -= (isOdd[variable] ^= true) ? 0 : 2 * tight.Shares[variable];
        }

        needs.ForEach(ClearParities);
        return cost;
    }

    // The cheapest odd set on the way, or none if no set is broken.
    private (int[] Needs, float Cost) SearchFrom(int[] start)
    {
        List<int> path = [],
            taken = [];
        (int Length, float Cost) best = (0, MostCost);
        float cost = 0;
        while (
            path.Count < start.Length + steps
            && (path.Count < start.Length ? start[path.Count] : CheapestAt(path.Count)) is >= 0 and int need
        )
        {
            cost += changes[need];
            path.Add(need);
            Flip(need);

            // A single need stays, or the search would drift to the empty set.
            freeAt[need] =
                path.Count > start.Length ? path.Count + Tenure
                : start.Length == 1 ? int.MaxValue
                : 1;
            if (path.Count % 2 == 1 && path.Count > 1 && cost < best.Cost - 1e-4f)
                best = (path.Count, cost);
        }

        path.ForEach(ClearParities);
        foreach (int need in inReach)
            (changes[need], freeAt[need]) = (tight.Costs[need], 0);
        inReach.Clear();
        for (int step = 0; step < best.Length; step++)
            Toggle(taken, path[step]);
        return ([.. taken], best.Cost);
    }

    private void Flip(int need)
    {
        float undo = -changes[need];
        long effort = 10;
        foreach (int variable in tight.VariablesOf[need])
        {
            float change = ((isOdd[variable] ^= true) ? -2 : 2) * tight.Shares[variable];
            effort += 2 * tight.NeedsOf[variable].Length;
            foreach (int other in tight.NeedsOf[variable])
            {
                changes[other] += change;
                if (freeAt[other] > 0)
                    continue;
                freeAt[other] = 1;
                inReach.Add(other);
            }
        }

        changes[need] = undo;
        spend(effort + inReach.Count);
    }

    private int CheapestAt(int step)
    {
        (int Need, float Change) cheapest = (-1, float.MaxValue);
        foreach (int need in inReach)
        {
            if (changes[need] < cheapest.Change && freeAt[need] <= step)
                cheapest = (need, changes[need]);
        }

        return cheapest.Need;
    }

    private void ClearParities(int need)
    {
        foreach (int variable in tight.VariablesOf[need])
            isOdd[variable] = false;
    }
}

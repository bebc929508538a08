using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Cover;

/// <summary>
/// Separates zero-half cuts by tabu search.
/// The cost of a set of needs is their slack and the shares of their odd
/// variables, and an odd set is broken if that is under 1.
/// Each move takes one neighbouring need in or out.
/// </summary>
internal sealed class ZeroHalfSeparator
{
    private const int Steps = 18;
    private const int Tenure = 3;

    // Costs: of a cut worth adding, of a known one worth starting from, and for each need, since short cuts are quicker.
    private const float MostCost = 0.9f,
        MostCostOfAStart = 1.3f,
        CostOfLength = 0.005f;

    private readonly SupportGraph tight;
    private readonly Action<long> spend;

    // For each need, what taking it in or out would add to the cost, and the step from which it may be. 0 is out of reach.
    private readonly float[] changes;
    private readonly int[] freeAt;
    private readonly List<int> inReach = [];
    private readonly bool[] isOdd;

    private ZeroHalfSeparator(SupportGraph tight, Action<long> spend)
    {
        (this.tight, this.spend) = (tight, spend);
        (changes, freeAt, isOdd) = ([.. tight.Costs], new int[tight.Rows.Length], new bool[tight.Shares.Length]);
    }

    /// <summary>The most broken of the known cuts, and of those found from some of them and from single needs.</summary>
    /// <param name="known">Cuts by the names of their needs.</param>
    public static ZeroHalfCut[] Find(Iterate iterate, int[][] known, (int Starts, int Cuts) most, Random random, Action<long> spend)
    {
        var tight = new SupportGraph(iterate, spend);
        var separator = new ZeroHalfSeparator(tight, spend);
        spend(100L * known.Length);
        (int[] Needs, float Cost)[] priced = [.. separator.Recall(known, iterate.Matrix)];
        int[][] nearlyBroken = [.. priced.Where(cut => cut.Cost >= MostCost).Select(cut => cut.Needs)],
            singles = [.. Enumerable.Range(0, tight.Rows.Length).Select(need => new[] { need })];
        random.Shuffle(nearlyBroken);
        random.Shuffle(singles);
        IEnumerable<int[]> starts = nearlyBroken.Take(most.Starts / 2).Concat(singles).Take(most.Starts);

        ZeroHalfCut Make(int[] rows)
        {
            var cut = new ZeroHalfCut(iterate.Matrix, rows);
            spend(500 + (30L * cut.OddVariables.Length) + (iterate.Matrix.VariableCount / 32));
            return cut;
        }

        // Cuts of one cost nearly always differ only in needs that the relaxation cannot tell apart.
        return
        [
            .. priced
                .Concat(starts.Select(separator.SearchFrom))
                .Where(cut => cut.Cost < MostCost)
                .OrderBy(cut => cut.Cost + (CostOfLength * cut.Needs.Length))
                .DistinctBy(cut => (int)(cut.Cost * 1e5f))
                .Select(cut => cut.Needs.Select(need => tight.Rows[need]).Order().ToArray())
                .Except(iterate.Cuts.Select(cut => cut.Rows), SameItems<int>.Comparer)
                .Take(most.Cuts)
                .Select(Make),
        ];
    }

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
            path.Count < start.Length + Steps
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

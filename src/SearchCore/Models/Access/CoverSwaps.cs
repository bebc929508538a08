using System.Runtime.InteropServices;
using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Access;

/// <summary>
/// Local search for a plan that covers some points within a radius: vertex weighting with a short tabu list (Zhang and others, 2020).
/// Each swap covers a point that is missed, and points that stay missed gain weight, which leads out of local optima.
/// </summary>
internal sealed class CoverSwaps(AccessProblem problem, int count)
{
    private const int MostTried = 400;
    private readonly NearestRows.Reader rows = new(problem.Rows);
    private readonly Random random = new(1);
    private readonly List<int>?[] needsOf = new List<int>?[problem.Trips.Candidates];
    private readonly List<Need> needs = [];
    private readonly List<int> missed = [];

    // For a closed candidate the weight that it would newly cover, and for an open one that which only it covers.
    private readonly long[] stakes = new long[problem.Trips.Candidates],
        tabuUntil = new long[problem.Trips.Candidates];
    private readonly bool[] isOpen = new bool[problem.Trips.Candidates];
    private int[] open = [];
    private double radius;
    private long swaps;
    private bool isHopeless;

    public void Begin(int[] plan, double within, IEnumerable<int> points, Visit visit)
    {
        (open, radius, isHopeless) = ([.. plan], within, false);
        Array.Clear(isOpen);
        Array.Clear(stakes);
        Array.ForEach(needsOf, list => list?.Clear());
        Array.ForEach(open, candidate => isOpen[candidate] = true);
        needs.Clear();
        missed.Clear();
        foreach (int point in points)
            Add(point, visit);
    }

    public void Add(int point, Visit visit)
    {
        if (problem.Fallbacks[point] <= radius)
            return;
        Row row = rows.Near(point, Math.BitIncrement(radius), visit);
        int length = 0;
        while (length < row.Count && row.Lengths[length] <= radius)
            length++;
        var need = new Need { Candidates = row.Candidates[..length], Weight = 1 };
        foreach (int candidate in need.Candidates)
        {
            (needsOf[candidate] ??= []).Add(needs.Count);
            if (isOpen[candidate])
                (need.Covers, need.Owners) = (need.Covers + 1, need.Owners ^ candidate);
        }

        if (need.Covers == 1)
            stakes[need.Owners]++;
        if (need.Covers == 0)
            Miss(needs.Count, need, 1);
        needs.Add(need);
        isHopeless |= length == 0 || count == 0;
        visit.Spend(50 + (8 * length));
    }

    /// <summary>Null if so many swaps find no cover.</summary>
    public int[]? Run(int patience, Visit visit)
    {
        for (; missed.Count > 0 && patience > 0 && !isHopeless; patience--)
        {
            (int added, int slot, long effort) = BestSwap(needs[missed[random.Next(missed.Count)]]);
            swaps++;
            if (added >= 0)
            {
                effort += Open(added) + Close(open[slot]);
                (tabuUntil[added], tabuUntil[open[slot]], open[slot]) = (swaps + (count > 1 ? 1 : 0), swaps + 1 + random.Next(2), added);
            }

            Span<Need> all = CollectionsMarshal.AsSpan(needs);
            foreach (int at in missed)
            {
                all[at].Weight++;
                effort += Credit(all[at], 1);
            }

            visit.Spend(100 + (2 * effort));
        }

        return missed.Count == 0 ? [.. open.Order()] : null;
    }

    private (int Added, int Slot, long Effort) BestSwap(Need wanted)
    {
        Span<Need> all = CollectionsMarshal.AsSpan(needs);
        (int added, int slot, long best, int ties, long effort) = (-1, 0, long.MinValue, 0, 0);

        // Of very many candidates an even sample is tried. They are in the order of their trips, so it has near and far ones.
        int stride = 1 + (wanted.Candidates.Length / MostTried);
        for (int tried = wanted.Candidates.Length - 1 - random.Next(stride); tried >= 0; tried -= stride)
        {
            int candidate = wanted.Candidates[tried];
            if (tabuUntil[candidate] > swaps || stakes[candidate] < best)
                continue;
            Span<int> shared = CollectionsMarshal.AsSpan(needsOf[candidate]);
            foreach (int at in shared)
                stakes[all[at].Covers == 1 ? all[at].Owners : candidate] -= all[at].Covers == 1 ? all[at].Weight : 0;
            for (int place = 0; place < open.Length; place++)
            {
                long gain = stakes[candidate] - stakes[open[place]];
                if (gain < best || tabuUntil[open[place]] > swaps)
                    continue;
                ties = gain > best ? 1 : ties + 1;
                if (ties == 1 || random.Next(ties) == 0)
                    (added, slot, best) = (candidate, place, gain);
            }

            foreach (int at in shared)
                stakes[all[at].Covers == 1 ? all[at].Owners : candidate] += all[at].Covers == 1 ? all[at].Weight : 0;
            effort += (2 * shared.Length) + open.Length;
        }

        return (added, slot, effort);
    }

    private long Open(int candidate)
    {
        (long effort, long own) = (0, stakes[candidate]);
        isOpen[candidate] = true;
        foreach (int at in CollectionsMarshal.AsSpan(needsOf[candidate]))
        {
            ref Need need = ref CollectionsMarshal.AsSpan(needs)[at];
            if (need.Covers == 1)
                stakes[need.Owners] -= need.Weight;
            if (need.Covers == 0)
            {
                effort += Credit(need, -need.Weight);
                missed.Remove(at);
            }

            (need.Covers, need.Owners) = (need.Covers + 1, need.Owners ^ candidate);
        }

        stakes[candidate] = own;
        return effort;
    }

    private long Close(int candidate)
    {
        long effort = 0;
        (stakes[candidate], isOpen[candidate]) = (0, false);
        foreach (int at in CollectionsMarshal.AsSpan(needsOf[candidate]))
        {
            ref Need need = ref CollectionsMarshal.AsSpan(needs)[at];
            (need.Covers, need.Owners) = (need.Covers - 1, need.Owners ^ candidate);
            if (need.Covers == 1)
                stakes[need.Owners] += need.Weight;
            if (need.Covers == 0)
                effort += Miss(at, need, need.Weight);
        }

        return effort;
    }

    private int Miss(int at, Need need, long weight)
    {
        missed.Add(at);
        return Credit(need, weight);
    }

    private int Credit(Need need, long weight)
    {
        foreach (int candidate in need.Candidates)
            stakes[candidate] += weight;
        return need.Candidates.Length;
    }

    private struct Need
    {
        public int[] Candidates;
        public long Weight;
        public int Covers;

        /// <summary>The exclusive or of the open candidates that cover it, which names the only one.</summary>
        public int Owners;
    }
}

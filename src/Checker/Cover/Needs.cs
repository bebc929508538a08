namespace Siting.Checker.Cover;

/// <summary>A set of facilities of which one should be open. Its weight is missed if it is not met, or if its gate is not.</summary>
/// <param name="Name">Only tells it from others, and proves nothing.</param>
/// <param name="Gate">An earlier need, which has no gate itself.</param>
/// <param name="IsHard">Every plan of the goal meets it.</param>
internal sealed record Need(int Name, int[] Facilities, Int128 Weight, int Gate = Need.NoGate, bool IsHard = false)
{
    public const int NoGate = -1;
}

/// <param name="Lost">The weight that every plan of the goal misses, besides these.</param>
internal sealed record Needs(Need[] Rows, Int128 Lost)
{
    private const int Met = Need.NoGate,
        Missed = -2;

    private static readonly EqualityComparer<Need> Alike = EqualityComparer<Need>.Create(
        (one, other) => one!.Gate == other!.Gate && one.Facilities.AsSpan().SequenceEqual(other.Facilities),
        need => need.Facilities.Aggregate(need.Gate, HashCode.Combine)
    );

    public Int128 MissedBy(HashSet<int> plan)
    {
        bool IsMet(int row) => row == Need.NoGate || Rows[row].Facilities.Any(plan.Contains);
        return Rows.Where((need, row) => !IsMet(row) || !IsMet(need.Gate)).Aggregate(Lost, (sum, need) => sum + need.Weight);
    }

    /// <summary>The same problem on the free facilities alone: each plan misses the same weight. Null if a hard need cannot be met.</summary>
    /// <param name="hard">Further rows that are.</param>
    public Needs? Reduced(State[] states, int[] hard)
    {
        (List<Need> kept, Dictionary<Need, int> places, int[] became, Int128 lost) = ([], new(Alike), new int[Rows.Length], Lost);

        // Needs with the same facilities and the same gate are met and missed together.
        int Add(Need need)
        {
            if (places.TryAdd(need, kept.Count))
                kept.Add(need with { Weight = 0 });
            int at = places[need];
            kept[at] = kept[at] with { Weight = kept[at].Weight + need.Weight, IsHard = kept[at].IsHard || need.IsHard };
            return at;
        }

        foreach ((int row, Need need) in Rows.Index())
        {
            int[] free = Array.FindAll(need.Facilities, facility => states[facility] == State.Free);
            (bool isMet, int gate) = (
                Array.Exists(need.Facilities, facility => states[facility] == State.In),
                need.Gate < 0 ? Met : became[need.Gate]
            );

            // A hard need stays as a rule without weight. For the score it is met.
            if (!isMet && (need.IsHard || hard.Contains(row)))
            {
                if (free is [])
                    return null;
                Add(new Need(need.Name, free, 0, IsHard: true));
                isMet = true;
            }

            // Where one of a need and its gate holds the other, meeting the smaller meets both.
            isMet |= gate >= 0 && IsWithin(kept[gate].Facilities, free);
            gate = gate >= 0 && !isMet && IsWithin(free, kept[gate].Facilities) ? Met : gate;
            if (gate == Missed || (!isMet && free is []))
                (became[row], lost) = (Missed, lost + need.Weight);
            else if (!isMet)
                became[row] = Add(new Need(need.Name, free, need.Weight, gate));
            else if (gate >= 0)
                Add(kept[gate] with { Weight = need.Weight });
            else
                became[row] = Met;
        }

        // A need with no weight, and none behind it, decides nothing unless it is hard.
        HashSet<int> gates = [.. kept.Where(need => need.Weight > 0 || need.IsHard).Select(need => need.Gate)];
        int[] rows = [.. Enumerable.Range(0, kept.Count).Where(row => kept[row].Weight > 0 || kept[row].IsHard || gates.Contains(row))];
        return new(
            [.. rows.Select(row => kept[row] with { Gate = kept[row].Gate < 0 ? Need.NoGate : Array.BinarySearch(rows, kept[row].Gate) })],
            lost
        );
    }

    /// <summary>Of two rising lists.</summary>
    public static bool IsWithin(ReadOnlySpan<int> part, ReadOnlySpan<int> whole)
    {
        for (int at = 0; at < whole.Length && !part.IsEmpty && whole[at] <= part[0]; at++)
            part = whole[at] == part[0] ? part[1..] : part;
        return part.IsEmpty;
    }
}

namespace Siting.SearchCore.Models.Cover;

/// <summary>Where a facility might move. It prefers the core columns.</summary>
internal sealed class MoveSampler(CoverMatrix matrix, CoreColumns core)
{
    private const int MostNeighbours = 12;
    private const int MostNeedsCompared = 40;

    private readonly int[]?[] neighbours = new int[matrix.Facilities.Length][];
    private int coreSizeAtLastRefresh;

    /// <summary>Neighbours are picked among the core columns, and picked again once those have grown by a tenth.</summary>
    public void Refresh()
    {
        int coreSize = core.ByLevel.Sum(columns => columns.Length);
        if (coreSize <= 1.1 * coreSizeAtLastRefresh)
            return;
        coreSizeAtLastRefresh = coreSize;
        Array.Clear(neighbours);
    }

    /// <summary>Mostly a core column nearby, at times one anywhere, and otherwise any that shares a need.</summary>
    public int Draw(int from, ref FastRandom fastRandom, Action<long> spend)
    {
        int level = matrix.LevelOf(from),
            kind = fastRandom.Below(8);
        int[] preferred = core.ByLevel[level];

        // Of eight draws, two go far for a clinic. A hospital takes its clinics' use with it, so a far move seldom pays.
        if (kind < (level == 0 ? 2 : 1))
        {
            (int first, int count) = matrix.ColumnsOf(level).GetOffsetAndLength(neighbours.Length);
            return preferred.Length > 0 ? preferred[fastRandom.Below(preferred.Length)] : first + fastRandom.Below(count);
        }

        if (kind < 7 && preferred.Length > 0 && (neighbours[from] ??= MostAlike(from, spend)) is [_, ..] alike)
            return alike[fastRandom.Below(alike.Length)];
        if (matrix.NeedsOf[from] is not [_, ..] needs)
            return from;
        ReadOnlySpan<int> others = matrix.Meeting(needs[fastRandom.Below(needs.Length)], level);
        return others[fastRandom.Below(others.Length)];
    }

    private int[] MostAlike(int column, Action<long> spend)
    {
        int[] needs = matrix.NeedsOf[column];
        Dictionary<int, int> shared = [];
        for (int at = 0; at < needs.Length; at += 1 + (needs.Length / MostNeedsCompared))
        {
            ReadOnlySpan<int> others = matrix.Meeting(needs[at], matrix.LevelOf(column));
            spend(100 + (8 * others.Length));
            foreach (int other in others)
            {
                if (core.Has(other) && other != column)
                    shared[other] = shared.GetValueOrDefault(other) + 1;
            }
        }

        return
        [
            .. shared
                .OrderByDescending(other => other.Value / (double)(needs.Length + matrix.NeedsOf[other.Key].Length))
                .Take(MostNeighbours)
                .Select(other => other.Key),
        ];
    }
}

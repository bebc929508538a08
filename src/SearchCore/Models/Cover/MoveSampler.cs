namespace Siting.SearchCore.Models.Cover;

/// <summary>Where a facility might move. It favours the columns that relaxations have wanted, among which good plans mostly lie.</summary>
internal sealed class MoveSampler(CoverMatrix matrix)
{
    private const int MostNeighbours = 12;
    private const int MostNeedsCompared = 40;
    private const float LeastShare = 0.02f;

    private readonly bool[] isFavoured = new bool[matrix.Facilities.Length];
    private readonly List<int>[] favouredByLevel =
    [
        [],
        [],
    ];
    private readonly int[]?[] neighbours = new int[matrix.Facilities.Length][];
    private int favouredAtLastRefresh;

    public void Favour(Iterate iterate)
    {
        for (int at = 0; at < iterate.Shares.Length; at++)
        {
            int column = iterate.Shares[at] >= LeastShare ? matrix.ColumnOf(iterate.Matrix.Facilities[at]) : -1;
            if (column < 0 || isFavoured[column])
                continue;
            isFavoured[column] = true;
            favouredByLevel[matrix.LevelOf(column)].Add(column);
        }

        // Neighbours are picked among the favoured, and picked again once those have grown by a tenth.
        int favoured = favouredByLevel[0].Count + favouredByLevel[1].Count;
        if (favoured <= 1.1 * favouredAtLastRefresh)
            return;
        favouredAtLastRefresh = favoured;
        Array.Clear(neighbours);
    }

    /// <summary>Mostly a favoured column nearby, at times one anywhere, and otherwise any that shares a need.</summary>
    public int Draw(int from, ref FastRandom dice, Action<long> spend)
    {
        int level = matrix.LevelOf(from),
            kind = dice.Below(8);
        List<int> favoured = favouredByLevel[level];

        // Of eight draws, two go far for a clinic. A hospital takes its clinics' use with it, so a far move seldom pays.
        if (kind < (level == 0 ? 2 : 1))
        {
            (int first, int count) = matrix.ColumnsOf(level).GetOffsetAndLength(isFavoured.Length);
            return favoured.Count > 0 ? favoured[dice.Below(favoured.Count)] : first + dice.Below(count);
        }

        if (kind < 7 && favoured.Count > 0 && (neighbours[from] ??= MostAlike(from, spend)) is [_, ..] alike)
            return alike[dice.Below(alike.Length)];
        if (matrix.NeedsOf[from] is not [_, ..] needs)
            return from;
        ReadOnlySpan<int> others = Meeting(needs[dice.Below(needs.Length)], level);
        return others[dice.Below(others.Length)];
    }

    private ReadOnlySpan<int> Meeting(int row, int level)
    {
        int[] columns = matrix.Needs[row].Columns;
        int split = columns.AsSpan().BinarySearch(matrix.FirstOfLevel2);
        split = split < 0 ? ~split : split;
        return level == 0 ? columns.AsSpan(..split) : columns.AsSpan(split..);
    }

    private int[] MostAlike(int column, Action<long> spend)
    {
        int[] needs = matrix.NeedsOf[column];
        Dictionary<int, int> shared = [];
        for (int at = 0; at < needs.Length; at += 1 + (needs.Length / MostNeedsCompared))
        {
            ReadOnlySpan<int> others = Meeting(needs[at], matrix.LevelOf(column));
            spend(100 + (8 * others.Length));
            foreach (int other in others)
            {
                if (isFavoured[other] && other != column)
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

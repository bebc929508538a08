using System.Runtime.InteropServices;
using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Cover;

/// <summary>Makes the smallest matrix that it can for a branch. Every step keeps a best plan of the branch.</summary>
internal static class Presolve
{
    private const int MostRounds = 6;

    // What a need turns into, besides a row of the new matrix.
    private const int Met = -1,
        Missed = -2;

    /// <summary>Null if the branch holds no plan.</summary>
    public static CoverMatrix? Reduce(CoverMatrix matrix, CoverBranch branch, Action<long> spend)
    {
        CoverMatrix? reduced = Restrict(matrix, [.. matrix.Facilities.Select(branch.IsFree)], branch.Open, branch.Met, spend);
        for (int round = 0; round < MostRounds && reduced is not null; round++)
        {
            bool[] kept = Array.ConvertAll(Dominators(reduced, spend), rival => rival < 0);
            if (!kept.Contains(false))
                break;
            reduced = Restrict(reduced, kept, [], [], spend);
        }

        return reduced;
    }

    // Drops the decided columns, settles the needs that they decide, and merges needs that have become equal.
    private static CoverMatrix? Restrict(CoverMatrix matrix, bool[] isKept, int[] open, int[] hard, Action<long> spend)
    {
        int[] room = [.. matrix.Room];
        if (Open(matrix, open, room) is not { } isMet)
            return null;
        double left = matrix.Funds is { } before ? before.Left - open.Sum(facility => before.Costs[matrix.ColumnOf(facility)]) : 0;
        if (left < 0)
            return null;

        // A column that costs more than is left is in no plan.
        (int[] facilities, int[] columnOf) = Renumber(
            matrix,
            [.. isKept.Select((kept, column) => kept && !(matrix.Funds?.Costs[column] > left))],
            room
        );
        if (RestrictNeeds(matrix, columnOf, isMet, hard, spend) is not var (needs, lost, heirs))
            return null;
        Funds? funds = matrix.Funds is null ? null : new(left, [.. matrix.Funds.Costs.Where((_, column) => columnOf[column] >= 0)]);
        var restricted = new CoverMatrix(matrix.CandidateCount, facilities, needs, (lost, matrix.OrdinaryWeight), room, heirs)
        {
            Funds = funds,
        };

        // No plan has more columns than the cheapest that fit.
        for (int level = 0; funds is not null && level < room.Length; level++)
            room[level] = Math.Min(room[level], funds.MostOf(restricted.ColumnsOf(level)));
        return restricted;
    }

    // Also the weight that no plan covers, and the new row of each original need. Null if a hard need cannot be met.
    private static (Need[] Needs, double Lost, int[] Heirs)? RestrictNeeds(
        CoverMatrix matrix,
        int[] columnOf,
        bool[] isMet,
        int[] hard,
        Action<long> spend
    )
    {
        int[] rowOf = new int[matrix.Needs.Length],
            heirOf = new int[matrix.Needs.Length];
        List<int> buffer = [];
        var rows = new Rows();
        double lost = matrix.ObjectiveOffset;
        for (int row = 0; row < rowOf.Length; row++)
        {
            Need need = matrix.Needs[row];
            spend(100 + (4 * need.Columns.Length));
            buffer.Clear();
            foreach (int column in isMet[row] ? [] : need.Columns)
                if (columnOf[column] >= 0)
                    buffer.Add(columnOf[column]);
            int gate = need.Gate < 0 ? Met : rowOf[need.Gate],
                hardRow = -1;
            if (!isMet[row] && (need.IsHard || hard.Contains(need.Name)))
            {
                if (buffer.Count == 0)
                    return null;
                hardRow = rows.Add(new Need(need.Name, [.. buffer], 0, IsHard: true));
                isMet[row] = true;
            }

            // When one of a point's two needs contains the other, meeting the smaller meets both.
            if (gate >= 0 && IsSubset(rows[gate].Columns, CollectionsMarshal.AsSpan(buffer)))
                isMet[row] = true;
            else if (gate >= 0 && !isMet[row] && IsSubset(CollectionsMarshal.AsSpan(buffer), rows[gate].Columns))
                gate = Met;

            if (gate == Missed || (!isMet[row] && buffer.Count == 0))
                lost += need.Weight;
            else if (isMet[row] && gate >= 0)
                rows.Credit(gate, need.Weight);
            rowOf[row] =
                isMet[row] ? Met
                : buffer.Count == 0 || gate == Missed ? Missed
                : rows.Add(new Need(need.Name, [.. buffer], need.Weight, gate));
            heirOf[row] = Math.Max(hardRow, rowOf[row]);
        }

        (Need[] needs, int[] keptAs) = rows.WithAStake();
        int[] heirs = Array.ConvertAll(matrix.RowOfOriginal, row => row < 0 || heirOf[row] < 0 ? -1 : keptAs[heirOf[row]]);
        return (needs, lost, heirs);
    }

    // Takes the open columns off the room, and returns the needs that they meet. Null if there are too many.
    private static bool[]? Open(CoverMatrix matrix, int[] open, int[] room)
    {
        var isMet = new bool[matrix.Needs.Length];
        foreach (int column in open.Select(matrix.ColumnOf))
        {
            if (--room[matrix.LevelOf(column)] < 0)
                return null;
            foreach (int row in matrix.NeedsOf[column])
                isMet[row] = true;
        }

        return isMet;
    }

    private static (int[] Facilities, int[] ColumnOf) Renumber(CoverMatrix matrix, bool[] isKept, int[] room)
    {
        List<int> facilities = [];
        var columnOf = new int[isKept.Length];
        for (int column = 0; column < isKept.Length; column++)
        {
            columnOf[column] = isKept[column] && room[matrix.LevelOf(column)] > 0 ? facilities.Count : -1;
            if (columnOf[column] >= 0)
                facilities.Add(matrix.Facilities[column]);
        }

        return ([.. facilities], columnOf);
    }

    // A column is dominated by another of its level that meets all its needs and costs no more: a plan does no worse with that one, or
    // with neither if it has it already. Only a column that is still kept can dominate, so of equal columns one stays.
    // They are taken from the last, and each gets its rival, or itself if it meets no need, or -1 if it is kept.
    public static int[] Dominators(CoverMatrix matrix, Action<long> spend)
    {
        int[][] needsOf = matrix.NeedsOf;
        int[] beatenBy = [.. needsOf.Select((needs, column) => needs.Length > 0 ? -1 : column)];
        for (int column = needsOf.Length - 1; column >= 0; column--)
        {
            if (beatenBy[column] >= 0)
                continue;
            int[] needs = needsOf[column],
                rivals = matrix.Needs[needs[0]].Columns;
            foreach (int row in needs)
                if (matrix.Needs[row].Columns.Length < rivals.Length)
                    rivals = matrix.Needs[row].Columns;
            spend((20L * rivals.Length) + (2 * needs.Length));
            foreach (int rival in rivals)
            {
                if (
                    rival == column
                    || beatenBy[rival] >= 0
                    || matrix.LevelOf(rival) != matrix.LevelOf(column)
                    || matrix.Funds?.Costs[rival] > matrix.Funds?.Costs[column]
                    || !IsSubset(needs, needsOf[rival])
                )
                    continue;
                beatenBy[column] = rival;
                break;
            }
        }

        return beatenBy;
    }

    private static bool IsSubset(ReadOnlySpan<int> part, ReadOnlySpan<int> whole)
    {
        for (int i = 0, j = 0; i < part.Length; i++, j++)
        {
            while (j < whole.Length && whole[j] < part[i])
                j++;
            if (whole.Length - j < part.Length - i || whole[j] != part[i])
                return false;
        }

        return true;
    }

    private sealed class Rows : IEqualityComparer<Need>
    {
        private readonly List<Need> needs = [];
        private Dictionary<Need, int>? index;

        public Need this[int row] => needs[row];

        public int Add(Need need)
        {
            index ??= new Dictionary<Need, int>(this);
            if (index.TryGetValue(need, out int row))
                needs[row] = needs[row] with { Weight = needs[row].Weight + need.Weight, IsHard = needs[row].IsHard || need.IsHard };
            else
                index[need] = row = needs.Count;
            if (row == needs.Count)
                needs.Add(need);
            return row;
        }

        /// <summary>Adds weight that only a gate still stands in the way of.</summary>
        public void Credit(int gate, double weight) => needs[gate] = needs[gate] with { Weight = needs[gate].Weight + weight };

        public (Need[] Kept, int[] KeptAs) WithAStake()
        {
            bool[] matters = [.. needs.Select(need => need.Weight > 0 || need.IsHard)];
            foreach (Need need in needs)
                if (need.Gate >= 0 && need.Weight > 0)
                    matters[need.Gate] = true;
            List<Need> kept = [];
            var rowOf = new int[needs.Count];
            for (int row = 0; row < needs.Count; row++)
            {
                rowOf[row] = matters[row] ? kept.Count : -1;
                if (matters[row])
                    kept.Add(needs[row].Gate < 0 ? needs[row] : needs[row] with { Gate = rowOf[needs[row].Gate] });
            }

            return ([.. kept], rowOf);
        }

        public bool Equals(Need x, Need y) => x.Gate == y.Gate && x.Columns.AsSpan().SequenceEqual(y.Columns);

        public int GetHashCode(Need need) => need.Gate ^ ArrayEquality<int>.Comparer.GetHashCode(need.Columns);
    }
}

using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Cover;

/// <summary>Fills up a plan, one best column at a time.</summary>
internal static class Greedy
{
    /// <summary>Takes some columns while there is room, and then those of the others with the most unmet weight for their cost, level 2 first.</summary>
    public static int[] Complete(NeedBits bits, IEnumerable<int> columns, IEnumerable<int> others, Action<long> spend)
    {
        CoverMatrix matrix = bits.Matrix;
        int[] room = [.. matrix.Room];
        double left = matrix.Funds?.Left ?? 0;
        double Cost(int column) => matrix.Funds?.Costs[column] ?? 0;
        bool Takes(int column)
        {
            if (room[matrix.LevelOf(column)] <= 0 || Cost(column) > left)
                return false;
            room[matrix.LevelOf(column)]--;
            left -= Cost(column);
            return true;
        }

        List<int> open = [.. columns.Where(Takes)];
        if (room.Max() <= 0)
            return [.. open];
        var coverage = new CoverageBits(bits);
        spend(2L * bits.Weights.Length);
        open.ForEach(coverage.Open);
        for (int level = 1; level >= 0; level--)
        {
            if (room[level] <= 0)
                continue;

            // Gains only fall as columns open, so one that still leads after its refresh is the best.
            var queue = new PriorityQueue<int, double>(
                others.Where(column => matrix.LevelOf(column) == level).Except(open).Select(column => (column, double.MinValue))
            );
            while (room[level] > 0 && queue.TryDequeue(out int column, out _))
            {
                spend(100 + matrix.NeedsOf[column].Length);
                double gain = level == 0 ? coverage.Gain(column) : coverage.Reach(column);
                if (
                    matrix.Funds is not null
                    && (gain <= 0 || Cost(column) > (level == 1 && room[0] > 0 ? left - (matrix.Funds.Left / 2) : left))
                )
                    continue;
                gain /= matrix.Funds is null ? 1 : Cost(column) + (1e-9 * matrix.Funds.Left) + 1e-100;
                if (queue.TryPeek(out _, out double next) && gain < Rounding.ClearlyBelow(-next))
                {
                    queue.Enqueue(column, -gain);
                    continue;
                }

                Takes(column);
                open.Add(column);
                coverage.Open(column);
            }
        }

        return [.. open];
    }
}

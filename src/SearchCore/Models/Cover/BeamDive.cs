using System.Runtime.Intrinsics;
using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Cover;

/// <summary>
/// Rounds a relaxation into plans. Each lane opens a column that it has a good share of, and lets the other shares
/// settle. After each step the better half of the lanes replaces the worse.
/// </summary>
internal static class BeamDive
{
    private const int StepsToSettle = 30;
    private const float NearlyOpen = 0.9f;
    private const double Greed = 0.3;
    private const double KeptShare = 0.4;

    /// <summary>Returns the shares of the two best lanes.</summary>
    public static float[][] Run(BatchedPdhg lanes, CoverMatrix matrix, Iterate start, Domain domain, int[] best, Random random, Visit visit)
    {
        lanes.Load(start, domain);
        if (random.Next(2) == 0)
            KeepSome(lanes, matrix, domain, best, random, visit);
        for (int step = 0; step < matrix.Room.Sum(); step++)
        {
            bool hasOpened = false;
            for (int lane = 0; lane < BatchedPdhg.Count; lane++)
                hasOpened |= OpenOne(lanes, lane, matrix, random);
            if (!hasOpened)
                break;
            lanes.RunPeriod(StepsToSettle, visit.Spend);
            Vector256<float> losses = lanes.Losses().Guess;
            int[] order = [.. Enumerable.Range(0, BatchedPdhg.Count).OrderBy(lane => losses[lane]).Take(BatchedPdhg.Count / 2)];
            lanes.Rearrange(Vector256.Create([.. order, .. order]));
            if (matrix.ObjectiveOffset + losses[order[0]] > visit.ClosingBound + (visit.ClosingBound - visit.Bound))
                break;
        }

        return [lanes.Read(0).Shares, lanes.Read(1).Shares];
    }

    // Each lane starts from another part of the best plan, which gives the dive a neighbourhood of that plan.
    private static void KeepSome(BatchedPdhg lanes, CoverMatrix matrix, Domain domain, int[] best, Random random, Visit visit)
    {
        int[] columns = [.. best.Select(matrix.ColumnOf).Where(column => column >= 0 && domain.Columns[column] == ColumnState.Free)];
        double keep = KeptShare * (0.5 + random.NextDouble());
        for (int lane = 0; lane < BatchedPdhg.Count; lane++)
        {
            int[] room = [.. matrix.Room];
            for (int column = 0; column < domain.Columns.Length; column++)
                room[matrix.LevelOf(column)] -= domain.Columns[column] == ColumnState.Open ? 1 : 0;
            foreach (int column in columns)
            {
                if (random.NextDouble() < keep && room[matrix.LevelOf(column)]-- > 0)
                    lanes.Decide(lane, new Split(false, column, 0), true);
            }
        }

        lanes.RunPeriod(2 * StepsToSettle, visit.Spend);
    }

    // Level 2 goes first, since level 1 fits itself around it.
    private static bool OpenOne(BatchedPdhg lanes, int lane, CoverMatrix matrix, Random random)
    {
        (int Column, double Claim) best = (-1, 0);
        for (int column = 0; column < matrix.Facilities.Length; column++)
        {
            float share = lanes.Share(column, lane);
            if (share is < 0.1f or > 0.99f)
                continue;
            if (share > NearlyOpen)
                lanes.Decide(lane, new Split(false, column, share), true);
            else if (share * (1 + matrix.LevelOf(column)) * (Greed + random.NextDouble()) is var claim && claim > best.Claim)
                best = (column, claim);
        }

        if (best.Column >= 0)
            lanes.Decide(lane, new Split(false, best.Column, 0), true);
        return best.Column >= 0;
    }
}

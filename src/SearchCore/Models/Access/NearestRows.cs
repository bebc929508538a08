using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Access;

/// <summary>Trips of one point. Those shorter than the reach that was asked for come first, and all others after them.</summary>
/// <param name="Reach">It holds every trip that is shorter.</param>
internal sealed record Row(int[] Candidates, double[] Lengths, int Count, double Reach);

/// <summary>
/// Each point's nearest among some candidates, widened as they are asked for, so that a large problem never has its whole
/// matrix. Threads may share it, each through a reader of its own.
/// </summary>
internal sealed class NearestRows(Trips trips, CandidateSet among)
{
    private const int MostEntries = 24_000_000,
        LeastEntries = 24;
    private readonly Row?[] rows = new Row?[trips.Points];
    private readonly int longest = trips is TripTable ? int.MaxValue : Math.Max(4 * LeastEntries, MostEntries / Math.Max(1, trips.Points));
    private readonly Trips trips = trips;

    public CandidateSet Among => among;

    internal sealed class Reader(NearestRows shared)
    {
        private readonly int[] found = new int[shared.Among.Members.Length + 1];
        private readonly double[] lengths = new double[shared.Among.Members.Length + 1];

        public CandidateSet Among => shared.Among;

        /// <summary>A row that is too long to keep is good only until the next call.</summary>
        public Row Near(int point, double reach, Visit visit) =>
            shared.rows[point] is { } row && row.Reach >= reach ? row : Widen(point, reach, visit);

        private Row Widen(int point, double reach, Visit visit)
        {
            int all = shared.trips.List(point, Among, found, lengths);
            visit.Spend(4L * Math.Max(all, Among.Members.Length));
            if (shared.trips is TripTable)
                return shared.rows[point] = new Row(found[..all], lengths[..all], all, double.PositiveInfinity);
            int needed = Gather(0, all, reach);
            if (needed > shared.longest)
                return new Row(found, lengths, needed, reach);

            // Some room to spare saves most later calls.
            int count = needed;
            for (double wider = reach; count < Math.Min(all, Math.Min(shared.longest, (1.5 * needed) + LeastEntries)); reach = wider)
            {
                wider = Math.BitIncrement(1.25 * Shortest(count, all));
                count = Gather(count, all, wider);
            }

            Array.Sort(lengths, found, 0, count);
            visit.Spend(60L * count);
            (count, reach) =
                count > shared.longest
                    ? (shared.longest, lengths[shared.longest])
                    : (count, count == all ? double.PositiveInfinity : reach);
            return shared.rows[point] = new Row(found[..count], lengths[..count], count, reach);
        }

        private double Shortest(int from, int to)
        {
            double least = double.PositiveInfinity;
            foreach (double length in lengths.AsSpan(from, to - from))
                least = double.MinNative(least, length);
            return least;
        }

        // Moves the trips below a reach to the front, after those that are there, and returns where they end.
        private int Gather(int front, int all, double reach)
        {
            for (int at = front; at < all; at++)
            {
                if (lengths[at] >= reach)
                    continue;
                (lengths[front], lengths[at], found[front], found[at]) = (lengths[at], lengths[front], found[at], found[front]);
                front++;
            }

            return front;
        }
    }
}

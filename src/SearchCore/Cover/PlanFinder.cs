using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Cover;

/// <summary>Finds good plans without proof, by simulated annealing that moves one facility at a time.</summary>
internal sealed class PlanFinder(CoverSearch search)
{
    private const int Stages = 30;
    private const int FirstEffortPerEntry = 100;

    // Temperatures, as shares of what one facility covers.
    private const double Heat = 0.04;
    private const double Cold = 0.01;

    // Efforts: of the heuristic against the search, of annealing against its dive, and given back after a success.
    private const double LeastShare = 0.15,
        MostShare = 0.6,
        ShareForAGap = 30;
    private const double Polish = 0.5;
    private const double Reward = 0.8;

    private readonly CoverMatrix matrix = search.Matrix;
    private readonly Random random = new(1);
    private double credit;

    /// <summary>The effort spent on improving.</summary>
    public long Spent { get; private set; }

    public bool HasCredit => Spent <= credit;

    public void FindFirst(Visit visit)
    {
        int[] start = Complete([], visit);
        Offer(start, visit);
        Anneal(start, FirstEffortPerEntry * matrix.Size, Heat, visit);
    }

    /// <summary>Lets the heuristic have its share of the effort that the search has spent: more while a proof is far off.</summary>
    public void Earn(long searchEffort, double gap) => credit += Math.Clamp(ShareForAGap * gap, LeastShare, MostShare) * searchEffort;

    /// <summary>Anneals from the facilities that a relaxation wants most.</summary>
    public void Improve(Func<Random, IEnumerable<int>[]> round, Visit visit)
    {
        long before = visit.Effort;
        double cutoff = visit.Incumbent.Cutoff;
        IEnumerable<int>[] starts = round(random);
        long effortEach = (long)(Polish * (visit.Effort - before) / starts.Length);
        foreach (IEnumerable<int> start in starts)
            Anneal(Complete(start, visit), effortEach, Cold, visit);

        // Success earns another go.
        Spent += visit.Effort - before;
        if (visit.Incumbent.Cutoff < cutoff)
            credit += (visit.Effort - before) * Reward;
    }

    // Takes the given facilities while there is room, and then the columns with the most unmet weight, level 2 first.
    private int[] Complete(IEnumerable<int> facilities, Visit visit)
    {
        int[] room = [.. matrix.Room];
        List<int> open = [.. facilities.Select(matrix.ColumnOf).Where(column => column >= 0 && room[matrix.LevelOf(column)]-- > 0)];
        var coverage = new Coverage(matrix);
        open.ForEach(coverage.Open);
        for (int level = 1; level >= 0; level--)
        {
            if (room[level] <= 0)
                continue;

            // Gains only fall as columns open, so one that still leads after its refresh is the best.
            var queue = new PriorityQueue<int, double>(
                Enumerable
                    .Range(0, matrix.Facilities.Length)
                    .Where(column => matrix.LevelOf(column) == level)
                    .Except(open)
                    .Select(column => (column, double.MinValue))
            );
            while (room[level] > 0 && queue.TryDequeue(out int column, out _))
            {
                visit.Spend(50 + (8 * matrix.NeedsOf[column].Length));
                double gain =
                    level == 0 ? coverage.Gain(column) : matrix.NeedsOf[column].Sum(need => coverage.IsMet(need) ? 0 : matrix.Stakes[need]);
                if (queue.TryPeek(out _, out double next) && -gain > next + (1e-9 * gain))
                {
                    queue.Enqueue(column, -gain);
                    continue;
                }

                open.Add(column);
                coverage.Open(column);
                room[level]--;
            }
        }

        return [.. open];
    }

    private void Anneal(int[] open, long effort, double heat, Visit visit)
    {
        var coverage = new Coverage(matrix);
        var isOpen = new bool[matrix.Facilities.Length];
        foreach (int column in open)
        {
            coverage.Open(column);
            isOpen[column] = true;
        }

        int[] best = [.. open];
        double bestCovered = coverage.Covered,
            temperature = heat * (bestCovered - matrix.Covered) / Math.Max(1, open.Length);
        for (int stage = 0; stage < Stages && open.Length > 0; stage++, temperature *= 0.9)
        {
            for (long until = visit.Effort + (effort / Stages); visit.Effort < until;)
            {
                int slot = random.Next(open.Length),
                    from = open[slot],
                    to = Destination(from, coverage);
                visit.Spend(60 + (4 * (matrix.NeedsOf[from].Length + matrix.NeedsOf[to].Length)));
                if (isOpen[to] || matrix.LevelOf(to) != matrix.LevelOf(from))
                    continue;
                double least = coverage.Covered + (temperature * Math.Log(1 - random.NextDouble()));
                coverage.Open(to);
                coverage.Close(from);
                if (coverage.Covered < least)
                {
                    coverage.Open(from);
                    coverage.Close(to);
                    continue;
                }

                (open[slot], isOpen[from], isOpen[to]) = (to, false, true);
                if (coverage.Covered <= bestCovered)
                    continue;
                bestCovered = coverage.Covered;
                open.CopyTo(best, 0);
            }
        }

        if (-bestCovered < visit.Incumbent.Cutoff)
            Offer(best, visit);
    }

    // Mostly a column nearby, which shares a need with the one that moves; otherwise one that meets an unmet need.
    private int Destination(int from, Coverage coverage)
    {
        int need = matrix.NeedsOf[from][random.Next(matrix.NeedsOf[from].Length)];
        if (random.Next(4) == 0)
        {
            for (int tries = 0; tries < 8 && coverage.IsMet(need); tries++)
                need = random.Next(matrix.Needs.Length);
        }

        int[] columns = matrix.Needs[need].Columns;
        int split = Array.BinarySearch(columns, matrix.FirstOfLevel2);
        if (split < 0)
            split = ~split;
        (int first, int end) = matrix.LevelOf(from) == 0 ? (0, split) : (split, columns.Length);
        return first < end ? columns[random.Next(first, end)] : from;
    }

    private void Offer(int[] columns, Visit visit) => search.Offer(columns.Select(column => matrix.Facilities[column]), visit);
}

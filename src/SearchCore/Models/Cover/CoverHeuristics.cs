using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Cover;

/// <summary>Finds good plans without proof. It rounds relaxations, crosses the plans that it has, and anneals each result.</summary>
internal sealed class CoverHeuristics
{
    // Efforts: of the heuristic against the search, of breeding against a dive, and given back after a success.
    private const double LeastShare = 0.15,
        MostShare = 0.6,
        ShareForAGap = 30;
    private const int Breeding = 3;
    private const double Reward = 0.8;

    // The first is hot enough to forget where it starts. The second mends a plan and keeps its layout.
    private static readonly Cooling Fresh = new(Hot: 0.1, Cold: 0.015, Sweeps: 200),
        Polish = new(Hot: 0.02, Cold: 0.005, Sweeps: 30);

    private readonly CoverSearch search;
    private readonly CoverMatrix matrix;
    private readonly MoveSampler moves;
    private readonly Annealer annealer;
    private readonly PlanPool pool;
    private readonly Random random = new(1);
    private double credit;

    public CoverHeuristics(CoverSearch search)
    {
        (this.search, matrix) = (search, search.Matrix);
        (moves, pool) = (new MoveSampler(matrix), new PlanPool(matrix));
        annealer = new Annealer(search.Bits, moves);
    }

    /// <summary>The effort spent on improving.</summary>
    public long Spent { get; private set; }

    public bool HasCredit => Spent <= credit;

    public void FindFirst(Visit visit)
    {
        int[] start = Complete(
            search.Start is { } larger ? MostUsefulFirst([.. ColumnsOf(search.FacilitiesIn(larger))], visit) : [],
            visit
        );
        Offer(start, visit);
        if (!visit.IsClosed)
            Anneal(start, search.Start is null ? Fresh : Polish, visit);
    }

    /// <summary>Lets the heuristic have its share of the effort that the search has spent: more while a proof is far off.</summary>
    public void Earn(long searchEffort, double gap) => credit += Math.Clamp(ShareForAGap * gap, LeastShare, MostShare) * searchEffort;

    /// <summary>Makes a plan of what a branch's relaxation wants most. It costs little beside the relaxation.</summary>
    public void Round(Frame frame, Iterate iterate, Visit visit)
    {
        moves.Favour(iterate);
        Anneal(ColumnsOf(frame.MostWantedFirst(iterate.Shares)), Polish, visit);
    }

    /// <summary>Rounds a relaxation with more care, by a dive, and then breeds for a few times as long.</summary>
    public void Improve(Func<Random, IEnumerable<int>[]> dive, Visit visit)
    {
        long before = visit.Effort;
        double cutoff = visit.Incumbent.Cutoff;
        IEnumerable<int>[] starts = dive(random);
        long until = visit.Effort + (Breeding * (visit.Effort - before));
        foreach (IEnumerable<int> start in starts)
            Anneal(ColumnsOf(start), Polish, visit);

        // This way the best plan of any thread or node enters the pool.
        int[] best = visit.Incumbent.Best is { } solution ? [.. ColumnsOf(search.FacilitiesOf(solution))] : [];
        Anneal(best, Polish, visit);
        while (visit.Effort < until && !visit.IsClosed)
        {
            if (pool.WantsFreshPlan(random))
                Anneal(best, Fresh, visit);
            else
                Anneal(pool.Cross(random, visit.Spend), Polish, visit);
        }

        // Success earns another go.
        Spent += visit.Effort - before;
        if (visit.Incumbent.Cutoff < cutoff)
            credit += (visit.Effort - before) * Reward;
    }

    private IEnumerable<int> ColumnsOf(IEnumerable<int> facilities) => facilities.Select(matrix.ColumnOf).Where(column => column >= 0);

    private IEnumerable<int> MostUsefulFirst(int[] columns, Visit visit)
    {
        visit.Spend(2L * columns.Length * matrix.Needs.Length);
        return columns.OrderByDescending(column => matrix.ScoreOf([.. columns.Except([column])]));
    }

    // Takes the given columns while there is room, and then the columns with the most unmet weight for their cost, level 2 first.
    private int[] Complete(IEnumerable<int> columns, Visit visit)
    {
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

    private void Anneal(IEnumerable<int> columns, Cooling cooling, Visit visit)
    {
        Draft plan = annealer.Run(Complete(columns, visit), cooling, random, visit.Spend);

        // Cheaper places may have left money for more.
        if (matrix.Funds is not null && Complete(plan.Columns, visit) is var fuller && fuller.Length > plan.Columns.Length)
            plan = annealer.Run(fuller, Polish, random, visit.Spend);
        pool.Add(plan, visit.Spend);
        if (matrix.ScoreOf(plan.Columns) < visit.Incumbent.Cutoff)
            Offer(plan.Columns, visit);
    }

    private void Offer(int[] columns, Visit visit) => search.Offer(columns.Select(column => matrix.Facilities[column]), visit);
}

using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Cover;

/// <summary>Makes plans by annealing, keeps the good ones in a pool, and crosses those. It offers each plan that is an improvement.</summary>
internal sealed class MemeticSearch(CoverSearch search, Random random)
{
    /// <summary>Hot enough to forget where it starts.</summary>
    public static readonly Cooling Fresh = new(Hot: 0.1, Cold: 0.015, Sweeps: 200);

    /// <summary>Mends a plan and keeps its layout.</summary>
    public static readonly Cooling Polish = new(Hot: 0.02, Cold: 0.005, Sweeps: 30);

    private readonly CoverMatrix matrix = search.Matrix;
    private readonly PlanPool pool = new(search.Matrix, search.Districts);

    public Annealer Annealer { get; } = new(search.Bits, new MoveSampler(search.Matrix, search.CoreColumns));

    public IEnumerable<int> ColumnsOf(IEnumerable<int> facilities) => facilities.Select(matrix.ColumnOf).Where(column => column >= 0);

    public int[] Complete(IEnumerable<int> columns, Visit visit) =>
        Greedy.Complete(search.Bits, columns, Enumerable.Range(0, matrix.Facilities.Length), visit.Spend);

    public HeuristicPlan Anneal(IEnumerable<int> columns, Cooling cooling, Visit visit)
    {
        HeuristicPlan plan = Annealer.Run(Complete(columns, visit), cooling, random, visit.Spend);

        // Cheaper places may have left money for more.
        if (matrix.Funds is not null && Complete(plan.Columns, visit) is var fuller && fuller.Length > plan.Columns.Length)
            plan = Annealer.Run(fuller, Polish, random, visit.Spend);
        Keep(plan, visit);
        return plan;
    }

    /// <summary>A cross of two plans, or at times a fresh one.</summary>
    public HeuristicPlan Breed(int[] any, Visit visit) =>
        pool.WantsFreshPlan(random) ? Anneal(any, Fresh, visit) : Anneal(pool.Cross(random, visit.Spend), Polish, visit);

    public void Keep(HeuristicPlan plan, Visit visit)
    {
        pool.Add(plan, visit.Spend);
        if (matrix.ScoreOf(plan.Columns) < visit.Incumbent.Cutoff)
            Offer(plan.Columns, visit);
    }

    public void Offer(int[] columns, Visit visit) => search.Offer(columns.Select(column => matrix.Facilities[column]), visit);
}

namespace Siting.SearchCore.Models.Cover;

/// <summary>Good plans that differ. Two are often good in different districts, so a cross of them may beat both.</summary>
internal sealed class PlanPool(CoverMatrix matrix, Districts districts)
{
    private const int Capacity = 30,
        Centres = 48;

    // Of two plans that share this much, only the better stays. Else the pool would soon hold one plan's variants.
    private const double MostInCommon = 0.85;

    private readonly List<HeuristicPlan> plans = [];

    private readonly RandomDistricts around = new(districts, matrix.Needs.Length, Centres);

    /// <summary>Often while the pool is filling, and rarely afterwards. Otherwise it has two plans to cross.</summary>
    public bool WantsFreshPlan(Random random) => plans.Count < 2 || random.NextDouble() < (plans.Count < 0.4 * Capacity ? 0.5 : 0.03);

    public void Add(HeuristicPlan plan, Action<long> spend)
    {
        spend(10L * plans.Count * plan.Columns.Length);
        List<HeuristicPlan> twins = plans.FindAll(other => InCommon(plan.Columns, other.Columns) >= MostInCommon * plan.Columns.Length);
        if (twins.Exists(twin => twin.Covered >= plan.Covered))
            return;
        plans.RemoveAll(twins.Contains);
        plans.Add(plan);
        if (plans.Count > Capacity)
            plans.Remove(plans.MinBy(other => other.Covered)!);
    }

    /// <summary>One plan's columns in a random district, and then another's, the farthest first. They are more than there is room for.</summary>
    public IEnumerable<int> Cross(Random random, Action<long> spend)
    {
        int inner = random.Next(plans.Count),
            outer = (inner + 1 + random.Next(plans.Count - 1)) % plans.Count;
        double[] distances = around.Draw(random, spend);
        double Distance(int column) => distances[column];
        double edge = 0.15 + (0.5 * random.NextDouble());
        return [.. plans[inner].Columns.Where(column => Distance(column) < edge).Union(plans[outer].Columns.OrderByDescending(Distance))];
    }

    private static int InCommon(int[] one, int[] other)
    {
        int common = 0;
        for (int i = 0, j = 0; i < one.Length && j < other.Length;)
        {
            int order = one[i].CompareTo(other[j]);
            (common, i, j) = (order == 0 ? common + 1 : common, order <= 0 ? i + 1 : i, order >= 0 ? j + 1 : j);
        }

        return common;
    }
}

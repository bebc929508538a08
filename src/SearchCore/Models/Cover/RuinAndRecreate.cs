using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Cover;

/// <summary>
/// Ruin and recreate (Schrimpf and others 2000): takes a district's facilities out of a plan, and places them anew. So a hospital can
/// move with its clinics, which no annealing of single facilities does. A walk that is stuck goes on from a cross of earlier ones.
/// </summary>
internal sealed class RuinAndRecreate(CoverSearch search, Random random) : IImprover
{
    private const int Centres = 200,
        CoreColumnsTried = 300,
        OthersTried = 100,
        IdleTriesOfAFacility = 2;

    // Of the tries, those whose first facility stays in the district.
    private const double LocalShare = 0.7;

    // As shares of what one facility covers: how far below its best a walk may go, and a plan may be that is worth settling.
    private const double Deviation = 0.01,
        NearMiss = 0.1;

    private static readonly Cooling Mend = new(Hot: 0.06, Cold: 0.008, Sweeps: 30),
        Settle = new(Hot: 0.01, Cold: 0.003, Sweeps: 4);

    private readonly CoverMatrix matrix = search.Matrix;
    private readonly MemeticSearch memetic = new(search, random);
    private readonly RandomDistricts around = new(search.Districts, search.Matrix.Needs.Length, Centres);
    private Solution? followed;
    private HeuristicPlan plan = new([], 0),
        top = new([], 0);
    private int idleTries;

    public void Try(Solution centre, double reach, Visit visit)
    {
        if (matrix.Needs is [])
            return;
        if (centre != followed)
        {
            followed = centre;
            Begin(memetic.Anneal(memetic.ColumnsOf(search.FacilitiesOf(centre)), Settle with { Sweeps = 0 }, visit));
        }
        else if (++idleTries > IdleTriesOfAFacility * plan.Columns.Length)
        {
            Begin(memetic.Breed(top.Columns, visit));
        }

        if (plan.Columns is [])
            return;

        HeuristicPlan next = Recreate(Math.Min(plan.Columns.Length, 2 + (int)(reach * plan.Columns.Length)), visit);
        double ofOne = top.Covered / plan.Columns.Length;
        if (next.Covered > top.Covered - (NearMiss * ofOne) && !next.Columns.SequenceEqual(plan.Columns))
            next = memetic.Annealer.Run(next.Columns, Settle, random, visit.Spend);
        if (next.Covered > top.Covered - (Deviation * ofOne))
            plan = next;
        if (next.Covered <= top.Covered || next.Columns.SequenceEqual(top.Columns))
            return;
        Begin(next);
        memetic.Keep(next, visit);
    }

    private void Begin(HeuristicPlan start) => (plan, top, idleTries) = (start, start, 0);

    private HeuristicPlan Recreate(int count, Visit visit)
    {
        double[] distances = around.Draw(random, visit.Spend);
        int[] nearestFirst = [.. plan.Columns.OrderBy(column => distances[column])],
            ruined = nearestFirst[..count],
            kept = nearestFirst[count..],
            others = [.. Sample().Union(ruined).Except(kept)];
        visit.Spend(100L * others.Length);

        // The first is drawn, or the greedy choice would only bring back what was there.
        int level = ruined.Max(matrix.LevelOf);
        double edge = kept is [int nearest, ..] && random.NextDouble() < LocalShare ? 1.3 * distances[nearest] : 1;
        IEnumerable<int> first = others.Where(column => matrix.LevelOf(column) == level && distances[column] <= edge).Take(1);
        return memetic.Annealer.Run(
            Greedy.Complete(search.Bits, [.. kept, .. first], others, visit.Spend),
            Mend,
            random,
            visit.Spend,
            kept.Length
        );
    }

    private int[] Sample()
    {
        int[] core = [.. search.CoreColumns.ByLevel.SelectMany(columns => columns)];
        return
        [
            .. core is [] ? [] : random.GetItems(core, Math.Min(CoreColumnsTried, 2 * core.Length)),
            .. Enumerable.Range(0, OthersTried + (core is [] ? CoreColumnsTried : 0)).Select(_ => random.Next(matrix.Facilities.Length)),
        ];
    }
}

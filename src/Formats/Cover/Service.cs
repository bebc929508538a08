using Siting.SearchCore.Cover;

namespace Siting.Formats.Cover;

/// <param name="InReach">The weight within the radius of its own level.</param>
/// <param name="Adds">The weight that would no longer be covered without it.</param>
internal sealed record Facility(int Candidate, int Level, bool IsExisting, double InReach, double Adds);

/// <summary>Who gets what from a plan.</summary>
internal sealed class Service
{
    public Service(CoverStudy study, CoverPlan plan)
    {
        (Study, Has) = (study, study.Cover.Services(plan));
        CoverPlan existing = study.Cover.Existing;
        HashSet<int> low = [.. plan.Level1, .. existing.Level1],
            high = [.. plan.Level2, .. existing.Level2];
        Dictionary<(int Candidate, int Level), double> inReach = [],
            adds = [];
        for (int index = 0; index < Has.Length; index++)
        {
            DemandPoint point = study.Cover.Demand[index];
            (int, int)[] clinics = [.. point.Level1.Where(low.Contains).Select(candidate => (candidate, 1))];
            (int, int)[] basic = [.. clinics, .. point.Level1FromLevel2.Where(high.Contains).Select(candidate => (candidate, 2))];
            (int, int)[] hospitals = [.. (point.Level2 ?? point.Level1FromLevel2).Where(high.Contains).Select(candidate => (candidate, 2))];
            foreach ((int, int) facility in clinics.Concat(hospitals))
                inReach[facility] = inReach.GetValueOrDefault(facility) + point.Weight;
            if (!IsCovered(index))
                continue;
            foreach (
                (int, int) facility in new[] { basic, point.Level2 is null ? [] : hospitals }
                    .Where(all => all.Length == 1)
                    .Select(all => all[0])
                    .Distinct()
            )
                adds[facility] = adds.GetValueOrDefault(facility) + point.Weight;
        }

        IEnumerable<Facility> List(int[] candidates, int level, bool isExisting) =>
            candidates
                .Select(candidate => new Facility(
                    candidate,
                    level,
                    isExisting,
                    inReach.GetValueOrDefault((candidate, level)),
                    adds.GetValueOrDefault((candidate, level))
                ))
                .OrderByDescending(facility => facility.Adds);
        Facilities =
        [
            .. List(plan.Level2, 2, false),
            .. List(plan.Level1, 1, false),
            .. List(existing.Level2, 2, true),
            .. List(existing.Level1, 1, true),
        ];
    }

    public CoverStudy Study { get; }

    public (bool Level1, bool Level2)[] Has { get; }

    /// <summary>The new ones first.</summary>
    public Facility[] Facilities { get; }

    public bool IsCovered(int point) => Has[point] is (true, true);

    /// <summary>Null if no facility of that level can be reached at all.</summary>
    public (int Candidate, double Distance)? Nearest(int point, int level)
    {
        (int Candidate, double Distance)? nearest = null;
        foreach (Facility facility in Facilities)
        {
            if (
                facility.Level == level
                && Study.Context.Distances.Between(point, facility.Candidate) is var distance
                && distance < (nearest?.Distance ?? double.PositiveInfinity)
            )
                nearest = (facility.Candidate, distance);
        }

        return nearest;
    }
}

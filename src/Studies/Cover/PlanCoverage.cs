using NetTopologySuite.Geometries;
using Siting.SearchCore.Models.Cover;
using Siting.Studies.Roads;

namespace Siting.Studies.Cover;

/// <param name="InReach">The weight within the radius of its own level.</param>
/// <param name="Adds">The weight that would no longer be covered without it.</param>
internal sealed record Facility(int Candidate, int Level, bool IsExisting, double InReach, double Adds);

/// <summary>Who gets what from a plan.</summary>
internal sealed class PlanCoverage
{
    private readonly Lazy<(int, double)?[]>[] nearestByLevel;
    private readonly Lazy<(int, MultiPolygon)[]>[] areasByLevel;

    public PlanCoverage(CoverStudy study, CoverPlan plan)
    {
        (Study, Has) = (study, study.Cover.Services(plan));
        CoverPlan existing = study.Cover.Existing;
        (Tier low, Tier high) = (
            new(study.Candidates.Ids.Length, [.. plan.Level1, .. existing.Level1]),
            new(study.Candidates.Ids.Length, [.. plan.Level2, .. existing.Level2])
        );
        for (int index = 0; index < Has.Length; index++)
        {
            DemandPoint point = study.Cover.Demand[index];
            int[] clinics = low.Open(point.Level1),
                basic = high.Open(point.Level1FromLevel2),
                hospitals = point.Level2 is null ? basic : high.Open(point.Level2);
            foreach (int clinic in clinics)
                low.InReach[clinic] += point.Weight;
            foreach (int hospital in hospitals)
                high.InReach[hospital] += point.Weight;
            if (!IsCovered(index))
                continue;

            // A facility adds a point if it alone gives one of the services. It may give both, and then counts once.
            int onlyBasic = (clinics, basic) is ([], [var one]) ? one : -1;
            if ((clinics, basic) is ([var only], []))
                low.Adds[only] += point.Weight;
            if (onlyBasic >= 0)
                high.Adds[onlyBasic] += point.Weight;
            if (point.Level2 is not null && hospitals is [var last] && last != onlyBasic)
                high.Adds[last] += point.Weight;
        }

        IEnumerable<Facility> List(int[] candidates, int level, bool isExisting) =>
            candidates
                .Select(candidate => new Facility(
                    candidate,
                    level,
                    isExisting,
                    (level == 1 ? low : high).InReach[candidate],
                    (level == 1 ? low : high).Adds[candidate]
                ))
                .OrderByDescending(facility => facility.Adds);
        Facilities =
        [
            .. List(plan.Level2, 2, false),
            .. List(plan.Level1, 1, false),
            .. List(existing.Level2, 2, true),
            .. List(existing.Level1, 1, true),
        ];
        nearestByLevel = [new(() => FindNearest(1)), new(() => FindNearest(2))];
        areasByLevel = [new(() => FindAreas(1)), new(() => FindAreas(2))];
    }

    public CoverStudy Study { get; }

    public (bool Level1, bool Level2)[] Has { get; }

    /// <summary>The new ones first.</summary>
    public Facility[] Facilities { get; }

    /// <summary>The points that are not covered, the heaviest first.</summary>
    public int[] LeftOut =>
        field ??= [
            .. Enumerable
                .Range(0, Has.Length)
                .Where(point => !IsCovered(point))
                .OrderByDescending(point => Study.Cover.Demand[point].Weight),
        ];

    public bool IsCovered(int point) => Has[point] is (true, true);

    /// <summary>Null if no facility of that level can be reached at all.</summary>
    public (int Candidate, double Distance)? Nearest(int point, int level) => nearestByLevel[level - 1].Value[point];

    /// <summary>The candidates that have a facility of a level.</summary>
    public IEnumerable<int> Open(int level) => Facilities.Where(facility => facility.Level == level).Select(facility => facility.Candidate);

    /// <summary>From each of some points to its nearest facility of a level.</summary>
    public IEnumerable<Trip> Trips(IEnumerable<int> points, int level) =>
        points.SelectMany(
            IEnumerable<Trip> (point) => Nearest(point, level) is var (candidate, distance) ? [new(point, candidate, distance)] : []
        );

    /// <summary>The land that each facility of a level serves by road. None without roads.</summary>
    public (int Candidate, MultiPolygon Area)[] Areas(int level) => areasByLevel[level - 1].Value;

    private (int, MultiPolygon)[] FindAreas(int level) =>
        Open(level).ToArray() is [_, ..] open && Study.Context.Distances.RouteMap() is { } roads
            ? roads.ServiceAreas(open, Study.Radius(level))
            : [];

    private (int, double)?[] FindNearest(int level) => Study.Context.Distances.Nearest([.. Open(level)]);

    /// <summary>The facilities of one level, by candidate.</summary>
    private sealed class Tier
    {
        private readonly bool[] isOpen;

        public Tier(int candidates, int[] open)
        {
            (isOpen, InReach, Adds) = (new bool[candidates], new double[candidates], new double[candidates]);
            foreach (int candidate in open)
                isOpen[candidate] = true;
        }

        public double[] InReach { get; }

        public double[] Adds { get; }

        public int[] Open(int[] candidates) => Array.FindAll(candidates, candidate => isOpen[candidate]);
    }
}

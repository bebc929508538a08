using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Geo.Projections;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Access;
using Siting.Studies.Places;
using Siting.Studies.Problems;
using Siting.Studies.Report;

namespace Siting.Studies.Access;

/// <summary>Reads an access problem. The search sees only the points with weight, and the candidates that have no facility yet.</summary>
internal sealed class AccessReader(Section root, Action<string> warn, long mostListedPairs)
{
    private const long MostPairs = 2_000_000_000;

    public AccessStudy Read()
    {
        Faults faults = root.Source.Faults;
        root.Allow(["model", .. DemandTables.Keys, "count", "minimise", "max_distance", "curve", CandidateRules.MustOpen, "report"]);
        int count = faults.Try(() => root.Whole("count", 0) ?? throw root.Missing("count", "count = 5"));
        AccessGoal goal = faults.Try(() => root.Choice("minimise", "total", "worst")) == "worst" ? AccessGoal.Worst : AccessGoal.Total;
        bool hasCurve = faults.Try(() => root.Flag("curve")) == true;
        if (hasCurve && root.Has("count") && count is 0 or > CurvePoint.MostPoints)
            faults.Add(root.Wrong("count", $"from 1 to {CurvePoint.MostPoints} for a curve"));
        faults.Try(() => root.Quantity("max_distance", 0));
        var tables = new DemandTables(root, warn, [(root, "max_distance")]);
        var report = new ReportKeys(root, warn);
        faults.ThrowIfAny();

        int[] existing = [.. tables.Existing.SelectMany(level => level).Order()];
        tables.CheckRoom(root, count, existing);
        CandidateRules.CheckBarred(root, tables.Candidates, tables.Barred, existing);
        int[] required = CandidateRules.Required(root, tables.Candidates, tables.Barred, existing, count);
        if (hasCurve && count == required.Length)
            warn($"{root.PlaceOf("curve")}: must_open fills the count, so there is no curve.");
        Distances distances = tables.Distances;
        double? limit = distances.Limit(root, "max_distance");
        tables.Finish();
        var context = new AccessContext(
            distances,
            tables.Weights ?? [.. distances.From.Ids.Select(_ => 1.0)],
            existing,
            limit,
            tables.Notes,
            Provenance.Of(root.Source)
        )
        {
            Required = required,
            Barred = tables.Barred,
            Backdrop = report.Finish(PlaceMap.Area(distances), [], []),
        };
        Check(context);
        double Trip(int point, int candidate) =>
            distances.Between(point, candidate, [limit ?? 0]) is var trip && !(trip > limit) ? trip : double.PositiveInfinity;
        double[] fallbacks =
        [
            .. context.Points.Select(point =>
                existing.Concat(required).Select(candidate => Trip(point, candidate)).DefaultIfEmpty(double.PositiveInfinity).Min()
            ),
        ];
        var problem = new AccessProblem(
            Trips(context, Trip),
            [.. context.Points.Select(point => context.Weights[point])],
            fallbacks,
            count - required.Length,
            goal
        )
        {
            HasCurve = hasCurve && count > required.Length,
            IsMeasured = distances.Travel is null,
        };
        return new AccessStudy(problem, context);
    }

    private void Check(AccessContext context)
    {
        if (context.Points is [])
            throw root.Error("demand", "no demand point has a weight above 0.", "Check the weight column.");
        if (context.Distances.Travel is null && (long)context.Points.Length * context.Vacant.Length > MostPairs)
            throw root.Error(
                "demand",
                $"{context.Points.Length:N0} points and {context.Vacant.Length:N0} candidates are too many.",
                $"The limit is {MostPairs:N0} pairs. Merge points, or give fewer candidates."
            );
        if (context.Distances.UnitWarning(context.Limit ?? 0) is { } doubt)
            warn(doubt);
        if (context.Distances.ShortRadiusWarning(root, "max_distance") is { } tooShort)
            warn(tooShort);
    }

    private Trips Trips(AccessContext context, Func<int, int, double> trip)
    {
        (int[] points, int[] vacant) = (context.Points, context.Vacant);
        if (context.Distances.Travel is null && (long)points.Length * vacant.Length > mostListedPairs)
        {
            (Vector3d[] from, Vector3d[] to, double radius) = context.Distances.AsChords();
            static Spot[] Pick(Vector3d[] all, int[] some) => Array.ConvertAll(some, at => new Spot(all[at].X, all[at].Y, all[at].Z));
            return new StraightTrips(
                Pick(from, points),
                Pick(to, vacant),
                radius,
                (context.Limit ?? double.PositiveInfinity) * (1 + (AccessStudy.Tolerance / 2))
            );
        }

        var table = (Targets: new int[points.Length][], Lengths: new double[points.Length][]);
        Parallel.For(0, points.Length, at =>
        {
            IEnumerable<int> known = context
                .Distances.Travel?.Targets[points[at]]
                .Select(candidate => Array.BinarySearch(vacant, candidate))
                .Where(place => place >= 0)
                ?? Enumerable.Range(0, vacant.Length);
            (int Place, double Length)[] row =
            [
                .. known
                    .Select(place => (Place: place, Length: trip(points[at], vacant[place])))
                    .Where(each => double.IsFinite(each.Length)),
            ];
            (table.Targets[at], table.Lengths[at]) = (
                Array.ConvertAll(row, each => each.Place),
                Array.ConvertAll(row, each => each.Length)
            );
        });
        return new TripTable(vacant.Length, table.Targets, table.Lengths);
    }
}

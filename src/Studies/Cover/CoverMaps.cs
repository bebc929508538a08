using NetTopologySuite.Geometries;
using Siting.Studies.Places;
using Siting.Studies.Report;
using Siting.Studies.Report.Maps;
using Siting.Studies.Roads;

namespace Siting.Studies.Cover;

/// <summary>The maps of a cover report.</summary>
internal sealed class CoverMaps
{
    private const int MostTripsAtFirst = 2000,
        MostRoutesAtFirst = 300,
        MostCircles = 2000,
        MostRouteVertices = 300_000;
    private readonly CoverStudy study;
    private readonly PlanCoverage after;
    private readonly PlaceMap map;
    private readonly Features demand,
        candidates;
    private readonly Column sizes;
    private readonly int[] heaviestFirst;

    public CoverMaps(CoverStudy study, PlanCoverage after, PlaceMap map)
    {
        (this.study, this.after, this.map) = (study, after, map);
        double[] weights = [.. study.Cover.Demand.Select(point => point.Weight)];
        (sizes, heaviestFirst) = (PlaceMap.Sizes(weights), [.. Points.OrderByDescending(point => weights[point])]);
        IEnumerable<Field> Nearest(int level) =>
            [
                new($"nearest {study.Noun(level)}", Column.Of(Points.Select(point => after.Nearest(point, level)?.Candidate ?? double.NaN)))
                {
                    Words = study.Candidates.Ids,
                },
                new(
                    "away",
                    Column.Of(Points.Select(point => Rounded(after.Nearest(point, level)?.Distance))),
                    study.Context.Distances.Unit?.Suffix ?? ""
                ),
            ];
        demand = map.Points(study.Demand, [new("weight", Column.Of(weights)), .. Levels.SelectMany(Nearest)]);
        ILookup<int, Facility> at = after.Facilities.ToLookup(facility => facility.Candidate);
        Field Of(string name, int level, Func<Facility, double> value) =>
            new(
                study.HasTwoLevels ? $"{name}, as {study.Noun(level)}" : name,
                Column.Of(
                    study.Candidates.Ids.Select(
                        (_, candidate) =>
                            at[candidate].FirstOrDefault(facility => facility.Level == level) is { } open ? value(open) : double.NaN
                    )
                )
            );
        candidates = map.Points(
            study.Candidates,
            [
                .. Levels.SelectMany(level =>
                    new[] { Of("in reach", level, facility => facility.InReach), Of("adds", level, facility => facility.Adds) }
                ),
            ]
        );

        static double Rounded(double? distance) => distance is >= 1000 ? Math.Round(distance.Value) : distance ?? double.NaN;
    }

    private IEnumerable<int> Points => Enumerable.Range(0, study.Demand.Ids.Length);

    private int[] Levels => study.HasTwoLevels ? [1, 2] : [1];

    public Figure Overview() => map.Figure("Who is covered", "A larger symbol is more demand.", Plan());

    public Layer[] Plan() =>
        [
            .. Levels.SelectMany(Reach),
            .. Levels.Select(level =>
                Trips(level) with
                {
                    IsOn =
                        level == 1
                        && heaviestFirst.Length <= (study.Context.Distances.Roads is null ? MostTripsAtFirst : MostRoutesAtFirst),
                }
            ),
            new Drawing("Candidate", candidates, CoverLooks.Candidate) { IsOn = false },
            .. Coverage(after, Labels.Minor),
            .. Facilities(after, Labels.Answer),
        ];

    public Figure LeftOut() =>
        map.Figure(
            "Those left out",
            (study.Demand.AreCells ? "A larger symbol is more demand." : "The names are of the largest places left out.")
                + (
                    study.Context.Level2Radius is null
                        ? ""
                        : " A place needs both kinds of service, so one in reach of a facility may still be left out."
                ),
            [
                .. Levels.SelectMany(Reach).Select(circles => circles with { IsOn = true }),
                .. Coverage(after, Labels.Answer).Select(layer => layer with { IsOn = layer.Look == CoverLooks.LeftOut }),
                .. Facilities(after, study.Demand.AreCells ? Labels.Answer : Labels.None),
            ]
        );

    public Figure Small(string title, string caption, PlanCoverage service) =>
        map.Figure(title, caption, [.. Coverage(service, Labels.None), .. Facilities(service, Labels.None)]) with
        {
            IsSmall = true,
        };

    private Drawing[] Coverage(PlanCoverage service, Labels ofLeftOut) =>
        [
            new("Covered", demand, CoverLooks.Covered) { Which = Column.Of(Points.Where(service.IsCovered)), Sizes = sizes },
            new("Left out", demand, CoverLooks.LeftOut)
            {
                Which = Column.Of(heaviestFirst.Where(point => !service.IsCovered(point))),
                Sizes = sizes,
                Labels = study.Demand.AreCells ? Labels.None : ofLeftOut,
            },
        ];

    private IEnumerable<Drawing> Facilities(PlanCoverage service, Labels labels) =>
        from kind in CoverLooks.Facilities(study)
        let open = service.Facilities.Where(facility => (facility.Level, facility.IsExisting) == (kind.Level, kind.IsExisting)).ToArray()
        where open.Length > 0
        select new Drawing(kind.Name, candidates, kind.Look)
        {
            Which = Column.Of(open.Select(facility => facility.Candidate)),
            Labels = labels,
            IsCompared = true,
        };

    private Layer Trips(int level)
    {
        (string name, double[] dash) = ($"To the nearest {study.Noun(level)}", level == 1 ? [] : [4, 3]);
        Trip[] trips = [.. after.Trips(Points.Where(after.IsCovered), level).Where(trip => trip.Distance <= study.Radius(level))];
        if (study.Context.Distances.RouteMap() is { } roads)
            return new Drawing(
                name,
                map.Shapes(roads.Lines(trips, MostRouteVertices, sharesRoads: true).Select(line => ((Geometry)line, ""))),
                CoverLooks.Route with
                {
                    Dash = dash,
                }
            );
        Dictionary<int, int> goes = trips.ToDictionary(trip => trip.Point, trip => trip.Candidate);
        return new Links(
            name,
            demand,
            candidates,
            Column.Of(Points.Select(point => goes.GetValueOrDefault(point, -1))),
            CoverLooks.Trip with
            {
                Dash = dash,
            }
        );
    }

    // A travel table's reach has no shape.
    private Drawing[] Reach(int level)
    {
        string radius = study.Context.Distances.InWords(study.Radius(level));
        if (after.Areas(level) is [_, ..] areas)
            return
            [
                new(
                    $"Served by each {study.Noun(level)} in {radius}",
                    map.Shapes(areas.Select(each => ((Geometry)each.Area, study.Candidates.Ids[each.Candidate]))),
                    CoverLooks.Reach(level)
                )
                {
                    IsOn = level == 1,
                    Tints = level == 1 ? Palette.Tints : [],
                },
            ];
        return study.Context.Distances.Travel is null && after.Open(level).ToArray() is { Length: > 0 and <= MostCircles } open
            ?
            [
                new($"Reach of each {study.Noun(level)}, {radius}", map.Circles(open, study.Radius(level)), CoverLooks.Reach(level))
                {
                    IsOn = false,
                },
            ]
            : [];
    }
}

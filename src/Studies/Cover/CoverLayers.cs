using NetTopologySuite.Geometries;
using Siting.Formats;
using Siting.Formats.Styles;
using Siting.Formats.Vectors;
using Siting.SearchCore.Engine;
using Siting.Studies.Places;
using Siting.Studies.Roads;

namespace Siting.Studies.Cover;

/// <summary>A cover plan for a GIS.</summary>
internal sealed class CoverLayers(CoverStudy study, Outcome outcome)
{
    private const int MostRouteVertices = 2_000_000;

    private RouteMap? Roads => study.Context.Distances.RouteMap();

    public IEnumerable<OutputFile> Files
    {
        get
        {
            PlanCoverage service = study.Serve(outcome);
            IEnumerable<StyleRule> kinds = CoverLooks
                .Facilities(study)
                .Where(kind => service.Facilities.Any(facility => (facility.Level, facility.IsExisting) == (kind.Level, kind.IsExisting)))
                .Select(kind => new StyleRule(
                    kind.Name,
                    kind.Look,
                    $"\"level\" = {kind.Level} AND \"existing\" = {(kind.IsExisting ? 1 : 0)}"
                ))
                .DefaultIfEmpty(new StyleRule("Facility", CoverLooks.Candidate));
            Look trip = Roads is null ? CoverLooks.Trip : CoverLooks.Route;
            FeatureLayer facilities =
                    new("facilities", "POINT", ["id", "level", "existing", "in_reach", "adds"], () => Facilities(service))
                    {
                        Style = new([.. kinds]) { Label = QgisStyle.Field("id") },
                    },
                demand =
                    new("demand", "POINT", ["id", "weight", "covered"], () => Demand(service))
                    {
                        Style = new(
                            new("Covered", CoverLooks.Covered, "\"covered\" = 1"),
                            new("Left out", CoverLooks.LeftOut, "\"covered\" = 0")
                        ),
                    },
                allocations =
                    new("allocations", "LINESTRING", ["demand", "facility", "level", "distance"], () => Allocations(service))
                    {
                        Style = new(
                            new($"To the nearest {study.Noun(1)}", trip, "\"level\" = 1"),
                            new($"To the nearest {study.Noun(2)}", trip with { Dash = [4, 3] }, "\"level\" = 2", IsOn: false)
                        ),
                    },
                candidates = study.Candidates.AsLayer("candidates", CoverLooks.Candidate);
            FeatureLayer[] areas = Roads is null
                ? []
                :
                [
                    new("service_areas", "MULTIPOLYGON", ["facility", "level"], () => Areas(service))
                    {
                        Style = new([
                            .. Enumerable
                                .Range(1, study.HasTwoLevels ? 2 : 1)
                                .Select(level => new StyleRule(
                                    $"Served by each {study.Noun(level)}",
                                    CoverLooks.Reach(level),
                                    $"\"level\" = {level}"
                                )),
                        ]),
                    },
                ];
            return new PlaceMap(study.Context.Distances, study.Context.Backdrop).Files(
                study.Title,
                [facilities, demand, allocations, candidates, .. areas],
                show => [show(facilities), show(demand), show(allocations), .. areas.Select(show), show(candidates) with { IsOn = false }]
            );
        }
    }

    private IEnumerable<FeatureRow> Facilities(PlanCoverage service) =>
        service.Facilities.Select(facility => new FeatureRow(
            study.Candidates.PointAt(facility.Candidate),
            [study.Candidates.Ids[facility.Candidate], facility.Level, facility.IsExisting ? 1 : 0, facility.InReach, facility.Adds]
        ));

    private IEnumerable<FeatureRow> Demand(PlanCoverage service) =>
        study.Demand.Ids.Select(
            (id, point) =>
                new FeatureRow(study.Demand.PointAt(point), [id, study.Cover.Demand[point].Weight, service.IsCovered(point) ? 1 : 0])
        );

    private IEnumerable<FeatureRow> Areas(PlanCoverage service) =>
        from level in Enumerable.Range(1, 2)
        from served in service.Areas(level)
        select new FeatureRow(served.Area, [study.Candidates.Ids[served.Candidate], level]);

    // From each covered point to its nearest facility of each level. On roads, from those left out too.
    private IEnumerable<FeatureRow> Allocations(PlanCoverage service)
    {
        (Trip Trip, int Level)[] trips =
        [
            .. from point in Enumerable.Range(0, study.Demand.Ids.Length)
            where Roads is not null || service.IsCovered(point)
            from level in Enumerable.Range(1, 2)
            from trip in service.Trips([point], level)
            select (trip, level),
        ];
        LineString[]? routes = Roads?.Lines([.. trips.Select(each => each.Trip)], MostRouteVertices);
        return trips.Select(
            (each, at) =>
                new FeatureRow(
                    routes?[at] ?? study.Demand.LineTo(each.Trip.Point, study.Candidates, each.Trip.Candidate),
                    [
                        study.Demand.Ids[each.Trip.Point],
                        study.Candidates.Ids[each.Trip.Candidate],
                        each.Level,
                        Math.Round(each.Trip.Distance, 6),
                    ]
                )
        );
    }
}

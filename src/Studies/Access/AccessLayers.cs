using NetTopologySuite.Geometries;
using Siting.Formats;
using Siting.Formats.Styles;
using Siting.Formats.Vectors;
using Siting.Studies.Places;
using Siting.Studies.Roads;

namespace Siting.Studies.Access;

/// <summary>An access plan as layers for a GIS.</summary>
internal sealed class AccessLayers(AccessStudy study, Allocation after, AccessTables tables)
{
    private const int MostRouteVertices = 2_000_000;

    public IEnumerable<OutputFile> Files()
    {
        FeatureLayer facilities =
                new("facilities", "POINT", ["id", .. AccessTables.FacilityFields], () =>
                    after.Facilities.Select(each => new FeatureRow(
                        study.Candidates.PointAt(each.Candidate),
                        [study.Candidates.Ids[each.Candidate], .. AccessTables.Values(each)]
                    ))
                )
                {
                    Style = new(
                        new("New facility", AccessLooks.New, "\"existing\" = 0"),
                        new("Existing facility", AccessLooks.Existing, "\"existing\" = 1")
                    )
                    {
                        Label = QgisStyle.Field("id"),
                    },
                },
            demand =
                new("demand", "POINT", ["id", .. AccessTables.DemandFields], () =>
                    study.Demand.Ids.Select((id, point) => new FeatureRow(study.Demand.PointAt(point), [id, .. tables.Values(point)]))
                )
                {
                    Style = new([
                        .. AccessLooks
                            .Bands(study, after)
                            .Select(band => new StyleRule(
                                band.Name,
                                band.Look,
                                $"\"distance\" > {band.Over} AND \"distance\" <= {Math.Min(band.UpTo, 1e300)}"
                            )),
                    ]),
                },
            allocations =
                new("allocations", "LINESTRING", ["demand", "facility", "distance"], Allocations)
                {
                    Style = new(new StyleRule("To the nearest facility", AccessLooks.Trip)),
                },
            candidates = study.Candidates.AsLayer("candidates", AccessLooks.Candidate);
        return new PlaceMap(study.Context.Distances, study.Context.Backdrop).Files(
            study.Title,
            [facilities, demand, allocations, candidates],
            show => [show(facilities), show(demand), show(allocations), show(candidates) with { IsOn = false }]
        );
    }

    private IEnumerable<FeatureRow> Allocations()
    {
        Trip[] trips = after.Trips;
        LineString[]? routes = study.Context.Distances.RouteMap()?.Lines(trips, MostRouteVertices);
        return trips.Select(
            (trip, at) =>
                new FeatureRow(
                    routes?[at] ?? study.Demand.LineTo(trip.Point, study.Candidates, trip.Candidate),
                    [study.Demand.Ids[trip.Point], study.Candidates.Ids[trip.Candidate], AccessTables.Rounded(trip.Distance)]
                )
        );
    }
}

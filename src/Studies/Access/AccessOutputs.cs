using System.Text.Json;
using NetTopologySuite.Geometries;
using Siting.Formats;
using Siting.Formats.Styles;
using Siting.Formats.Tables;
using Siting.Formats.Vectors;
using Siting.SearchCore.Engine;
using Siting.Studies.Places;
using Siting.Studies.Problems;
using Siting.Studies.Roads;

namespace Siting.Studies.Access;

/// <summary>An access plan in result.json, in tables and in files for a GIS.</summary>
internal sealed class AccessOutputs(AccessStudy study, AccessPlans plans) : IOutputs
{
    private const int MostRouteVertices = 2_000_000;
    private static readonly string[] FacilityFields = ["existing", "weight", "mean", "worst"],
        DemandFields = ["weight", "facility", "distance", "distance_before"];

    private Journeys After => plans.After;

    public void WriteSolution(Utf8JsonWriter json, Solution solution) => Write(json, After);

    public void WriteFields(Utf8JsonWriter json)
    {
        if (!study.Access.HasCurve)
            return;
        json.WriteStartArray("curve");
        foreach (CountedPlan plan in plans.Curve)
        {
            json.WriteStartObject();
            json.WriteNumber("count", plan.Point.Count);
            json.WriteNumberOrNull("objective", plan.Point.Best?.Objective);
            json.WriteNumberOrNull("bound", Finite(plan.Point.Bound));
            json.WriteBoolean("proved", plan.Point.IsProved);
            if (plan.Journeys is { } journeys)
                Write(json, journeys);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public IEnumerable<OutputFile> Files() =>
        [
            new("facilities.csv", path =>
                CsvFile.Write(
                    path,
                    [.. study.Candidates.Headings(), .. FacilityFields],
                    After.Facilities.Select(object?[] (each) => [.. study.Candidates.Cells(each.Candidate), .. Values(each)])
                )
            ),
            new("demand.csv", path =>
                CsvFile.Write(
                    path,
                    [.. study.Demand.Headings(), .. DemandFields],
                    study.Demand.Ids.Select(object?[] (_, point) => [.. study.Demand.Cells(point), .. Values(point)])
                )
            ),
            .. study.Access.HasCurve ? [new("curve.csv", WriteCurve)] : Array.Empty<OutputFile>(),
            .. Layers(),
        ];

    private static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number : null;

    private static double? Rounded(double? trip) => Finite(trip) is { } length ? Math.Round(length, 6) : null;

    private static object?[] Values(Catchment each) =>
        [each.IsExisting ? 1 : 0, each.Trips.Weight, Rounded(each.Trips.Mean), Rounded(each.Trips.Worst)];

    private object?[] Values(int point) =>
        [
            study.Context.Weights[point],
            After.FacilityOf(point) is { } facility ? study.Candidates.Ids[facility] : null,
            Rounded(After.TripOf(point)),
            Rounded(plans.Before?.TripOf(point)),
        ];

    private void Write(Utf8JsonWriter json, Journeys journeys)
    {
        json.WriteTexts("open", journeys.New.Select(candidate => study.Candidates.Ids[candidate]));
        json.WriteNumber("mean", journeys.All.Mean);
        json.WriteNumber("worst", journeys.All.Worst);
    }

    private void WriteCurve(string path) =>
        CsvFile.Write(
            path,
            ["count", "objective", "bound", "proved", "mean", "worst", "open"],
            plans.Curve.Select(
                object?[] (plan) =>
                    [
                        plan.Point.Count,
                        plan.Point.Best?.Objective,
                        Finite(plan.Point.Bound),
                        plan.Point.IsProved ? 1 : 0,
                        Rounded(plan.Journeys?.All.Mean),
                        Rounded(plan.Journeys?.All.Worst),
                        string.Join("; ", plan.Journeys?.New.Select(candidate => study.Candidates.Ids[candidate]) ?? []),
                    ]
            )
        );

    private IEnumerable<OutputFile> Layers()
    {
        FeatureLayer facilities =
                new("facilities", "POINT", ["id", .. FacilityFields], () =>
                    After.Facilities.Select(each => new FeatureRow(
                        study.Candidates.PointAt(each.Candidate),
                        [study.Candidates.Ids[each.Candidate], .. Values(each)]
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
                new("demand", "POINT", ["id", .. DemandFields], () =>
                    study.Demand.Ids.Select((id, point) => new FeatureRow(study.Demand.PointAt(point), [id, .. Values(point)]))
                )
                {
                    Style = new([
                        .. AccessLooks
                            .Bands(study, After)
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
        Trip[] trips = After.Trips;
        LineString[]? routes = study.Context.Distances.RouteMap()?.Lines(trips, MostRouteVertices);
        return trips.Select(
            (trip, at) =>
                new FeatureRow(
                    routes?[at] ?? study.Demand.LineTo(trip.Point, study.Candidates, trip.Candidate),
                    [study.Demand.Ids[trip.Point], study.Candidates.Ids[trip.Candidate], Rounded(trip.Distance)]
                )
        );
    }
}

using Siting.Formats;
using Siting.Formats.Tables;

namespace Siting.Studies.Access;

/// <summary>An access plan as tables.</summary>
internal sealed class AccessTables(AccessStudy study, AccessPlans plans)
{
    public static readonly string[] FacilityFields = ["existing", "weight", "mean", "worst"],
        DemandFields = ["weight", "facility", "distance", "distance_before"];

    private Allocation After => plans.After;

    public static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number : null;

    public static double? Rounded(double? trip) => Finite(trip) is { } length ? Math.Round(length, 6) : null;

    public static object?[] Values(Catchment each) =>
        [each.IsExisting ? 1 : 0, each.Trips.Weight, Rounded(each.Trips.Mean), Rounded(each.Trips.Worst)];

    public object?[] Values(int point) =>
        [
            study.Context.Weights[point],
            After.FacilityOf(point) is { } facility ? study.Candidates.Ids[facility] : null,
            Rounded(After.TripOf(point)),
            Rounded(plans.Before?.TripOf(point)),
        ];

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
        ];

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
}

using Siting.Studies.Problems;
using Siting.Studies.Results;

namespace Siting.Studies.Access;

/// <summary>Tells a planner how long the trips of a plan are.</summary>
internal sealed class AccessSummary(AccessStudy study, AccessPlans plans) : ISummary
{
    private const int MostFacilities = 40;

    /// <summary>Each count with its trips, and what it saves against one fewer.</summary>
    public static IEnumerable<Line> CurveTable(AccessStudy study, AccessPlans plans)
    {
        double? Measure(Allocation? journeys) =>
            (study.MinimisesWorst ? journeys?.All.Worst : journeys?.All.Mean) is { } trip && double.IsFinite(trip) ? trip : null;
        string[] Row(CountedPlan plan, int at)
        {
            Allocation? fewer =
                at > 0 ? plans.Curve[at - 1].Journeys
                : plan.Point.Count == 1 ? plans.Before
                : null;
            return plan.Journeys is { } own
                ?
                [
                    $"{plan.Point.Count}",
                    study.InWords(own.All.Mean),
                    study.InWords(own.All.Worst),
                    Measure(fewer) - Measure(own) is { } saving ? study.InWords(Math.Round(saving, 6)) : "",
                    plan.Point.IsProved ? "" : "not proved",
                ]
                : [$"{plan.Point.Count}", "", "", "", "too few to serve everyone"];
        }

        return Words.Table(
            ["New facilities", "Mean trip", "Longest trip", $"The last one cuts the {(study.MinimisesWorst ? "longest" : "mean")} by", ""],
            plans.Curve.Select(Row),
            endsInText: true,
            mixesUnits: true
        );
    }

    public static IEnumerable<Line> FacilityTable(AccessStudy study, Allocation journeys)
    {
        string[] Row(Catchment each) =>
            [
                study.Candidates.Ids[each.Candidate] + (each.IsExisting ? " (existing)" : ""),
                Words.Number(each.Trips.Weight),
                study.InWords(each.Trips.Mean),
                study.InWords(each.Trips.Worst),
            ];
        return
        [
            .. Words.Table(
                ["Facility", "Serves", "Mean trip", "Longest trip"],
                journeys.Facilities.Take(MostFacilities).Select(Row),
                mixesUnits: true
            ),
            .. journeys.Facilities.Length > MostFacilities
                ? [$"  and {journeys.Facilities.Length - MostFacilities:N0} more, in facilities.csv"]
                : Array.Empty<Line>(),
        ];
    }

    public string InfeasibleReason()
    {
        AccessContext context = study.Context;
        string near = context.Limit is { } limit ? $"within {study.InWords(limit)}" : "in reach";
        int[] all = [.. Enumerable.Range(0, study.Access.Trips.Candidates)];
        string[] beyond =
        [
            .. context
                .Points.Where(
                    (_, place) =>
                        double.IsInfinity(study.Access.Fallbacks[place])
                        && Array.TrueForAll(all, candidate => double.IsInfinity(study.Access.Trips.Between(place, candidate)))
                )
                .Select(point => study.Demand.Ids[point]),
        ];
        return beyond is []
            ? $"With {Words.Count(study.Count, "new facility")}, not every place can have one {near}. Raise count{(context.Limit is null ? "" : " or max_distance")}."
            : $"No candidate is {near} of {Words.Count(beyond.Length, "place")}: {Words.List(beyond, 10)}. Add candidates{(context.Limit is null ? " or trips" : ", or raise max_distance")}.";
    }

    public string? Verdict() => Words.UnfinishedCurve(plans.Outcome, study.Access.HasCurve ? plans.Curve[^1].Point : null);

    public IEnumerable<Line> Describe()
    {
        TripSpread all = plans.After.All;
        int furthest = study.Context.Points.MaxBy(plans.After.TripOf);
        yield return Words.Field("Mean trip", $"{study.InWords(all.Mean)}, for a weight of {Words.Number(all.Weight)}");
        yield return Words.Field("Longest", $"{study.InWords(all.Worst)}, from {Words.List([study.Demand.Ids[furthest]])}");
        if (plans.Before?.All is { } before)
            yield return Words.Field(
                "Before",
                double.IsFinite(before.Worst)
                    ? $"the mean was {study.InWords(before.Mean)} and the longest {study.InWords(before.Worst)}"
                    : "some places had no facility in reach"
            );
        Line[] rest =
        [
            .. study.Context.Notes.Select(note => Words.Field("Read", note)),
            "",
            .. FacilityTable(study, plans.After),
            .. study.Access.HasCurve ? ["", .. CurveTable(study, plans)] : Array.Empty<Line>(),
        ];
        foreach (Line line in rest)
            yield return line;
    }
}

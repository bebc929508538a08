using Siting.Studies.Places;
using Siting.Studies.Problems;
using Siting.Studies.Report;
using Siting.Studies.Report.Maps;
using Siting.Studies.Results;

namespace Siting.Studies.Access;

/// <summary>The words of an access report: how long the trips are, before and after, and what each further facility saves.</summary>
internal sealed class AccessReport(AccessStudy study, AccessPlans plans) : IReportContent
{
    private const int MostNames = 20,
        MostFurthest = 10;

    public string Title => study.Title;

    private Allocation After => plans.After;

    private AccessMaps Maps => field ??= new(study, plans);

    public Brief Brief()
    {
        string question =
            $"Where, among {Words.Count(study.Context.Vacant.Length + study.Context.Required.Length, "candidate")}, can {Words.Count(study.Count, "new facility")} make "
            + $"{(study.MinimisesWorst ? "the longest trip" : "the mean trip")} shortest? Each place goes to its nearest facility, {study.Context.Distances.Way()}."
            + (study.Context.Limit is { } limit ? $" No trip may be longer than {study.InWords(limit)}." : "")
            + (study.Context.Existing is [] ? "" : $" What exists stays: {Words.Count(study.Context.Existing.Length, "facility")}.")
            + CandidateRules.InWords(study.Candidates, study.Context.Required, study.Context.Barred);
        string answer =
            $"The mean trip is {study.InWords(After.All.Mean)}, and the longest {study.InWords(After.All.Worst)}."
            + (
                plans.Before?.All is { Worst: < double.PositiveInfinity } before
                    ? $" Today they are {study.InWords(before.Mean)} and {study.InWords(before.Worst)}."
                    : ""
            );
        string why = study.MinimisesWorst
            ? "The places were chosen together for whoever is furthest away, however few they are. Among plans with this longest trip a short mean was sought, but that is not proved."
            : "The places were chosen together, and each trip counts as often as its place has demand. So a few in remote places may still have far to go.";
        string objective = study.MinimisesWorst
            ? "The objective is the longest trip"
            : "The objective is all trips added up, each times its demand";
        return new Brief(
            question,
            answer,
            After.New is []
                ? null
                : $"At {Words.List(After.Facilities.Where(each => !each.IsExisting).Select(each => study.Candidates.Ids[each.Candidate]), MostNames)}.",
            why,
            $"{objective}{(study.Context.Distances.Unit?.Suffix is [_, ..] unit ? $", in{unit}" : "")}."
        );
    }

    public Figure Overview() => Maps.Overview();

    public IEnumerable<Chapter> Chapters()
    {
        yield return Lengths();
        if (study.Access.HasCurve)
            yield return new Chapter(
                "What each further facility saves",
                [
                    "Each count has its own best plan, which need not keep the places of the one before.",
                    .. AccessSummary.CurveTable(study, plans),
                ]
            );
        yield return new Chapter("Whom each facility serves", [.. AccessSummary.FacilityTable(study, After)]);
        string[] Row(int point) =>
            [
                study.Demand.Ids[point],
                Words.Number(study.Context.Weights[point]),
                study.InWords(After.TripOf(point)),
                study.Candidates.Ids[After.FacilityOf(point)!.Value],
            ];
        yield return new Chapter(
            "The longest trips",
            [
                .. Words.Table(
                    ["Place", "Demand", "Trip", "To"],
                    study.Context.Points.OrderByDescending(After.TripOf).Take(MostFurthest).Select(Row),
                    endsInText: true,
                    mixesUnits: true
                ),
            ]
        );
    }

    private Chapter Lengths()
    {
        (string Name, Allocation Journeys)[] sides = plans.Before is { } before
            ? [("Before", before), ("After", After)]
            : [("Demand", After)];
        Bar Share(TripBand band, string side, Allocation journeys)
        {
            double weight = journeys.WeightBetween(band.Over, band.UpTo);
            return new(
                sides.Length > 1 ? $"{band.Name}, {side.ToLowerInvariant()}" : band.Name,
                weight,
                $"{Words.Number(weight)} ({Words.Share(weight, After.All.Weight)})"
            );
        }

        return new Chapter("How long the trips are")
        {
            Bars = new(
                "The demand whose trip is so long",
                [.. from band in AccessLooks.Bands(study, After) from side in sides select Share(band, side.Name, side.Journeys)]
            ),
            Figures = sides.Length > 1 ? [.. sides.Select(side => Maps.Small(side.Name, side.Journeys))] : [],
        };
    }
}

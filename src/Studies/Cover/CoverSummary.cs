using Siting.Formats;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Cover;
using Siting.Studies.Problems;
using Siting.Studies.Results;

namespace Siting.Studies.Cover;

/// <summary>Tells a planner whom a plan covers, and whom it leaves out.</summary>
internal sealed class CoverSummary(CoverStudy study, Outcome outcome) : ISummary
{
    private const int MostFacilities = 40,
        MostLeftOut = 5;

    public IEnumerable<Line> Describe()
    {
        PlanCoverage service = study.Serve(outcome);
        return
        [
            .. Covered(service),
            .. LeftOut(service),
            .. study.Context.Notes.Select(note => Words.Field("Read", note)),
            .. NewFacilities(service),
            .. study.Cover.HasCurve ? ["", .. new CoverCurve(study, outcome).Table()] : Array.Empty<Line>(),
        ];
    }

    public string InfeasibleReason()
    {
        (bool Level1, bool Level2)[] served = study.Cover.Services(CoverPlan.Of(outcome.Stages[0].Incumbent.Best!));
        int[] all = [.. Enumerable.Range(0, study.Cover.CandidateCount).Except(study.Cover.Barred)];
        string[] beyond =
        [
            .. study
                .Cover.CoveredWeights(new CoverPlan(all, study.Cover.Level2Count > 0 ? all : []))
                .Index()
                .Where(point => point.Item < study.Cover.Demand[point.Index].Weight)
                .OrderByDescending(point => study.Cover.Demand[point.Index].Weight)
                .Select(point => $"{study.Demand.Ids[point.Index]} ({Words.Number(study.Cover.Demand[point.Index].Weight)})"),
        ];
        return $"The target is {study.TargetInWords}, but a {study.Noun(1)} at every candidate covers at most {study.InWords(Weight(point => served[point] is (true, true)))} of {Words.Number(study.TotalWeight)}."
            + (beyond is [] ? "" : $" Nothing reaches {Words.Count(beyond.Length, "place")}: {Words.List(beyond, 10)}.");
    }

    public string? Verdict() =>
        study.Cover.Target is not null && outcome.IsComplete
            ? $"Proved optimal: it takes {Words.Count((long)outcome.Best!.Objective, $"new {study.Noun(1)}")} to cover {study.TargetInWords}, and no fewer will do."
            : Words.UnfinishedCurve(outcome, study.Cover.HasCurve ? study.Curve(outcome)[^1] : null);

    private double Weight(Func<int, bool> counts) => study.WeightOf(Enumerable.Range(0, study.Cover.Demand.Count).Where(counts));

    private IEnumerable<Line> Covered(PlanCoverage service)
    {
        yield return Words.Field("Covered", $"{study.InWords(Weight(service.IsCovered))} of {Words.Number(study.TotalWeight)}");
        if (study.Cover.Budget is { } budget)
            yield return Words.Field(
                "Cost",
                $"{Words.InFull(budget.CostOf(CoverPlan.Of(outcome.Best!)).Value)} of a budget of {Words.InFull(budget.Limit)}"
            );
        if (study.Context.Level2Radius is not null)
        {
            yield return Words.Field("Level 1", $"{study.InWords(Weight(point => service.Has[point].Level1))} have this service");
            yield return Words.Field("Level 2", $"{study.InWords(Weight(point => service.Has[point].Level2))} have this service");
        }

        if (service.Facilities.Count(facility => facility.IsExisting) is > 0 and var existing)
            yield return Words.Field(
                "Before",
                $"{study.InWords(study.Cover.Covered(new CoverPlan([], [])))} were covered by {Words.Count(existing, "existing facility")}"
            );
    }

    private IEnumerable<Line> LeftOut(PlanCoverage service)
    {
        IReadOnlyList<DemandPoint> demand = study.Cover.Demand;
        int[] leftOut = service.LeftOut;
        if (leftOut.Length > 0)
        {
            double beyond = study.WeightOf(leftOut.Where(study.IsBeyondReach));
            yield return Words.Field(
                "Left out",
                $"{study.InWords(Weight(point => !service.IsCovered(point)))} at {Words.Count(leftOut.Length, "point")}"
                    + (beyond > 0 ? $"; {Words.Number(beyond)} have no candidate in reach" : "")
            );
            yield return Words.Field(
                "Largest",
                string.Join(
                    ", ",
                    leftOut
                        .Take(MostLeftOut)
                        .Select(point => $"{TextFile.Printable(study.Demand.Ids[point])} ({Words.Number(demand[point].Weight)})")
                )
            );
        }
    }

    private IEnumerable<Line> NewFacilities(PlanCoverage service)
    {
        Facility[] added = [.. service.Facilities.Where(facility => !facility.IsExisting)];
        if (added.Length == 0)
            yield break;
        yield return "";
        IEnumerable<string[]> rows = added
            .Take(MostFacilities)
            .Select(facility =>
                new[]
                {
                    study.Candidates.Ids[facility.Candidate],
                    $"{facility.Level}",
                    Words.Number(facility.InReach),
                    Words.Number(facility.Adds),
                }
            );
        foreach (Line line in Words.Table(["New facility", "Level", "In reach", "Adds"], rows))
            yield return line;
        if (added.Length > MostFacilities)
            yield return $"  and {added.Length - MostFacilities:N0} more, in facilities.csv";
        yield return "  A facility adds those who would not be covered without it.";
    }
}

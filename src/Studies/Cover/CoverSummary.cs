using Siting.Formats.Results;
using Siting.SearchCore.Cover;
using Siting.SearchCore.Numerics;

namespace Siting.Formats.Cover;

/// <summary>Tells a planner whom a plan covers, and whom it leaves out.</summary>
internal static class CoverSummary
{
    private const int MostFacilities = 40,
        MostLeftOut = 5;

    public static IEnumerable<Line> Describe(Service service)
    {
        CoverStudy study = service.Study;
        IReadOnlyList<DemandPoint> demand = study.Cover.Demand;
        double Weight(Func<int, bool> counts) =>
            Amount.Sum(Enumerable.Range(0, demand.Count).Where(counts).Select(point => demand[point].Weight)).Value;
        double total = Weight(_ => true);
        string Share(double weight) => $"{Words.Number(weight)} ({Words.Share(weight, total)})";

        yield return Words.Field("Covered", $"{Share(Weight(service.IsCovered))} of {Words.Number(total)}");
        if (study.Context.Level2Radius is not null)
        {
            yield return Words.Field("Level 1", $"{Share(Weight(point => service.Has[point].Level1))} have this service");
            yield return Words.Field("Level 2", $"{Share(Weight(point => service.Has[point].Level2))} have this service");
        }

        if (service.Facilities.Count(facility => facility.IsExisting) is > 0 and var existing)
            yield return Words.Field(
                "Before",
                $"{Share(study.Cover.Covered(new CoverPlan([], [])))} were covered by the {existing:N0} existing facilities"
            );
        int[] leftOut =
        [
            .. Enumerable.Range(0, demand.Count).Where(point => !service.IsCovered(point)).OrderByDescending(point => demand[point].Weight),
        ];
        if (leftOut.Length > 0)
        {
            double beyond = Weight(point => demand[point] is { Level1: [], Level1FromLevel2: [] } or { Level2: [] });
            yield return Words.Field(
                "Left out",
                $"{Share(Weight(point => !service.IsCovered(point)))} at {Words.Count(leftOut.Length, "point")}"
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

        foreach (string note in study.Context.Notes)
            yield return Words.Field("Read", note);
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

using Siting.Formats;
using Siting.Formats.Tables;
using Siting.SearchCore.Engine;

namespace Siting.Studies.Undesirable;

/// <summary>The plans of a front for a spreadsheet.</summary>
internal sealed class UndesirableTables(UndesirableStudy study, Outcome outcome)
{
    public IEnumerable<OutputFile> Files =>
        [new("front.csv", WriteFront), new("assignments.csv", WriteAssignments), new("loads.csv", WriteLoads)];

    private void WriteFront(string path) =>
        CsvFile.Write(
            path,
            ["plan", "cost", "impact", "cost_per_person_spared", "sites", "open", "proved", "cost_bound", "nothing_missing_after"],
            study
                .Plans(outcome)
                .Select(
                    object?[] (entry) =>
                        [
                            entry.Number,
                            entry.Value.Cost,
                            entry.Value.Impact,
                            entry.CostPerPersonSpared,
                            entry.Plan.Open.Length,
                            string.Join("; ", entry.Plan.Open.Select(site => study.Sites.Ids[site])),
                            entry.Proof?.IsEfficient ?? outcome.Status == SolveStatus.Optimal ? 1 : 0,
                            entry.Proof?.CostBound,
                            entry.Proof is { } proof ? (proof.NothingMissingAfter ? 1 : 0) : null,
                        ]
                )
        );

    private void WriteAssignments(string path) =>
        CsvFile.Write(
            path,
            ["plan", "user", "site", "waste", "distance", "cost"],
            study
                .Plans(outcome)
                .SelectMany(entry =>
                    entry.Plan.Hauls.Select(
                        object?[] (haul) =>
                            [
                                entry.Number,
                                study.Users.Ids[haul.User],
                                study.Sites.Ids[haul.Site],
                                haul.Share * study.Undesirable.Waste[haul.User],
                                Distance(haul.User, haul.Site),
                                Math.Round(haul.Share * study.Undesirable.Candidates[haul.Site].Hauls[haul.User], 9),
                            ]
                    )
                )
        );

    private void WriteLoads(string path) =>
        CsvFile.Write(
            path,
            ["plan", "site", "users", "load", "capacity", "fixed_cost", "impact"],
            study
                .Plans(outcome)
                .SelectMany(entry =>
                    entry.Plan.Open.Select(
                        object?[] (site) =>
                            [
                                entry.Number,
                                study.Sites.Ids[site],
                                entry.Plan.Hauls.Count(haul => haul.Site == site),
                                Math.Round(entry.Loads[site], 6),
                                study.Undesirable.Candidates[site].Capacity is < double.PositiveInfinity and var capacity ? capacity : null,
                                study.Undesirable.Candidates[site].FixedCost,
                                study.Undesirable.Candidates[site].Impact,
                            ]
                    )
                )
        );

    private double? Distance(int user, int site) =>
        study.Context.KnowsDistances && study.Context.Distances.Between(user, site) is < double.PositiveInfinity and var distance
            ? Math.Round(distance, 6)
            : null;
}

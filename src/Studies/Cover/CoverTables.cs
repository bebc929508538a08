using Siting.Formats;
using Siting.Formats.Tables;
using Siting.SearchCore.Engine;

namespace Siting.Studies.Cover;

/// <summary>A cover plan for a spreadsheet.</summary>
internal sealed class CoverTables(CoverStudy study, Outcome outcome)
{
    public IEnumerable<OutputFile> Files =>
        [
            new("facilities.csv", WriteFacilities),
            new("demand.csv", WriteDemand),
            .. study.Cover.HasCurve ? [new CoverCurve(study, outcome).File] : Array.Empty<OutputFile>(),
        ];

    private void WriteFacilities(string path) =>
        CsvFile.Write(
            path,
            [.. study.Candidates.Headings(), "level", "existing", "in_reach", "adds"],
            study
                .Serve(outcome)
                .Facilities.Select(
                    object?[] (facility) =>
                        [
                            .. study.Candidates.Cells(facility.Candidate),
                            facility.Level,
                            facility.IsExisting ? 1 : 0,
                            facility.InReach,
                            facility.Adds,
                        ]
                )
        );

    private void WriteDemand(string path)
    {
        PlanCoverage service = study.Serve(outcome);
        int[] levels = service.Facilities.Any(facility => facility.Level == 2) ? [1, 2] : [1];
        object?[] Nearest(int point, int level) =>
            service.Nearest(point, level) is var (candidate, distance)
                ? [study.Candidates.Ids[candidate], Math.Round(distance, 6)]
                : [null, null];
        CsvFile.Write(
            path,
            [
                .. study.Demand.Headings(),
                "weight",
                "covered",
                .. levels.SelectMany(level => new[] { $"level{level}_service", $"nearest_level{level}", $"level{level}_distance" }),
            ],
            service.Has.Select(
                object?[] (has, point) =>
                    [
                        .. study.Demand.Cells(point),
                        study.Cover.Demand[point].Weight,
                        service.IsCovered(point) ? 1 : 0,
                        .. levels.SelectMany(
                            IEnumerable<object?> (level) => [(level == 1 ? has.Level1 : has.Level2) ? 1 : 0, .. Nearest(point, level)]
                        ),
                    ]
            )
        );
    }
}

using Siting.Formats;
using Siting.Formats.Tables;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Cover;
using Siting.SearchCore.Numerics;
using Siting.Studies.Problems;
using Siting.Studies.Report;
using Siting.Studies.Results;

namespace Siting.Studies.Cover;

/// <summary>What each further level 1 facility adds.</summary>
internal sealed class CoverCurve(CoverStudy study, Outcome outcome)
{
    private readonly CurvePoint[] points = study.Curve(outcome);

    public OutputFile File =>
        new("curve.csv", path =>
            CsvFile.Write(
                path,
                ["count", "objective", "bound", "proved", "adds", "level1", "level2"],
                points.Select(
                    object?[] (point, at) =>
                        [
                            point.Count,
                            Covered(point),
                            study.InUsersSign(point.Bound),
                            point.IsProved ? 1 : 0,
                            Adds(at),
                            Ids(CoverPlan.Of(point.Best!).Level1),
                            Ids(CoverPlan.Of(point.Best!).Level2),
                        ]
                )
            )
        );

    public IEnumerable<Line> Table()
    {
        double total = study.TotalWeight;
        return Words.Table(
            [$"New {Words.Plural(study.Noun(1))}", "Covered", "Share", "Extra covered", ""],
            points.Select(
                string[] (point, at) =>
                    [
                        $"{point.Count}",
                        Words.Number(Covered(point)),
                        Words.Share(Covered(point), total),
                        Adds(at) is { } gain ? Words.Number(gain) : "",
                        point.IsProved ? "" : "not proved",
                    ]
            ),
            endsInText: true
        );
    }

    public Chapter Chapter() =>
        new(
            $"What each further {study.Noun(1)} adds",
            ["Each count has its own best plan, which need not keep the places of the one before.", .. Table()]
        )
        {
            Bars = new(
                "Demand added against the plan with one fewer",
                [
                    .. points
                        .Index()
                        .Where(each => Adds(each.Index) >= 0)
                        .Select(each => new Bar(
                            $"Number {each.Item.Count}",
                            Adds(each.Index)!.Value,
                            Words.Number(Adds(each.Index)!.Value)
                        )),
                ]
            ),
        };

    private double Covered(CurvePoint point) => study.InUsersSign(point.Best!.Objective);

    private string Ids(int[] candidates) => string.Join("; ", candidates.Select(candidate => study.Candidates.Ids[candidate]));

    // With new facilities of level 2, no search tells what they cover alone.
    private double? Adds(int at) =>
        (
            at > 0 ? Covered(points[at - 1])
            : points[0].Count == 1 && study.Cover.Level2Count == 0 ? study.Cover.Covered(new CoverPlan([], []))
            : (double?)null
        )
            is { } fewer
            ? (Amount.Of(Covered(points[at])) - Amount.Of(fewer)).Value
            : null;
}

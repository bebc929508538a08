using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Cover;
using Siting.Studies.Places;
using Siting.Studies.Problems;
using Siting.Studies.Report;
using Siting.Studies.Report.Maps;
using Siting.Studies.Results;
using Choice = Siting.Studies.Report.Maps.Choice;

namespace Siting.Studies.Cover;

/// <summary>The words of a cover report: whom the plan covers, what each facility adds, and who is left out.</summary>
internal sealed class CoverReport(CoverStudy study, Outcome outcome) : IReportContent
{
    private const int MostNames = 20,
        MostBars = 40,
        MostLeftOut = 20;
    private readonly PlaceMap map = new(study.Context.Distances, study.Context.Backdrop);

    public string Title => study.Title;

    private PlanCoverage After => study.Serve(outcome);

    private PlanCoverage? Before =>
        After.Facilities.Any(facility => facility.IsExisting) ? field ??= new(study, new CoverPlan([], [])) : null;

    private CoverMaps Maps => field ??= new(study, After, map);

    private Facility[] New => Array.FindAll(After.Facilities, facility => !facility.IsExisting);

    private int[] LeftOut => After.LeftOut;

    private IEnumerable<int> Points => Enumerable.Range(0, study.Demand.Ids.Length);

    public Brief Brief()
    {
        string covered =
            $"{(study.Cover.Target is null ? "They cover" : $"It takes {Facilities(New.Count(facility => facility.Level == 1), 1)}. The new facilities cover")} {Share(Points.Where(After.IsCovered))} of {(study.Demand.AreCells ? $"{Words.Number(study.TotalWeight)} people" : $"a demand of {Words.Number(study.TotalWeight)}")}";
        string answer =
            (
                Before is null
                    ? $"{covered}."
                    : $"{covered} together with the existing ones, which alone cover {Share(Points.Where(Before.IsCovered))}."
            ) + (LeftOut is [] ? " Nobody is left out." : $" That leaves out {Share(LeftOut)}, at {Words.Count(LeftOut.Length, "place")}.");
        string where = string.Join(
            " ",
            New.GroupBy(facility => facility.Level)
                .Select(level =>
                    $"{Words.Capital(Words.Plural(study.Noun(level.Key), level.Count()))} at {Words.List(level.Select(Name), MostNames)}."
                )
        );
        string? why = New.MaxBy(facility => facility.Adds) is { Adds: > 0 } most
            ? $"The places were chosen together, so that they reach {(study.Cover.Target is null ? "as many as they can" : "enough")} between them. {Name(most)} matters most: without it, {Words.Number(most.Adds)} would lose cover."
            : null;
        return new Brief(
            Question()
                + CandidateRules.InWords(
                    study.Candidates,
                    [.. study.Cover.Required.Level2, .. study.Cover.Required.Level1],
                    study.Cover.Barred
                ),
            answer
                + (study.Cover.Budget is { } budget ? $" They cost {Words.InFull(budget.CostOf(CoverPlan.Of(outcome.Best!)).Value)}." : ""),
            where == "" ? null : where,
            why,
            study.Cover.Target is not null ? "Another plan of this size may cover a little more."
                : study.Demand.AreCells ? "The objective is the number of people covered."
                : "The objective is the demand covered: the people, or whatever else the places are weighed by."
        );
    }

    public Figure Overview()
    {
        const int MostPointsInAll = 300_000,
            MostRoadMaps = 12;
        int most = Math.Clamp(
            MostPointsInAll / study.Demand.Ids.Length,
            2,
            study.Context.Distances.RouteMap() is null ? int.MaxValue : MostRoadMaps
        );
        CurvePoint[] curve = study.Curve(outcome);
        if (curve.Length < 2)
            return Maps.Overview();
        Choice Choice(CurvePoint point)
        {
            PlanCoverage service = point.Count == study.Cover.Level1Count ? After : new(study, CoverPlan.Of(point.Best!));
            return new(
                Facilities(point.Count, 1),
                $"{Share(Points.Where(service.IsCovered))} covered{(point.IsProved ? "" : ", not proved")}",
                [point.Count, study.InUsersSign(point.Best!.Objective)],
                new CoverMaps(study, service, map).Plan(),
                []
            )
            {
                IsProved = point.IsProved,
            };
        }

        Choice[] choices = [.. Sampling.Evenly(curve, most).Select(Choice)];
        return map.Figure("Who is covered", "A larger symbol is more demand.") with
        {
            Picker = new("plan", [$"New {Words.Plural(study.Noun(1))}", "Demand covered"], 0, 1, choices) { First = choices.Length - 1 },
        };
    }

    public IEnumerable<Chapter> Chapters()
    {
        if (Before is { } before)
            yield return BeforeAndAfter(before);
        if (study.Cover.HasCurve)
            yield return new CoverCurve(study, outcome).Chapter();
        if (New.Length > 0)
            yield return Additions();
        if (LeftOut.Length > 0)
            yield return new Chapter("Who is left out", [.. WhoIsLeftOut()]) { Figures = [Maps.LeftOut()] };
    }

    private string Facilities(int count, int level) => Words.Count(count, $"new {study.Noun(level)}");

    private string Name(Facility facility) => study.Candidates.Ids[facility.Candidate];

    private string Share(IEnumerable<int> points) => study.InWords(study.WeightOf(points));

    private string Question()
    {
        CoverContext context = study.Context;
        Func<double, string> length = context.Distances.InWords;
        string way = context.Distances.Way(),
            among = $"among {Words.Count(study.Candidates.Ids.Length, "candidate")}";
        CoverProblem cover = study.Cover;
        string Some(int level, int count, int[] built) =>
            cover.Budget is null ? Facilities(count, level)
            : count < cover.CandidateCount - built.Union(cover.Barred).Count() ? $"up to {Facilities(count, level)}"
            : $"new {Words.Plural(study.Noun(level))}";
        string second = context.Level2Radius is null ? "" : Some(2, cover.Level2Count, cover.Existing.Level2),
            asked = cover.Target is not null
                ? $"How few new {Words.Plural(study.Noun(1))}, {among}{(second == "" ? "" : $" and beside {second}")}, can cover {study.TargetInWords} of the demand?"
                : $"Where, {among}, can {Some(1, cover.Level1Count, cover.Existing.Level1)}{(second == "" ? "" : $" and {second}")} cover the most{(cover.Budget is { } budget ? $" for a budget of {Words.InFull(budget.Limit)}" : "")}?";
        return context.Level2Radius is { } far
            ? $"{asked} A place is covered if its nearest {study.Noun(2)} is within {length(far)}, and it also has basic service: its nearest {study.Noun(1)} "
                + $"within {length(context.Level1Radius)}, or that {study.Noun(2)} within {length(context.Level1FromLevel2Radius)}. Distances go {way}."
            : $"{asked} A place is covered if it has one within {length(context.Level1Radius)}, {way}.";
    }

    private Chapter BeforeAndAfter(PlanCoverage before)
    {
        string[] Row(string name, Func<PlanCoverage, double> value) =>
            [name, Words.Number(value(before)), Words.Number(value(After)), Words.Number(value(After) - value(before))];
        double Having(Func<int, bool> has) => study.WeightOf(Points.Where(has));
        string[][] rows =
        [
            Row("Facilities", service => service.Facilities.Length),
            Row("Demand covered", service => Having(service.IsCovered)),
            .. study.Context.Level2Radius is null
                ? Array.Empty<string[]>()
                :
                [
                    Row("With basic service", service => Having(point => service.Has[point].Level1)),
                    Row($"In reach of {Words.Plural(study.Noun(2))}", service => Having(point => service.Has[point].Level2)),
                ],
            Row("Demand left out", service => Having(point => !service.IsCovered(point))),
            Row("Places left out", service => Points.Count(point => !service.IsCovered(point))),
        ];
        Figure Map(string title, PlanCoverage service) =>
            Maps.Small(title, $"{Share(Points.Where(service.IsCovered))} are covered.", service);
        return new Chapter("Before and after", [.. Words.Table(["", "Before", "After", "Change"], rows, mixesUnits: true)])
        {
            Figures = [Map("Before", before), Map("After", After)],
        };
    }

    private Chapter Additions() =>
        new(
            "What each new facility adds",
            "A facility adds those who would lose cover if it alone were left out. Those whom two facilities reach count for neither, so the figures need not add up to the gain."
                + (New.Length > MostBars ? $" These are the first {MostBars}; facilities.csv has them all." : "")
        )
        {
            Bars = new(
                "Demand added, and in brackets all that is in its reach",
                [
                    .. New.OrderByDescending(facility => facility.Adds)
                        .Take(MostBars)
                        .Select(facility => new Bar(
                            Name(facility) + (study.HasTwoLevels ? $", {study.Noun(facility.Level)}" : ""),
                            facility.Adds,
                            $"{Words.Number(facility.Adds)} ({Words.Number(facility.InReach)})"
                        )),
                ]
            ),
        };

    private IEnumerable<Line> WhoIsLeftOut()
    {
        const int MostParts = 3;

        IEnumerable<string> parts = LeftOut
            .GroupBy(point => map.Part(study.Demand, point))
            .Select(part => (Name: part.Key, Weight: study.WeightOf(part)))
            .OrderByDescending(part => part.Weight)
            .Take(MostParts)
            .Select(part => $"{Words.Number(part.Weight)} in {part.Name}");
        yield return $"{Share(LeftOut)} are left out, at {Words.Count(LeftOut.Length, "place")}."
            + (map.IsDiagram ? "" : $" There are {Words.List(parts)}.")
            + (
                study.WeightOf(LeftOut.Where(study.IsBeyondReach)) is > 0 and var beyond
                    ? $" No plan could cover {Words.Number(beyond)} of them, since no candidate is in their reach."
                    : ""
            )
            + (
                LeftOut.Length > MostLeftOut
                    ? $" The table has the {MostLeftOut} largest places left out, and demand.csv has them all."
                    : ""
            );
        string[] Row(int point)
        {
            int level = After.Has[point].Level1 ? 2 : 1;
            string nearest = After.Nearest(point, level) is var (candidate, distance)
                ? $"{study.Noun(level)} at {study.Candidates.Ids[candidate]}, {study.Context.Distances.InWords(distance)}"
                : "none";
            string lacks =
                study.Context.Level2Radius is not null && After.Has[point] is (false, false)
                    ? "both kinds too far"
                    : $"{study.Noun(level)} too far";
            return
            [
                study.Demand.AreCells && map.Beside(point) is { } near ? $"{near} ({study.Demand.Ids[point]})" : study.Demand.Ids[point],
                Words.Number(study.Cover.Demand[point].Weight),
                .. map.Part(study.Demand, point) is { } part ? [part[4..]] : Array.Empty<string>(),
                study.IsBeyondReach(point) ? "no candidate in reach" : lacks,
                nearest,
            ];
        }

        foreach (
            Line line in Words.Table(
                ["Place", "Demand", .. map.IsDiagram ? Array.Empty<string>() : ["Lies in"], "Why", "Nearest"],
                LeftOut.Take(MostLeftOut).Select(Row)
            )
        )
            yield return line;
    }
}

using Siting.Formats;
using Siting.Formats.Vectors;
using Siting.SearchCore.Engine;
using Siting.Studies.Problems;
using Siting.Studies.Report;
using Siting.Studies.Results;

namespace Siting.Studies.Undesirable;

/// <summary>The plans of a front for a GIS and for the report.</summary>
internal sealed class WasteMaps(UndesirableStudy study, Outcome outcome) : IReportContent
{
    private const int MostLines = 200_000,
        MostHaulsInAPage = 2_000_000;
    private readonly PlaceMap map = new(study.Users, study.Sites);

    public string Title => study.Context.ImpactRadius is null ? "Which sites cost least?" : "What does it cost to affect fewer people?";

    public IEnumerable<OutputFile> Files =>
        map.Files(
            new("facilities", "POINT", ["plan", "id", "load", "existing"], Facilities),
            new("demand", "POINT", ["id", "waste"], Demand),
            new("allocations", "LINESTRING", ["plan", "user", "site", "cost"], Allocations)
        );

    public IEnumerable<Figure> Figures() => [Map()];

    private Figure Map()
    {
        Choice[] choices =
        [
            .. PlansWithin(MostHaulsInAPage)
                .Select(entry => new Choice(
                    $"Plan {entry.Number}: cost {Words.Number(entry.Value.Cost)}, impact {Words.Number(entry.Value.Impact)}",
                    entry.Value.Cost,
                    entry.Value.Impact,
                    entry.Plan.Open,
                    entry.Plan.Goes
                )),
        ];
        return map.Frame(
            choices.Length > 1 ? "The choice" : "The plan",
            choices.Length > 1
                ? "Each point is a plan. Choose one to see its sites and hauls below."
                : "Lines lead from each user to its site."
        ) with
        {
            Dots =
            [
                map.Dots("User", Palette.Sky, study.Users, Enumerable.Range(0, study.Users.Ids.Length), PlaceMap.Sizes(study.Waste.Waste)),
                map.Dots("Candidate", Palette.Slate, study.Sites, Enumerable.Range(0, study.Sites.Ids.Length), _ => 4),
            ],
            Legend = [new("Open site", Palette.Vermilion)],
            Choices = choices,
        };
    }

    private ListedPlan[] PlansWithin(int mostHauls) =>
        ListedPlan.Spread(study.Plans(outcome), Math.Max(2, mostHauls / study.Users.Ids.Length));

    private IEnumerable<FeatureRow> Facilities() =>
        from entry in study.Plans(outcome)
        from site in entry.Plan.Open
        select new FeatureRow(
            study.Sites.PointAt(site),
            [entry.Number, study.Sites.Ids[site], entry.Loads[site], study.Waste.Candidates[site].IsExisting ? 1 : 0]
        );

    private IEnumerable<FeatureRow> Demand() =>
        study.Users.Ids.Select((id, user) => new FeatureRow(study.Users.PointAt(user), [id, study.Waste.Waste[user]]));

    private IEnumerable<FeatureRow> Allocations() =>
        from entry in PlansWithin(MostLines)
        from user in Enumerable.Range(0, study.Users.Ids.Length)
        let site = entry.Plan.Goes[user]
        select new FeatureRow(
            study.Users.LineTo(user, study.Sites, site),
            [entry.Number, study.Users.Ids[user], study.Sites.Ids[site], study.Waste.Candidates[site].Hauls[user]]
        );
}

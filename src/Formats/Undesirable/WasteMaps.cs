using Siting.Formats.Features;
using Siting.Formats.Problems;
using Siting.Formats.Report;
using Siting.Formats.Results;
using Siting.SearchCore.Engine;

namespace Siting.Formats.Undesirable;

/// <summary>The plans of a front for a GIS and for the report.</summary>
internal sealed class WasteMaps(UndesirableStudy study)
{
    private const int MostLines = 200_000,
        MostHaulsInAPage = 2_000_000;

    public IEnumerable<OutputFile> Files => new PlaceMap(study.Users, study.Sites).Files(Facilities, _ => Demand(), Allocations);

    public Figure Figure(Outcome outcome)
    {
        var map = new PlaceMap(study.Users, study.Sites);
        Choice[] choices =
        [
            .. Spread(outcome, MostHaulsInAPage)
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

    // All plans, or as many as have so many hauls in all, spread evenly from the first to the last.
    private IEnumerable<ListedPlan> Spread(Outcome outcome, int mostHauls)
    {
        ListedPlan[] plans = study.Plans(outcome);
        int count = Math.Max(2, mostHauls / study.Users.Ids.Length);
        return plans.Length <= count
            ? plans
            : Enumerable.Range(0, count).Select(at => plans[(int)((long)at * (plans.Length - 1) / (count - 1))]);
    }

    private FeatureLayer Facilities(Outcome outcome) =>
        new(
            "facilities",
            "POINT",
            ["plan", "id", "load", "existing"],
            [
                .. study
                    .Plans(outcome)
                    .SelectMany(entry =>
                        entry.Plan.Open.Select(site =>
                            (
                                FeatureLayer.At(study.Sites, site),
                                (object?[])
                                    [
                                        entry.Number,
                                        study.Sites.Ids[site],
                                        entry.Loads[site],
                                        study.Waste.Candidates[site].IsExisting ? 1 : 0,
                                    ]
                            )
                        )
                    ),
            ]
        );

    private FeatureLayer Demand() =>
        new(
            "demand",
            "POINT",
            ["id", "waste"],
            [.. study.Users.Ids.Select((id, user) => (FeatureLayer.At(study.Users, user), (object?[])[id, study.Waste.Waste[user]]))]
        );

    private FeatureLayer Allocations(Outcome outcome) =>
        new(
            "allocations",
            "LINESTRING",
            ["plan", "user", "site", "cost"],
            [
                .. Spread(outcome, MostLines)
                    .SelectMany(entry =>
                        entry.Plan.Goes.Select(
                            (site, user) =>
                                (
                                    FeatureLayer.Between(study.Users, user, study.Sites, site),
                                    (object?[])
                                        [
                                            entry.Number,
                                            study.Users.Ids[user],
                                            study.Sites.Ids[site],
                                            study.Waste.Candidates[site].Hauls[user],
                                        ]
                                )
                        )
                    ),
            ]
        );
}

using Siting.Formats;
using Siting.Formats.Styles;
using Siting.Formats.Vectors;
using Siting.SearchCore.Engine;
using Siting.Studies.Places;
using Siting.Studies.Results;

namespace Siting.Studies.Undesirable;

/// <summary>The plans of a front for a GIS. The styles show the first, and the project has a group for each of a few.</summary>
internal sealed class UndesirableLayers(UndesirableStudy study, Outcome outcome)
{
    private const int MostLines = 200_000,
        MostRouteVertices = 2_000_000,
        MostGroups = 12;

    public IEnumerable<OutputFile> Files
    {
        get
        {
            (FeatureLayer Layer, QgisStyle Style)[] ofPlans =
            [
                OfPlans(
                    "facilities",
                    "POINT",
                    ["plan", "id", "load", "existing"],
                    Facilities,
                    new("Open site", UndesirableLooks.Open, "\"existing\" = 0"),
                    new("Existing site", UndesirableLooks.Existing, "\"existing\" = 1")
                ),
                OfPlans(
                    "allocations",
                    "LINESTRING",
                    ["plan", "user", "site", "cost"],
                    Allocations,
                    new StyleRule("Haul", UndesirableLooks.Haul)
                ),
                .. study.CircleRadius > 0
                    ?
                    [
                        OfPlans(
                            "impact",
                            "POLYGON",
                            ["plan", "site", "impact"],
                            Circles,
                            new StyleRule("Impact radius", UndesirableLooks.Impact)
                        ),
                    ]
                    : Array.Empty<(FeatureLayer, QgisStyle)>(),
                .. Routes is null
                    ? Array.Empty<(FeatureLayer, QgisStyle)>()
                    : [OfPlans("service_areas", "POLYGON", ["plan", "site"], Areas, new StyleRule("Area served", UndesirableLooks.Served))],
            ];
            FeatureLayer demand =
                    new("demand", "POINT", ["id", "waste"], Demand) { Style = new(new StyleRule("User", UndesirableLooks.User)) },
                candidates = study.Sites.AsLayer("candidates", UndesirableLooks.Candidate);
            return new PlaceMap(study.Context.Distances, study.Context.Backdrop).Files(
                study.Title,
                [ofPlans[0].Layer, demand, .. ofPlans[1..].Select(each => each.Layer), candidates],
                show =>
                    [
                        .. from plan in Sampling.Evenly(Drawn, MostGroups)
                        from each in ofPlans
                        select show(each.Layer) with
                        {
                            Style = each.Style,
                            Subset = $"\"plan\" = {plan.Number}",
                            Group = $"Plan {plan.Number}",
                            IsOn = plan.Number == 1,
                        },
                        show(demand),
                        show(candidates),
                    ]
            );
        }
    }

    /// <summary>The plans that have their hauls and circles.</summary>
    private ListedPlan[] Drawn => Sampling.Evenly(study.Plans(outcome), Math.Max(2, MostLines / study.Users.Ids.Length));

    private HaulRoutes? Routes => field ??= HaulRoutes.Of(study, Drawn, MostRouteVertices / Drawn.Length);

    /// <summary>A layer that shows its first plan, and the style for any one plan.</summary>
    private static (FeatureLayer, QgisStyle) OfPlans(
        string name,
        string kind,
        string[] fields,
        Func<IEnumerable<FeatureRow>> rows,
        params StyleRule[] rules
    )
    {
        string? label = kind == "POINT" ? QgisStyle.Field("id") : null;
        StyleRule[] first =
        [
            .. rules.Select(rule =>
                rule with
                {
                    Label = $"{rule.Label}, plan 1",
                    Filter = string.Join(" AND ", new[] { "\"plan\" = 1", rule.Filter }.Except([""])),
                }
            ),
        ];
        var style = new QgisStyle([.. first, new("Other plans", rules[0].Look, "\"plan\" > 1", IsOn: false)]) { Label = label };
        return (new FeatureLayer(name, kind, fields, rows) { Style = style }, new QgisStyle(rules) { Label = label });
    }

    private IEnumerable<FeatureRow> Circles()
    {
        var map = new PlaceMap(study.Context.Nuisance, study.Context.Backdrop);
        return from entry in Drawn
               from site in entry.Plan.Open
               select new FeatureRow(
                   map.Circle(site, study.CircleRadius!.Value),
                   [entry.Number, study.Sites.Ids[site], study.Undesirable.Candidates[site].Impact]
               );
    }

    private IEnumerable<FeatureRow> Areas() =>
        from entry in Drawn
        from served in Routes!.Areas(entry)
        select new FeatureRow(served.Area, [entry.Number, study.Sites.Ids[served.Site]]);

    private IEnumerable<FeatureRow> Facilities() =>
        from entry in study.Plans(outcome)
        from site in entry.Plan.Open
        select new FeatureRow(
            study.Sites.PointAt(site),
            [entry.Number, study.Sites.Ids[site], entry.Loads[site], study.Exists(site) ? 1 : 0]
        );

    private IEnumerable<FeatureRow> Demand() =>
        study.Users.Ids.Select((id, user) => new FeatureRow(study.Users.PointAt(user), [id, study.Undesirable.Waste[user]]));

    private IEnumerable<FeatureRow> Allocations() =>
        from entry in Drawn
        from haul in entry.Plan.Hauls
        let user = haul.User
        let site = haul.Site
        select new FeatureRow(
            Routes?.Lines[Routes.NumberOf(user, site)] ?? study.Users.LineTo(user, study.Sites, site),
            [entry.Number, study.Users.Ids[user], study.Sites.Ids[site], haul.Share * study.Undesirable.Candidates[site].Hauls[user]]
        );
}

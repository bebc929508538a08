using NetTopologySuite.Geometries;
using Siting.SearchCore.Models.Undesirable;
using Siting.Studies.Places;
using Siting.Studies.Report.Maps;
using Siting.Studies.Results;

namespace Siting.Studies.Undesirable;

/// <summary>The map on which a reader picks plans, with the tables of each.</summary>
internal sealed class UndesirableMaps(UndesirableStudy study, ListedPlan[] plans, PlaceMap map)
{
    private const int MostHauls = 1_500_000,
        MostPlans = 500,
        MostRouteVertices = 300_000,
        MostRows = 25;

    private ListedPlan[] Shown => field ??= Sampling.Evenly(plans, Math.Clamp(MostHauls / study.Users.Ids.Length, 2, MostPlans));

    private bool HasImpact => study.Context.ImpactRadius is not null;

    private Features Users =>
        field ??= map.Points(
            study.Users,
            [
                .. study.Context.Residents is { } residents ? [new("residents", Column.Of(residents))] : Array.Empty<Field>(),
                new("waste", Column.Of(study.Undesirable.Waste)),
            ]
        );

    private Features Sites =>
        field ??= map.Points(
            study.Sites,
            [
                new("fixed cost", Column.Of(study.Undesirable.Candidates.Select(site => site.FixedCost))),
                new("capacity", Column.Of(study.Undesirable.Candidates.Select(site => site.Capacity))),
                .. HasImpact
                    ? [new("people affected", Column.Of(study.Undesirable.Candidates.Select(site => site.Impact)))]
                    : Array.Empty<Field>(),
            ]
        );

    private Column Sizes => field ??= PlaceMap.Sizes(study.Context.Residents ?? study.Undesirable.Waste);

    private int[] EverOpen => field ??= [.. Shown.SelectMany(plan => plan.Plan.Open).Distinct().Order()];

    private Features? Circles =>
        study.CircleRadius is { } radius
            ? field ??= new PlaceMap(study.Context.Nuisance, study.Context.Backdrop).Circles(EverOpen, radius)
            : null;

    private HaulRoutes? Routes => field ??= HaulRoutes.Of(study, Shown, MostRouteVertices);

    private Features RouteLines => field ??= map.Shapes(Routes!.Lines.Select(line => ((Geometry)line, "")));

    private Layer[] Places =>
        [new Drawing("Candidate", Sites, UndesirableLooks.Candidate), new Drawing("User", Users, UndesirableLooks.User) { Sizes = Sizes }];

    /// <summary>For paper, where nothing can be picked.</summary>
    public Figure[] Small(ListedPlan[] wanted) =>
        [
            .. wanted
                .Where(Shown.Contains)
                .Distinct()
                .Select(Choice)
                .Select(choice =>
                    map.Figure(choice.Name, $"{Words.Capital(choice.Label)}.", [.. Places, .. choice.Layers]) with
                    {
                        IsSmall = true,
                    }
                ),
        ];

    public Figure Overview()
    {
        string caption =
            "Lines lead from each user to its site."
            + (plans.Length > 1 ? " Plan 1 comes first as the cheapest, and is no recommendation." : "")
            + (HasImpact && Circles is null ? " The impact radius goes by the table of trips, so it is no circle." : "")
            + (
                Shown.Length < plans.Length
                    ? $" {Shown.Length:N0} of the {plans.Length:N0} plans can be shown; front.csv has them all."
                    : ""
            );
        return map.Figure(plans.Length > 1 ? "The plans" : "Where the waste goes", caption, Places) with
        {
            Picker = new Picker(
                "plan",
                ["Cost", .. HasImpact ? ["People affected"] : Array.Empty<string>(), "Open sites"],
                0,
                1,
                [.. Shown.Select(Choice)]
            ),
        };
    }

    /// <summary>The users near a plan's sites, the largest first, each with those sites.</summary>
    private IGrouping<int, int>[] Affected(ListedPlan plan) =>
        [
            .. plan
                .Plan.Open.SelectMany(site => study.Neighbours(site).Select(user => (User: user, Site: site)))
                .GroupBy(pair => pair.User, pair => pair.Site)
                .OrderByDescending(user => study.Context.Residents?[user.Key]),
        ];

    private static string[][] Table(string[] header, string[][] rows) =>
        [
            header,
            .. rows.Take(MostRows),
            .. rows.Length > MostRows
                ?
                [
                    [$"and {rows.Length - MostRows:N0} more"],
                ]
                : Array.Empty<string[]>(),
        ];

    private Choice Choice(ListedPlan plan)
    {
        int[] open = [.. plan.Plan.Open.OrderByDescending(site => plan.Loads[site])];
        IGrouping<int, int>[] affected = Affected(plan);
        Drawing Open(string name, bool isExisting) =>
            new(name, Sites, isExisting ? UndesirableLooks.Existing : UndesirableLooks.Open)
            {
                Which = Column.Of(open.Where(site => study.Exists(site) == isExisting)),
                Labels = Labels.Answer,
                IsCompared = true,
            };
        List<Layer> layers = [];
        if (Circles is { } circles)
            layers.Add(
                new Drawing($"Impact radius, {study.Context.Nuisance.InWords(study.CircleRadius!.Value)}", circles, UndesirableLooks.Impact)
                {
                    Which = Column.Of(open.Select(site => Array.BinarySearch(EverOpen, site))),
                }
            );
        layers.AddRange(Hauls(plan));
        if (HasImpact)
            layers.Add(
                new Drawing("Affected", Users, UndesirableLooks.Affected)
                {
                    Which = Column.Of(affected.Select(user => user.Key)),
                    Sizes = Sizes,
                    Labels = study.Users.AreCells ? Labels.None : Labels.Minor,
                    IsCompared = true,
                }
            );
        if (open.Any(study.Exists))
            layers.Add(Open("Existing site", isExisting: true));
        layers.Add(Open("Open site", isExisting: false));
        bool isProved = plan.Proof?.IsEfficient != false;
        return new Choice(
            plans.Length > 1 ? $"Plan {plan.Number}" : "The plan",
            $"cost {Words.Number(plan.Value.Cost)}{(HasImpact ? $", affects {Words.Number(plan.Value.Impact)}" : "")}{(isProved ? "" : ", not proved")}",
            [plan.Value.Cost, .. HasImpact ? [plan.Value.Impact] : Array.Empty<double>(), open.Length],
            [.. layers],
            [SiteTable(plan, open), .. affected is [] ? Array.Empty<string[][]>() : [AffectedTable(affected)]]
        )
        {
            IsProved = isProved,
            Solution = plan.Number - 1,
        };
    }

    private Layer[] Hauls(ListedPlan plan) =>
        Routes is not { } routes
            ? [new Links("Haul", Users, Sites, Column.Of(plan.Plan.Assignment), UndesirableLooks.Haul), .. LesserHauls(plan.Plan)]
            :
            [
                new Drawing(
                    "Area served",
                    map.Shapes(routes.Areas(plan).Select(each => ((Geometry)each.Area, study.Sites.Ids[each.Site]))),
                    UndesirableLooks.Served
                ),
                new Drawing("Haul", RouteLines, UndesirableLooks.Haul with { Size = 1.5 })
                {
                    Which = Column.Of(plan.Plan.Hauls.Select(haul => routes.NumberOf(haul.User, haul.Site))),
                },
            ];

    private Layer[] LesserHauls(WastePlan plan) =>
        plan.Parts is []
            ? []
            :
            [
                new Drawing(
                    "Haul of a smaller share",
                    map.Lines(plan.Parts.Where(haul => haul.Site != plan.Assignment[haul.User]).Select(haul => (haul.User, haul.Site))),
                    UndesirableLooks.Haul with
                    {
                        Dash = [4, 3],
                    }
                ),
            ];

    private string[][] SiteTable(ListedPlan plan, int[] open)
    {
        Dictionary<int, int> users = plan.Plan.Hauls.CountBy(haul => haul.Site).ToDictionary();
        string[] Row(int site) =>
            [
                study.Sites.Ids[site],
                $"{users.GetValueOrDefault(site):N0}",
                Words.Roughly(plan.Loads[site]),
                .. HasImpact ? [Words.Number(study.Undesirable.Candidates[site].Impact)] : Array.Empty<string>(),
            ];
        return Table(["Site", "Users", "Load", .. HasImpact ? ["Affects"] : Array.Empty<string>()], [.. open.Select(Row)]);
    }

    private string[][] AffectedTable(IGrouping<int, int>[] affected) =>
        Table(
            ["Affected", "Residents", "By"],
            [
                .. affected.Select(
                    string[] (user) =>
                        [
                            study.Users.Ids[user.Key],
                            study.Context.Residents is { } residents ? Words.Number(residents[user.Key]) : "",
                            Words.List(user.Select(site => study.Sites.Ids[site]), 3),
                        ]
                ),
            ]
        );
}

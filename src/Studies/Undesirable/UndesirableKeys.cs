using Siting.Formats;
using Siting.Formats.Toml;
using Siting.SearchCore.Models.Undesirable;
using Siting.Studies.Places;

namespace Siting.Studies.Undesirable;

/// <summary>The numbers at the top of an undesirable-facility problem. One that is missing or wrong is null.</summary>
internal sealed record UndesirableKeys(
    double? TransportCost,
    Quantity? MaxHaul,
    Quantity? MinSeparation,
    Quantity? ImpactRadius,
    string? ImpactDistance,
    int? MaxSites,
    (Question Kind, double Increase) Asked
)
{
    public static string[] Names { get; } =
    [
        "model",
        "users",
        .. DemandTables.CommonKeys,
        "candidate_distances",
        "assignment_costs",
        "transport_cost",
        "waste_per_resident",
        CandidateRules.MustOpen,
        "max_sites",
        "max_haul",
        "min_separation",
        "impact_radius",
        "impact_distance",
        "count_once",
        "split",
        "max_cost_increase",
        "max_impact_increase",
        "report",
    ];

    public bool CountsOnce { get; init; }

    public bool MaySplit { get; init; }

    public bool NeedsDistances =>
        TransportCost is not null || MaxHaul is not null || (ImpactRadius is not null && ImpactDistance != "straight");

    public static UndesirableKeys Read(Section root)
    {
        Faults faults = root.Source.Faults;
        Quantity? Length(string key) => faults.Try(() => root.Quantity(key, 0));
        return new(
            faults.Try(() => root.Number("transport_cost", 0)),
            Length("max_haul"),
            Length("min_separation"),
            Length("impact_radius"),
            faults.Try(() =>
                root.Choice("impact_distance", "straight", "table") is var way && way == "table" && !root.Has("distances")
                    ? throw root.Error(
                        "impact_distance",
                        "there is no table to measure by.",
                        root.Has("network")
                            ? "With [network] it is a straight line, so remove this."
                            : "Give distances, or write \"straight\"."
                    )
                    : way ?? (root.Has("network") ? "straight" : null)
            ),
            faults.Try(() => root.Whole("max_sites", 1)),
            faults.Try(() => ReadQuestion(root))
        )
        {
            CountsOnce = faults.Try(() =>
                root.Flag("count_once") == true
                && (
                    root.Has("impact_radius")
                        ? true
                        : throw root.Missing("impact_radius", "impact_radius = 160. Without it count_once has nobody to count")
                )
            ),
            MaySplit = faults.Try(() => root.Flag("split")) == true,
        };
    }

    private static (Question Question, double Increase) ReadQuestion(Section root) =>
        (root.Percentage("max_cost_increase"), root.Percentage("max_impact_increase")) switch
        {
            (null, null) => (Question.WholeFront, 0),
            (not null, not null) => throw root.Error(
                "max_impact_increase",
                "this is the mirror of max_cost_increase, and both are given.",
                "Keep one."
            ),
            _ when !root.Has("impact_radius") => throw root.Missing(
                "impact_radius",
                "impact_radius = 160. Without it no plan has an impact to trade against its cost"
            ),
            ({ } share, _) => (Question.CostIncrease, (double)share),
            (_, { } share) => (Question.ImpactIncrease, (double)share),
        };
}

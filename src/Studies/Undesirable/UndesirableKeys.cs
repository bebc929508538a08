using Siting.Formats;
using Siting.Formats.Toml;
using Siting.SearchCore.Models.Undesirable;

namespace Siting.Studies.Undesirable;

/// <summary>The numbers at the top of an undesirable-facility problem. One that is missing or wrong is null.</summary>
internal sealed record UndesirableKeys(
    double? TransportCost,
    double? MaxHaul,
    double? MinSeparation,
    double? ImpactRadius,
    int? MaxSites,
    (Question Kind, double Increase) Asked
)
{
    public static string[] Names { get; } =
    [
        "model",
        "users",
        "candidates",
        "distances",
        "candidate_distances",
        "assignment_costs",
        "columns",
        "transport_cost",
        "waste_per_resident",
        "max_sites",
        "max_haul",
        "min_separation",
        "impact_radius",
        "max_cost_increase",
        "max_impact_increase",
    ];

    public bool NeedsDistances => (TransportCost ?? MaxHaul ?? ImpactRadius) is not null;

    public static UndesirableKeys Read(Section root)
    {
        Faults faults = root.Source.Faults;
        double? Setting(string key) => faults.Try(() => root.Number(key, 0));
        return new(
            Setting("transport_cost"),
            Setting("max_haul"),
            Setting("min_separation"),
            Setting("impact_radius"),
            faults.Try(() => root.Whole("max_sites", 1)),
            faults.Try(() => ReadQuestion(root))
        );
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

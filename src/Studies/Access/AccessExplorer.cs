using Siting.Formats.Toml;
using Siting.Studies.Exploring;
using Siting.Studies.Places;

namespace Siting.Studies.Access;

/// <summary>The workbench's controls for an access problem.</summary>
internal sealed class AccessExplorer(string title, AccessContext context)
    : CandidateExplorer(
        title,
        context.Distances,
        context.Backdrop,
        context.Barred,
        new FacilityKind("facility", [CandidateRules.MustOpen], "open", context.Required, context.Existing)
    )
{
    public override IEnumerable<Control> Controls(Section root) =>
        new ControlGroup(root, "Facilities")
            .Number("count", "How many new ones", control => control with { IsWhole = true })
            .Rule("max_distance", "No trip longer than", control => control with { BareUnit = TripUnit }, Typical(context.Distances, 1))
            .Flag("curve", "Also solve each smaller count");
}

using Siting.Formats.Toml;
using Siting.Studies.Exploring;
using Siting.Studies.Places;
using Siting.Studies.Results;

namespace Siting.Studies.Cover;

/// <summary>The workbench's controls for a cover problem.</summary>
internal sealed class CoverExplorer(CoverStudy study)
    : CandidateExplorer(study.Title, study.Context.Distances, study.Context.Backdrop, study.Cover.Barred, Kinds(study))
{
    public override IEnumerable<Control> Controls(Section root)
    {
        Control Trip(Control control) => control with { BareUnit = TripUnit };
        Control Whole(Control control) => control with { IsWhole = true };
        string Heading(int level) => Words.Capital(Words.Plural(study.Noun(level)));
        var second = new ControlGroup(root, Heading(2));
        return
        [
            .. new ControlGroup(root, Heading(1))
                .Rule("level1.count", "How many new ones", control => Whole(control) with { Replaces = ["target"] }, offered: 5.0)
                .Number("level1.radius", "Radius", Trip),
            .. (
                root.Has("budget") && root.Has("level2")
                    ? second.Rule("level2.count", "How many new ones", Whole, offered: 1.0)
                    : second.Number("level2.count", "How many new ones", Whole)
            )
                .Number("level2.radius", "Radius", Trip)
                .Number("level2.level1_radius", $"Radius when it serves as a {study.Noun(1)}", Trip),
            .. new ControlGroup(root, "The question")
                .Rule(
                    "target",
                    "Cover this share with the fewest",
                    control => control with { Most = 100, Replaces = ["level1.count", "budget", "curve"] },
                    offered: "80%"
                )
                .Rule("budget", "Budget", control => control with { Replaces = ["target"] })
                .Flag("curve", "Also solve each smaller count"),
        ];
    }

    private static FacilityKind[] Kinds(CoverStudy study)
    {
        FacilityKind Kind(int level, int[] required, int[] existing) =>
            new(study.Noun(level), [$"level{level}", CandidateRules.MustOpen], $"level{level}", required, existing);
        FacilityKind first = Kind(1, study.Cover.Required.Level1, study.Cover.Existing.Level1);
        return study.Context.Level2Radius is null ? [first] : [first, Kind(2, study.Cover.Required.Level2, study.Cover.Existing.Level2)];
    }
}

using System.Text.Json;
using System.Text.Json.Nodes;
using Siting.Formats.Toml;
using Siting.SearchCore.Models.Undesirable;
using Siting.Studies.Exploring;
using Siting.Studies.Places;
using Siting.Studies.Plans;
using Siting.Studies.Problems;

namespace Siting.Studies.Undesirable;

/// <summary>The workbench's controls for undesirable facilities.</summary>
internal sealed class UndesirableExplorer(UndesirableStudy study)
    : CandidateExplorer(
        study.Title,
        study.Context.Distances,
        study.Context.Backdrop,
        study.Context.Barred,
        new FacilityKind("site", [CandidateRules.MustOpen], "open", study.Context.Required, Existing(study))
    )
{
    public override IEnumerable<Control> Controls(Section root)
    {
        Distances trips = study.Context.Distances,
            apart = study.Context.OwnNuisance ?? (trips.Roads is null ? trips : trips with { Travel = null });
        Control Length(Control control) => control with { BareUnit = apart.Unit?.Suffix.Trim() ?? "" };

        // A table of the candidates' own has a unit that is not known here.
        Distances? between =
            root.Has("candidate_distances") ? null
            : Separation.IsByUsersTable(root, study.Sites) ? trips
            : trips with { Travel = null };

        // On roads the limit on hauls says whether they are priced by time or by length.
        (string[], string)? measure =
            root.Table("network")?.Has("measure") == false && trips.Unit is { } unit
                ? (["network", "measure"], TomlEditor.Quoted(unit.IsTime ? "time" : "length"))
                : null;
        var people = new ControlGroup(root, "People");
        if (root.Has("impact_radius"))
            people
                .Rule("impact_radius", "A site affects those nearer than", Length)
                .Flag("count_once", "Count each person once")
                .Rule(
                    "max_cost_increase",
                    "One plan, at this much over the least cost",
                    control => control with { Replaces = ["max_impact_increase"] },
                    offered: "10%"
                )
                .Rule(
                    "max_impact_increase",
                    "One plan, at this much over the least impact",
                    control => control with { Replaces = ["max_cost_increase"] },
                    offered: "10%"
                );
        ControlGroup sites = new ControlGroup(root, "Sites")
            .Rule(
                "max_sites",
                "At most this many",
                control => control with { IsWhole = true },
                offered: Math.Min(5.0, study.Sites.Ids.Length)
            )
            .Rule(
                "min_separation",
                "At least this far apart",
                control => control with { BareUnit = between?.Unit?.Suffix.Trim() ?? "" },
                between is null ? null : Typical(between, 0.25)
            )
            .Rule("max_haul", "No haul longer than", control => control with { BareUnit = TripUnit, Keeps = measure }, Typical(trips, 1));
        return
        [
            .. new ControlGroup(root, "Costs")
                .Number("transport_cost", "Hauling a unit of waste", control =>
                    control with
                    {
                        BareUnit = $"per {(TripUnit == "" ? "unit of distance" : TripUnit)}",
                    }
                )
                .Number("waste_per_resident", "Waste of a resident"),
            .. study.Undesirable.HasCapacities ? sites.Flag("split", "A place may use several sites") : sites,
            .. people,
        ];
    }

    public override JsonElement OwnPlan(Decision[] own) =>
        PlanFile.Element(
            new JsonObject
            {
                ["open"] = JsonSerializer.SerializeToNode(
                    own.Select(each => each.Name).Concat(Existing(study).Select(site => study.Sites.Ids[site]))
                ),
            }
        );

    /// <summary>Under capacities the nearest site may be full, so the hauls are sought. The other rules are left to the evaluation.</summary>
    public override IStudy? Completing(Decision[] own)
    {
        if (!study.Undesirable.HasCapacities)
            return null;
        double[] unreachable = [.. study.Undesirable.Waste.Select(_ => double.PositiveInfinity)];
        Candidate Fixed(Candidate site, int at)
        {
            bool isOpen = study.Exists(at) || Array.Exists(own, each => each.Name == study.Sites.Ids[at]);
            return new(site.FixedCost, site.Capacity, 0, isOpen, isOpen ? site.Hauls : unreachable, []);
        }

        return new UndesirableStudy(
            new([.. study.Undesirable.Candidates.Select(Fixed)], study.Undesirable.Waste, study.Sites.Ids.Length)
            {
                MaySplit = study.Undesirable.MaySplit,
            },
            study.Context with
            {
                Required = [],
                Barred = [],
                CountsOnce = false,
            }
        );
    }

    /// <summary>On a front, the cheapest plan that affects no more people, or else the one that affects fewest.</summary>
    public override int RivalOf(Evaluation own, Evaluation[] solutions)
    {
        static double Impact(Evaluation plan) => plan.Figures.First(figure => figure.Name == "impact").Value;
        return study.Undesirable.Question != Question.WholeFront ? 0
            : Array.FindIndex(solutions, plan => Impact(plan) <= Impact(own)) is >= 0 and int cheapest ? cheapest
            : solutions.Length - 1;
    }

    private static int[] Existing(UndesirableStudy study) => [.. Enumerable.Range(0, study.Sites.Ids.Length).Where(study.Exists)];
}

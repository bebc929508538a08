using System.Collections.ObjectModel;
using System.Text.Json;
using System.Text.Json.Nodes;
using Siting.Formats;
using Siting.Formats.Styles;
using Siting.Formats.Toml;
using Siting.Studies.Places;
using Siting.Studies.Plans;
using Siting.Studies.Problems;
using Siting.Studies.Report;
using Siting.Studies.Report.Maps;
using Siting.Studies.Results;

namespace Siting.Studies.Exploring;

/// <summary>One kind of facility.</summary>
/// <param name="Key">The path of its must_open.</param>
/// <param name="Field">Its list in a solution.</param>
/// <param name="Existing">The candidates that have one.</param>
internal sealed record FacilityKind(string Noun, string[] Key, string Field, int[] Required, int[] Existing)
{
    public Tool Open { get; } = new($"open {Field}", Field == "open" ? "Must open" : $"Must open as {Noun}");

    public Tool Own { get; } = new($"own {Field}", $"Pick my own {Words.Plural(Noun)}", IsOwn: true);
}

/// <summary>The workbench's part that the point models share: candidates are opened, barred, and picked for the user's own plan.</summary>
internal abstract class CandidateExplorer(string title, Distances distances, Backdrop backdrop, int[] barred, params FacilityKind[] kinds)
    : IExplorer
{
    private const string Beneath = "Beneath the answer";
    private static readonly Tool Bar = new("bar", "Barred");
    private readonly PlaceMap map = new(distances, backdrop);

    public string Title => title;

    public Tiles Tiles => backdrop.Tiles ?? Tiles.OpenStreetMap;

    public Tool[] Tools { get; } = [.. kinds.Select(kind => kind.Open), Bar, .. kinds.Select(kind => kind.Own)];

    public Decision[] Decided => [.. kinds.SelectMany(kind => Of(kind.Open, kind.Required)), .. Of(Bar, barred)];

    protected string TripUnit => distances.Unit?.Suffix.Trim() ?? "";

    private string[] Ids => distances.To.Ids;

    private Features Candidates => field ??= map.Points(distances.To);

    public abstract IEnumerable<Control> Controls(Section root);

    public virtual IStudy? Completing(Decision[] own) => null;

    public virtual int RivalOf(Evaluation own, Evaluation[] solutions) => 0;

    public Decision[] Decide(Decision[] earlier, Tool tool, string? candidate, double[][]? outline)
    {
        int place = PlanFile.Finder(Ids, "candidates")(candidate ?? "");
        var made = new Decision(tool, Ids[place]);
        if (earlier.Contains(made))
            return [.. earlier.Except([made])];
        if (
            Array.Find(kinds, kind =>
                kind.Existing.Contains(place) && (tool == Bar ? kinds.Length == 1 : tool == kind.Open || tool == kind.Own)
            ) is
            { } built
        )
            throw new PlanException($"the {built.Noun} at {TextFile.Quote(made.Name)} exists already, and stays open in every plan.");
        bool Contradicts(Decision other) =>
            other.Name == made.Name && !tool.IsOwn && !other.Tool.IsOwn && (tool == Bar || other.Tool == Bar);
        return [.. earlier.Where(other => !Contradicts(other)), made];
    }

    public IReadOnlyDictionary<string, string> Write(Decision[] rules, TomlEditor problem)
    {
        foreach ((Tool tool, string[] key) in kinds.Select(kind => (kind.Open, kind.Key)).Append((Bar, [CandidateRules.Barred])))
        {
            if (Named(rules, tool) is [_, ..] ids)
                problem.Set(key, $"[{string.Join(", ", ids.Select(TomlEditor.Quoted))}]");
            else
                problem.Remove(key);
        }

        return ReadOnlyDictionary<string, string>.Empty;
    }

    public virtual JsonElement OwnPlan(Decision[] own) =>
        PlanFile.Element(
            new JsonObject(kinds.Select(kind => KeyValuePair.Create(kind.Field, JsonSerializer.SerializeToNode(Named(own, kind.Own)))))
        );

    public Decision[] Adopt(JsonElement solution) =>
        [
            .. kinds.SelectMany(kind =>
                Of(kind.Own, PlanFile.List(solution, kind.Field).Select(id => Array.IndexOf(Ids, id.ToString())).Except(kind.Existing))
            ),
        ];

    public Figure Blank() =>
        map.Figure("The study", "", new Drawing("Place", map.Points(distances.From), new Look(Mark.Circle, Palette.Sky, 2.5)));

    /// <summary>The candidates come first, since the page finds a click among them. Larger symbols beneath the answer's show as rims.</summary>
    public Layer[] Marks(Decision[] decisions)
    {
        Func<string, int> find = PlanFile.Finder(Ids, "candidates");
        Drawing Layer(string name, Look look, Func<Tool, bool> shows) =>
            new(name, Candidates, look)
            {
                Group = Beneath,
                Labels = Labels.Answer,
                Which = Column.Of(decisions.Where(each => shows(each.Tool)).Select(each => find(each.Name))),
            };
        return
        [
            new Drawing("Candidate", Candidates, new Look(Mark.Diamond, Palette.Slate, 5.5)) { Group = Beneath },
            .. kinds
                .Reverse()
                .Select(kind =>
                    Layer(
                        $"My own {Words.Plural(kind.Noun)}",
                        kind == kinds[0] ? new Look(Mark.Square, Palette.Tints[4], 13) : new Look(Mark.Square, Palette.Sky, 17),
                        tool => tool == kind.Own
                    )
                ),
            Layer("Must open", new Look(Mark.Circle, Palette.Black, 11), tool => !tool.IsOwn && tool != Bar),
            Layer("Barred", new Look(Mark.Saltire, "#cc0000", 7), tool => tool == Bar) with
            {
                Group = "Over the answer",
            },
        ];
    }

    /// <summary>A round share of the usual distance between places, to offer for a key that the file lacks.</summary>
    protected static object Typical(Distances by, double share)
    {
        const int Sampled = 30;
        static IEnumerable<int> Some(PlaceSet places) =>
            Enumerable.Range(0, Sampled).Select(at => (int)((long)at * places.Ids.Length / Sampled));
        double[] lengths =
            by.Travel is null && (by.From.X is null || by.To.X is null)
                ? []
                :
                [
                    .. Some(by.From)
                        .SelectMany(from => Some(by.To).Select(to => by.Between(from, to)))
                        .Where(length => length > 0 && double.IsFinite(length))
                        .Order(),
                ];
        double round = double.Parse($"{share * (lengths is [] ? 1 : lengths[lengths.Length / 2]):E1}", null);
        return by.Unit?.Suffix is [_, ..] unit ? $"{round:0.###############}{unit}" : round;
    }

    protected static string[] Named(Decision[] decisions, Tool tool) =>
        [.. decisions.Where(each => each.Tool == tool).Select(each => each.Name)];

    private IEnumerable<Decision> Of(Tool tool, IEnumerable<int> places) => places.Select(place => new Decision(tool, Ids[place]));
}

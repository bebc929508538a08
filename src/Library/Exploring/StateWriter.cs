using System.Text.RegularExpressions;
using Siting.Studies.Exploring;
using Siting.Studies.Results;
using Siting.Studies.Site;

namespace Siting.Library.Exploring;

/// <summary>Puts one moment of the workbench into words for the page.</summary>
/// <param name="path">Of the problem file, as messages give it.</param>
/// <param name="suspect">The control that began the trouble, if there is any.</param>
internal sealed class StateWriter(Original original, Draft draft, VariantSearch search, Pin[] pins, string path, string? suspect)
{
    private readonly VariantStatus now = search.Now;

    public required StateFrame Frame { get; init; }

    public WorkbenchState Write()
    {
        ILookup<string?, string> troubles =
            now.Answer?.Status == Status.Infeasible
                ? new[] { SearchWords.Verdict(now) }.ToLookup(_ => suspect)
                : now.Mistakes.ToLookup(Culprit, WithoutLine);
        return new WorkbenchState(
            Frame,
            Array.ConvertAll(original.Controls, control => Describe(control) with { Trouble = string.Join(' ', troubles[control.Id]) }),
            original.Explorer.Tools,
            Array.ConvertAll(draft.Decisions, decision => new DecisionState(decision.Tool.Kind, decision.Name)),
            Answer(),
            search.Value(draft.Own)?.Beside(now),
            Array.ConvertAll(pins, pin => new PinState(
                pin.Number,
                pin.Search.Now.Shown?.Map.Id,
                pin.Marks.Id,
                pin.Search is { IsInLab: true, Now.HasEnded: false },
                pin.Search == search ? null : pin.Search.Now.Shown?.Outline
            )),
            pins is [] ? [] : Comparison()
        );
    }

    private Match Place(string message) => Regex.Match(message, $"^{Regex.Escape(path)}:(?<line>[0-9]+): ");

    // The line is one of a text that the user has not seen.
    private string WithoutLine(string message) => Place(message) is { Success: true } place ? message[place.Length..] : message;

    private string? Culprit(string mistake)
    {
        string[] onItsLine =
        [
            .. search
                .Variant.Lines.Where(control => $"{control.Value}" == Place(mistake).Groups["line"].Value)
                .Select(control => control.Key),
        ];
        return onItsLine.Contains(draft.Changed) ? draft.Changed
            : onItsLine is [] || onItsLine.Contains(suspect) ? suspect
            : onItsLine[0];
    }

    private ControlState Describe(Control control)
    {
        static double? Finite(double end) => double.IsFinite(end) ? end : null;
        NamedRange? range = draft.IsOn(control) ? Array.Find(now.Ranges, each => each.Name == control.Weight) : null;
        string Stays(NamedRange ends) =>
            (Finite(ends.Low.Weight), Finite(ends.High.Weight)) switch
            {
                (null, _) => $"up to {RangeList.Number(ends.High)}",
                (_, null) => $"from {RangeList.Number(ends.Low)} up",
                _ => $"from {RangeList.Number(ends.Low)} to {RangeList.Number(ends.High)}",
            };
        return new(
            control.Id,
            control.Group,
            control.Label,
            control.Unit,
            control.Help,
            draft.TextOf(control),
            control.Text,
            draft.IsOn(control)
        )
        {
            CanSwitch = control.Rule is not null,
            IsWhole = control.IsWhole,
            Most = control.Most,
            IsWeight = control.Weight is not null,
            IsChanged = draft.InWords(control) != original.First.InWords(control),
            Range = range is null ? null : new RangeState(Finite(range.Low.Weight), Finite(range.High.Weight), $"Same site {Stays(range)}"),
        };
    }

    // A map without an answer is worth making only once it is clear that none comes at once.
    private AnswerState Answer()
    {
        string?[][] brief = now.Shown?.Brief is { } words
            ?
            [
                ["The question", words.Question],
                ["The answer", words.Answer],
                ["Where", words.Where],
                ["Why", words.Why],
                ["The objective", words.Objective],
            ]
            : [];
        return new(
            SearchWords.PhaseOf(now),
            now.Mistakes.Count > 0 ? $"Not solved: {string.Join(' ', now.Mistakes.Select(WithoutLine))}" : SearchWords.Verdict(now),
            now.Shown?.Answer.Objective,
            now.Shown?.Map.Id ?? (now.HasEnded || now.Progress?.Elapsed.TotalSeconds > 1 ? now.Blank?.Id : null),
            [.. brief.Where(part => part[1] is { Length: > 0 }).Select(part => part.OfType<string>().ToArray())],
            [.. original.Warnings, .. (now.Problem?.Warnings ?? []).Select(WithoutLine)]
        )
        {
            Detail = SearchWords.Detail(now),
            IsInLab = search.IsInLab,
            Outline = now.Shown?.Outline,
            IsPinned = Array.Exists(pins, pin => pin.Search == search),
        };
    }

    private string[][] Comparison()
    {
        (string Name, Draft Draft, VariantStatus Now)[] columns =
        [
            .. pins.Select(pin => ($"Pin {pin.Number}", pin.Draft, pin.Search.Now)),
            ("Now", draft, now),
        ];
        (string Name, string Text)[][] figures = Array.ConvertAll(columns, column =>
            column.Now.Shown is { } shown ? OwnPlan.Figures(shown.First) : []
        );
        bool areReweighted = original.Controls.Any(control =>
            control.Weight is not null && columns.DistinctBy(column => column.Draft.InWords(control)).Count() > 1
        );
        string[] Row(string name, Func<Draft, string> setting) => [name, .. columns.Select(column => setting(column.Draft))];
        IEnumerable<string[]> settings = original
            .Controls.Select(control => Row($"{control.Group}: {control.Label}", each => each.InWords(control)))
            .Concat(
                original
                    .Explorer.Tools.Where(tool => !tool.IsOwn)
                    .Select(tool =>
                        Row(tool.Label, each => Words.List(each.Rules.Where(rule => rule.Tool == tool).Select(rule => rule.Name), 4))
                    )
            );
        return
        [
            ["", .. columns.Select(column => column.Name)],
            .. settings.Where(row => row[1..].Distinct().Count() > 1),
            ["Proof", .. columns.Select(column => SearchWords.Short(column.Now))],
            ["Where", .. columns.Select(column => column.Now.Shown?.Brief?.Where ?? "")],
            .. Array.Exists(columns, column => column.Now.Shown?.Solutions.Length > 1)
                ?
                [
                    ["Listed; the figures are the first's", .. columns.Select(column => $"{column.Now.Shown?.Solutions.Length:N0}")],
                ]
                : Array.Empty<string[]>(),
            .. figures
                .SelectMany(each => each)
                .Select(figure => figure.Name)
                .Distinct()
                .Select(
                    string[] (name) =>
                        [
                            areReweighted && name.StartsWith("Objective", StringComparison.Ordinal)
                                ? $"{name}, each by its own weights"
                                : name,
                            .. figures.Select(each => Array.Find(each, figure => figure.Name == name).Text ?? ""),
                        ]
                ),
        ];
    }
}

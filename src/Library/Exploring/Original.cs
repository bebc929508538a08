using System.Collections.Immutable;
using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Studies.Exploring;
using Siting.Studies.Problems;

namespace Siting.Library.Exploring;

/// <summary>A draft as a problem file. The workbench solves this very text, and saves it, so the two cannot differ.</summary>
/// <param name="Files">The text of each file that it names and that may not be on the disk yet.</param>
/// <param name="Lines">Of each control that is on.</param>
internal sealed record Variant(string Text, IReadOnlyDictionary<string, string> Files, IReadOnlyDictionary<string, int> Lines);

/// <summary>The problem file as it was opened, with its controls. It turns drafts into variants.</summary>
internal sealed class Original
{
    private readonly string text;
    private readonly FileStamps decided;

    private Original(ProblemFile file, string allOn, IExplorer explorer)
    {
        (text, Explorer) = (allOn, explorer);
        decided = explorer.DecidedIn is { } path ? new FileStamps().With(path) : new();
        Controls = [.. explorer.Controls((file with { Text = allOn }).Parse())];
        (var editor, string[] lines) = (new TomlEditor(allOn), file.Text.Split('\n'));
        bool IsOff(Control control) =>
            control.Rule is not null && (!control.IsGiven || TomlEditor.IsOff(lines[editor.LineOf(control.Key)!.Value - 1]));
        First = new Draft(
            ImmutableDictionary<string, string>.Empty,
            [.. Controls.Where(IsOff).Select(control => control.Id)],
            explorer.Decided
        );
    }

    public IExplorer Explorer { get; }

    public Control[] Controls { get; }

    /// <summary>With no change.</summary>
    public Draft First { get; }

    /// <summary>The map shows the decisions as they were read, so those are the ones that are solved.</summary>
    public string[] Warnings =>
        decided.AreCurrent
            ? []
            :
            [
                $"{Explorer.DecidedIn} has changed on the disk. The workbench goes on with the shapes on its map. Start it again to read the new ones.",
            ];

    /// <summary>Rules that an earlier workbench switched off are offered again, unless the file was edited so that they no longer fit.</summary>
    public static Original Of(ProblemFile file, IExplorer explorer)
    {
        try
        {
            var restored = new Original(file, TomlEditor.WithAllOn(file.Text), explorer);
            if (restored.Apply(restored.First).Text == file.Text)
                return restored;
        }
        catch (InputException)
        {
            // Then those lines are plain comments.
        }

        return new Original(file, file.Text, explorer);
    }

    public Variant Apply(Draft draft)
    {
        var editor = new TomlEditor(text);
        foreach (Control control in Controls)
        {
            bool isChanged = draft.TextOf(control) != control.Text;
            if (control.IsGiven ? isChanged : draft.IsOn(control) && (isChanged || control.Rule is not null))
                editor.Set(control.Key, control.Literal(draft.TextOf(control)));
            if (control.Keeps is var (key, literal) && draft.InWords(control) != First.InWords(control))
                editor.Set(key, literal);
        }

        IReadOnlyDictionary<string, string> files =
            draft.Rules.SequenceEqual(First.Rules) && decided.AreCurrent
                ? ImmutableDictionary<string, string>.Empty
                : Explorer.Write(draft.Rules, editor);
        Dictionary<string, int> lines = Controls
            .Where(draft.IsOn)
            .ToDictionary(control => control.Id, control => editor.LineOf(control.Key) ?? 0);

        // From the last, since the items of a list are known by their numbers.
        foreach (Control control in Controls.Reverse().Where(control => control.IsGiven && !draft.IsOn(control)))
            editor.SwitchOff(control.Rule!);
        return new Variant(editor.Text, files, lines);
    }
}

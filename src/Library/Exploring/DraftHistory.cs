using Siting.Studies.Exploring;
using Siting.Studies.Plans;
using static Siting.Library.Exploring.WorkbenchCommand;

namespace Siting.Library.Exploring;

/// <summary>The drafts that undo and redo go through, and the changes that make a new one.</summary>
internal sealed class DraftHistory(Original original)
{
    private const int MostSteps = 1000,
        LongestValue = 100;
    private readonly List<Draft> drafts = [original.First];
    private int at;

    public Draft Now => drafts[at];

    public bool CanUndo => at > 0;

    public bool CanRedo => at < drafts.Count - 1;

    /// <param name="steps">-1 undoes, and 1 redoes.</param>
    public void Move(int steps) => at = Math.Clamp(at + steps, 0, drafts.Count - 1);

    public void Push(Draft draft, bool replacesLast = false)
    {
        int kept = replacesLast && CanUndo ? at : at + 1;
        drafts.RemoveRange(kept, drafts.Count - kept);
        drafts.Add(draft);
        drafts.RemoveRange(0, Math.Max(0, drafts.Count - MostSteps));
        at = drafts.Count - 1;
    }

    public void Push(Decision[] decisions) => Push(Now with { Decisions = decisions, Changed = null });

    /// <summary>A rule whose number is changed is meant to count, so it is switched on.</summary>
    public void Set(SetValue set)
    {
        Control control = Find(set.Control);
        if (control.Text is null || set.Text.Length > LongestValue)
            throw new PlanException($"{control.Label} takes no such value.");
        if (Now.TextOf(control) != set.Text || !Now.IsOn(control))
            Push(
                Switched(control, isOn: true) with
                {
                    Typed = Now.Typed.SetItem(control.Id, set.Text),
                },
                set.Continues && Now.Changed == control.Id
            );
    }

    public void Switch(SwitchRule rule) => Push(Switched(Find(rule.Control), rule.IsOn));

    private Control Find(string id) =>
        Array.Find(original.Controls, control => control.Id == id) ?? throw new PlanException("there is no such setting. Reload the page.");

    // The two ends of a range are one rule.
    private Draft Switched(Control control, bool isOn)
    {
        string[] together =
        [
            .. original
                .Controls.Where(other => control.Rule is not null && other.Rule?.SequenceEqual(control.Rule) == true)
                .Select(other => other.Id),
        ];
        return Now with { Off = isOn ? Now.Off.Except(together).Union(control.Replaces) : Now.Off.Union(together), Changed = control.Id };
    }
}

using System.Collections.Immutable;
using Siting.Studies.Exploring;

namespace Siting.Library.Exploring;

/// <summary>All that a user has changed in a problem file. It is one step of undo.</summary>
/// <param name="Typed">By control. The others have the file's value.</param>
/// <param name="Off">The controls that are switched off.</param>
internal sealed record Draft(ImmutableDictionary<string, string> Typed, ImmutableHashSet<string> Off, Decision[] Decisions)
{
    /// <summary>The control that was changed last. Null after any other change.</summary>
    public string? Changed { get; init; }

    public Decision[] Rules => Array.FindAll(Decisions, decision => !decision.Tool.IsOwn);

    public Decision[] Own => Array.FindAll(Decisions, decision => decision.Tool.IsOwn);

    public bool IsOn(Control control) => !Off.Contains(control.Id);

    public string? TextOf(Control control) => Typed.GetValueOrDefault(control.Id) ?? control.Text;

    public string InWords(Control control) => IsOn(control) ? control.InWords(TextOf(control)) : "off";
}

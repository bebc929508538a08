using System.Text.Json.Serialization;

namespace Siting.Library.Exploring;

/// <summary>What the page asks of the workbench. Scripts/Workbench/workbench.d.ts mirrors these.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "do")]
[JsonDerivedType(typeof(SetValue), "set")]
[JsonDerivedType(typeof(SwitchRule), "switch")]
[JsonDerivedType(typeof(Decide), "decide")]
[JsonDerivedType(typeof(Withdraw), "withdraw")]
[JsonDerivedType(typeof(Adopt), "adopt")]
[JsonDerivedType(typeof(Undo), "undo")]
[JsonDerivedType(typeof(Redo), "redo")]
[JsonDerivedType(typeof(StartOver), "start over")]
[JsonDerivedType(typeof(PinAnswer), "pin")]
[JsonDerivedType(typeof(Unpin), "unpin")]
[JsonDerivedType(typeof(GoBack), "go back")]
[JsonDerivedType(typeof(StopSearch), "stop")]
[JsonDerivedType(typeof(SearchAgain), "search")]
[JsonDerivedType(typeof(Save), "save")]
[JsonDerivedType(typeof(Export), "export")]
internal abstract record WorkbenchCommand
{
    /// <param name="Continues">It is part of the same drag as the last, so one undo takes both back.</param>
    public sealed record SetValue(string Control, string Text, bool Continues = false) : WorkbenchCommand;

    public sealed record SwitchRule(string Control, bool IsOn) : WorkbenchCommand;

    public sealed record Decide(string Tool, string? Candidate = null, double[][]? Outline = null) : WorkbenchCommand;

    /// <param name="Decision">Its place in the state's list.</param>
    public sealed record Withdraw(int Decision) : WorkbenchCommand;

    /// <summary>Makes a solution of the answer the user's own plan. With none, the own plan is cleared.</summary>
    public sealed record Adopt(int? Solution) : WorkbenchCommand;

    public sealed record Undo : WorkbenchCommand;

    public sealed record Redo : WorkbenchCommand;

    public sealed record StartOver : WorkbenchCommand;

    public sealed record PinAnswer : WorkbenchCommand;

    public sealed record Unpin(int Pin) : WorkbenchCommand;

    /// <summary>To the settings of a pin.</summary>
    public sealed record GoBack(int Pin) : WorkbenchCommand;

    public sealed record StopSearch : WorkbenchCommand;

    public sealed record SearchAgain(bool InLab) : WorkbenchCommand;

    public sealed record Save(string Name) : WorkbenchCommand;

    public sealed record Export(string Name) : WorkbenchCommand;
}

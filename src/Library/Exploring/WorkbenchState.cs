using Siting.Studies.Exploring;

namespace Siting.Library.Exploring;

/// <summary>All that the page shows, of one moment. Scripts/Workbench/workbench.d.ts mirrors these records.</summary>
/// <param name="Own">Null until the user has a plan of their own.</param>
/// <param name="Comparison">A heading row and then the others, with a column for each pin and one for the answer on screen.</param>
internal sealed record WorkbenchState(
    StateFrame Frame,
    ControlState[] Controls,
    Tool[] Tools,
    DecisionState[] Decisions,
    AnswerState Answer,
    OwnState? Own,
    PinState[] Pins,
    string[][] Comparison
);

/// <param name="Version">Rises with every change.</param>
/// <param name="Search">The same as long as the answers are of the same settings.</param>
/// <param name="Name">To save or export under.</param>
/// <param name="SavedAs">The file that has these settings, if any.</param>
/// <param name="Blank">The sheet to show before any other.</param>
/// <param name="Marks">The sheet of the decisions.</param>
internal sealed record StateFrame(
    long Version,
    Guid Search,
    string Title,
    string Name,
    string? SavedAs,
    bool CanUndo,
    bool CanRedo,
    bool HasLab,
    string Blank,
    string Marks
);

/// <param name="Text">Null for a plain switch.</param>
/// <param name="First">What the file had, which sets the slider's scale.</param>
internal sealed record ControlState(string Id, string Group, string Label, string Unit, string Help, string? Text, string? First, bool IsOn)
{
    public bool CanSwitch { get; init; }

    public bool IsWhole { get; init; }

    public double? Most { get; init; }

    public bool IsChanged { get; init; }

    /// <summary>It may get a range.</summary>
    public bool IsWeight { get; init; }

    public string Trouble { get; init; } = "";

    public RangeState? Range { get; init; }
}

/// <summary>Where a weight leaves the site best. An end that is missing is null.</summary>
internal sealed record RangeState(double? Low, double? High, string Words);

internal sealed record DecisionState(string Tool, string Name);

internal enum Phase
{
    Searching,
    Proved,
    Unproved,
    Impossible,
    Mistake,
}

/// <param name="Map">Its sheet. Null while there is nothing new to draw.</param>
/// <param name="Brief">Headings with their paragraphs.</param>
internal sealed record AnswerState(Phase Phase, string Verdict, double? Objective, string? Map, string[][] Brief, string[] Warnings)
{
    /// <summary>Of a running search: how far it is, and what slows it.</summary>
    public string Detail { get; init; } = "";

    public bool IsInLab { get; init; }

    public bool IsPinned { get; init; }

    /// <inheritdoc cref="ShownAnswer.Outline"/>
    public string? Outline { get; init; }
}

/// <summary>The user's own plan beside the best.</summary>
/// <param name="Figures">A heading row, and then the others.</param>
internal sealed record OwnState(string Verdict, string[] Broken, string[][] Figures);

/// <param name="Outline">To draw beside the answer on screen, unless it is that one.</param>
internal sealed record PinState(int Number, string? Map, string Marks, bool IsInLab, string? Outline);

using Siting.Formats.Styles;
using Siting.Studies.Report;

namespace Siting.Studies.Cover;

/// <summary>The symbols of a cover plan, in the report and in a GIS.</summary>
internal static class CoverLooks
{
    public static Look Covered { get; } = new(Mark.Circle, Palette.Sky, 3);

    public static Look LeftOut { get; } = new(Mark.Triangle, Palette.Vermilion, 3);

    public static Look Candidate { get; } = new(Mark.Diamond, Palette.Slate, 2.5);

    public static Look Trip { get; } = new(Mark.Line, "#6fa8cc", 0.7);

    public static Look Route { get; } = new(Mark.Line, Palette.Blue, 1.1);

    public static Look Reach(int level) =>
        new(Mark.Area, level == 1 ? Palette.Blue : Palette.Slate, 0.8) { Fill = level == 1 ? 0.08 : 0, Dash = level == 1 ? [] : [6, 4] };

    /// <summary>The lowest first. Level 2 is larger, so that it shows behind a facility of level 1 at the same place.</summary>
    public static IEnumerable<(string Name, int Level, bool IsExisting, Look Look)> Facilities(CoverStudy study)
    {
        string Name(string state, int level) => $"{state} {study.Noun(level)}";
        yield return (Name("Existing", 2), 2, true, new(Mark.Diamond, Palette.Green, 10));
        yield return (Name("New", 2), 2, false, new(Mark.Square, Palette.Black, 9));
        yield return (Name("Existing", 1), 1, true, new(Mark.Diamond, Palette.Purple, 6));
        yield return (Name("New", 1), 1, false, new(Mark.Cross, Palette.Blue, 6));
    }
}

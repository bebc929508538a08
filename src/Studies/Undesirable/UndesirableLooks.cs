using Siting.Formats.Styles;
using Siting.Studies.Report;

namespace Siting.Studies.Undesirable;

/// <summary>The symbols of a plan, in the report and in a GIS.</summary>
internal static class UndesirableLooks
{
    public static Look User { get; } = new(Mark.Circle, Palette.Sky, 3);

    public static Look Affected { get; } = new(Mark.Circle, "#5c2350", 3);

    public static Look Candidate { get; } = new(Mark.Diamond, Palette.Slate, 3);

    public static Look Open { get; } = new(Mark.Triangle, Palette.Vermilion, 8);

    public static Look Existing { get; } = new(Mark.Square, Palette.Black, 7);

    public static Look Served { get; } = new(Mark.Area, Palette.Blue, 0.8) { Fill = 0.06, Dash = [6, 4] };

    public static Look Haul { get; } = new(Mark.Line, Palette.Blue, 1);

    public static Look Impact { get; } = new(Mark.Area, Palette.Orange, 1.2) { Fill = 0.18 };
}

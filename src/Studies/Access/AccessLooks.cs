using Siting.Formats.Styles;
using Siting.Studies.Report;
using Siting.Studies.Report.Maps;

namespace Siting.Studies.Access;

/// <summary>The trips that are over one length and at most another.</summary>
internal sealed record TripBand(string Name, double Over, double UpTo, Look Look);

/// <summary>The symbols of an access plan, in the report and in a GIS.</summary>
internal static class AccessLooks
{
    private static readonly Look[] ByLength =
    [
        new(Mark.Circle, Palette.Sky, 3),
        new(Mark.Circle, Palette.Green, 3),
        new(Mark.Square, Palette.Orange, 3),
        new(Mark.Triangle, Palette.Vermilion, 3),
    ];

    public static Look New { get; } = new(Mark.Cross, Palette.Black, 7);

    public static Look Existing { get; } = new(Mark.Diamond, Palette.Purple, 6.5);

    public static Look Candidate { get; } = new(Mark.Diamond, Palette.Slate, 2.5);

    public static Look Trip { get; } = new(Mark.Line, "#6fa8cc", 0.8);

    /// <summary>Four bands of a round width, of which the last is open and holds the plan's longest trips.</summary>
    public static TripBand[] Bands(AccessStudy study, Allocation plan)
    {
        double most = plan.All.Worst / 3.3,
            power = Column.RoundStep(most),
            width = power * Array.Find<double>([5, 3, 2, 1.5, 1], times => times * power <= most || times == 1);
        string At(int edge) => study.InWords(edge * width);
        return
        [
            .. ByLength.Select(
                (look, at) =>
                    at == 0 ? new TripBand($"Up to {At(1)}", -1, width, look)
                    : at == ByLength.Length - 1 ? new($"Over {At(at)}", at * width, double.PositiveInfinity, look)
                    : new($"{At(at)} to {At(at + 1)}", at * width, (at + 1) * width, look)
            ),
        ];
    }
}

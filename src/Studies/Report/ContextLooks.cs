using System.Text.RegularExpressions;
using NetTopologySuite.Geometries;
using Siting.Formats.Styles;

namespace Siting.Studies.Report;

/// <summary>Gives each context layer a look that differs from the others' in grey too, and that leaves the strong colours to the answer.</summary>
internal sealed partial class ContextLooks
{
    private static readonly Mark[] Symbols = [Mark.Square, Mark.Diamond, Mark.Triangle, Mark.Circle];
    private static readonly string[] Colours = ["#3d3d3d", "#8a5a14", "#7a4a8c", "#4d6b1f"];
    private static readonly double[][] Dashes =
    [
        [],
        [7, 3],
        [2, 3],
        [9, 3, 2, 3],
        [4, 4],
    ];
    private readonly int[] given = new int[3];

    /// <summary>The same look for shapes of another dimension.</summary>
    public static Look For(Look look, Dimension dimension) =>
        dimension switch
        {
            Dimension.Point => look.Mark is Mark.Line or Mark.Area ? new(Mark.Square, look.Colour, 3.5) : look,
            Dimension.Curve => look with { Mark = Mark.Line, Size = 1.5, HasCasing = true },
            _ => look with { Mark = Mark.Area, Size = 1, HasCasing = false },
        };

    public Look Next(VectorLayer layer, string? colour)
    {
        Dimension dimension = layer.Dimension;
        int number = given[Math.Max(0, (int)dimension)]++;
        bool isWater = Water().IsMatch(layer.Name);
        var look = new Look(Symbols[number % Symbols.Length], colour ?? (isWater ? "#1f6fd0" : Colours[number % Colours.Length]), 3.5)
        {
            Dash = Dashes[number % Dashes.Length],
            Fill =
                isWater ? 0.35
                : layer.IsBoundary ? 0
                : 0.08,
        };
        return For(look, dimension);
    }

    [GeneratedRegex("river|stream|water|lake|brook|creek|canal|hydro", RegexOptions.IgnoreCase)]
    private static partial Regex Water();
}

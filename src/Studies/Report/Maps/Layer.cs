using System.Text.Json.Serialization;
using Siting.Formats.Styles;

namespace Siting.Studies.Report.Maps;

/// <summary>What a map can show, with its entry in the legend and its switch. Scripts/types.d.ts mirrors these records.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(Shading), "shading")]
[JsonDerivedType(typeof(Hatching), "hatching")]
[JsonDerivedType(typeof(Drawing), "drawing")]
[JsonDerivedType(typeof(Links), "links")]
internal abstract record Layer(string Name)
{
    /// <summary>The heading over its switch.</summary>
    public string Group { get; init; } = "Answer";

    public bool IsOn { get; init; } = true;
}

/// <summary>Cells coloured by their values. A map shows one at a time.</summary>
internal sealed record Shading(string Name, Band Band, Ramp Ramp) : Layer(Name);

/// <summary>The cells of a band that are not 0.</summary>
/// <param name="Pattern">Each number gives another, so that they differ in grey too.</param>
internal sealed record Hatching(string Name, Band Band, string Colour, int Pattern) : Layer(Name)
{
    /// <summary>From 0 to 1, how much it pales what is under it.</summary>
    public double Veil { get; init; }
}

/// <summary>Points, lines or areas.</summary>
internal sealed record Drawing(string Name, Features Features, Look Look) : Layer(Name)
{
    /// <summary>The features to draw, those that most deserve a label first. Null for all.</summary>
    public Column? Which { get; init; }

    /// <summary>A symbol's radius for each of all the features, in place of the look's.</summary>
    public Column? Sizes { get; init; }

    /// <summary>Colours that its areas take in turn, in place of the look's fill.</summary>
    public string[] Tints { get; init; } = [];

    public Labels Labels { get; init; }

    /// <summary>Two choices side by side list the features that only one of them has.</summary>
    public bool IsCompared { get; init; }
}

/// <summary>Straight lines from points to points.</summary>
/// <param name="Goes">For each of the first, the number of its other end, or -1.</param>
internal sealed record Links(string Name, Features From, Features To, Column Goes, Look Look) : Layer(Name);

/// <summary>Where labels would collide, the later kind wins.</summary>
internal enum Labels
{
    None,
    Minor,
    Places,
    Answer,
}

/// <summary>Shapes on the <see cref="Plane"/>. Layers share them, and the page holds them once.</summary>
internal sealed record Features(Column X, Column Y, string[] Names)
{
    /// <summary>The number of vertices of each line or ring. Null for points.</summary>
    public Column? Paths { get; init; }

    /// <summary>The number of paths of each feature. Null for points.</summary>
    public Column? Parts { get; init; }

    /// <summary>What pointing at one tells.</summary>
    public Field[] Fields { get; init; } = [];
}

/// <param name="Unit">Follows the number as it is, so it may start with a space.</param>
internal sealed record Field(string Name, Column Values, string Unit = "")
{
    /// <summary>If given, the values are positions in these.</summary>
    public string[]? Words { get; init; }
}

/// <summary>A grid as the page holds it.</summary>
/// <param name="Matrix">From columns and rows to the plane, as a canvas takes it.</param>
/// <param name="Windows">The first is the whole grid, and any others have more detail.</param>
/// <param name="Bands">What pointing at a cell tells.</param>
internal sealed record Surface(double[] Matrix, Window[] Windows, Band[] Bands);

/// <summary>A block of a grid, in which the middle cell of each square stands for it.</summary>
/// <param name="Step">The side of those squares, in cells.</param>
internal sealed record Window(int Top, int Left, int Rows, int Columns, int Step)
{
    public int Across => ((Columns - 1) / Step) + 1;

    public int Down => ((Rows - 1) / Step) + 1;

    public Column Sample(int gridColumns, Func<int, double> value, double step)
    {
        var values = new double[Across * Down];
        for (int y = 0, at = 0; y < Down; y++)
        {
            int first = ((Top + Math.Min(Rows - 1, (y * Step) + (Step / 2))) * gridColumns) + Left;
            for (int x = 0; x < Across; x++)
                values[at++] = value(first + Math.Min(Columns - 1, (x * Step) + (Step / 2)));
        }

        return new Column(values, step);
    }
}

/// <param name="Values">One for each window.</param>
/// <param name="IsRule">It is 1 where the rule of its name closes the land.</param>
internal sealed record Band(string Name, Column[] Values, string Unit = "", bool IsRule = false);

/// <summary>A colour scale from the worst value to the best, with the words for its ends.</summary>
internal sealed record Ramp(double Worst, double Best, string From, string To, string[] Colours);

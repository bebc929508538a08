namespace Siting.Studies.Report.Maps;

/// <summary>A map for the report, as data that its script draws.</summary>
/// <param name="Caption">What it shows, in a sentence or two.</param>
/// <param name="View">West, south, east and north of what is shown first, on the plane.</param>
/// <param name="Layers">The lowest first.</param>
internal sealed record Figure(string Title, string Caption, Frame Frame, double[] View, Layer[] Layers)
{
    /// <summary>Shares a row with others, and has no switches.</summary>
    public bool IsSmall { get; init; }

    public Surface? Surface { get; init; }

    /// <summary>Answers of which the reader puts one or two on the map.</summary>
    public Picker? Picker { get; init; }
}

/// <param name="Noun">What a choice is, such as "plan".</param>
/// <param name="Across">The fact on the chart's level axis.</param>
/// <param name="Up">The fact on its other axis.</param>
/// <param name="Facts">The names of each choice's figures.</param>
internal sealed record Picker(string Noun, string[] Facts, int Across, int Up, Choice[] Choices)
{
    /// <summary>The one that is shown first.</summary>
    public int First { get; init; }
}

/// <param name="Layers">Go over the map's own. Those of one name share a switch.</param>
/// <param name="Tables">Each a heading row, and then its rows.</param>
internal sealed record Choice(string Name, string Label, double[] Facts, Layer[] Layers, string[][][] Tables)
{
    /// <summary>The chart draws it hollow if not.</summary>
    public bool IsProved { get; init; } = true;

    /// <summary>Its place among the solutions of result.json, from 0. A curve has only one there.</summary>
    public int Solution { get; init; }
}

/// <summary>What a reader needs to measure and place a map.</summary>
/// <param name="System">The coordinate system, in words.</param>
/// <param name="Unit">Of the plane: "m", "units" if that is not known, or null for a diagram.</param>
/// <param name="North">In degrees clockwise from up. Null for a diagram.</param>
internal sealed record Frame(string System, string? Unit, double? North)
{
    /// <summary>Null where the map cannot be placed on the globe.</summary>
    public WebMap? Web { get; init; }

    /// <summary>Whose data it shows.</summary>
    public string? Credit { get; init; }
}

/// <summary>Where the tiles of a web map lie on the plane.</summary>
/// <param name="Box">Left, top, right and bottom, where the world's tile runs from 0 to 1.</param>
/// <param name="Nodes">The plane's x and y of a square lattice over that box, row by row.</param>
internal sealed record WebMap(Tiles Tiles, double[] Box, double[] Nodes);

/// <param name="Address">With {z}, {x} and {y}.</param>
internal sealed record Tiles(string Address, string Credit)
{
    public static Tiles OpenStreetMap { get; } = new("https://tile.openstreetmap.org/{z}/{x}/{y}.png", "© OpenStreetMap contributors");

    public string Origin => new Uri(Address).GetLeftPart(UriPartial.Authority);
}

namespace Siting.Studies.Report;

/// <summary>A map for the report, as data that its script draws. The y axis points up.</summary>
/// <param name="View">West, south, east and north of what is shown first.</param>
/// <param name="MetresPerUnit">Null if unknown, and then there is no scale bar.</param>
internal sealed record Figure(string Title, string Note, double[] View, double? MetresPerUnit)
{
    /// <summary>Shares a row with others.</summary>
    public bool IsSmall { get; init; }

    public Picture? Picture { get; init; }

    public Ramp? Ramp { get; init; }

    public IReadOnlyList<Swatch> Legend { get; init; } = [];

    public IReadOnlyList<Area> Areas { get; init; } = [];

    public IReadOnlyList<Dots> Dots { get; init; } = [];

    /// <summary>Drawn as a chart beside the map. They send the first set of dots to the second.</summary>
    public IReadOnlyList<Choice> Choices { get; init; } = [];
}

/// <param name="Bounds">West, south, east and north.</param>
internal sealed record Picture(byte[] Png, double[] Bounds);

/// <summary>A colour scale between two values.</summary>
internal sealed record Ramp(string From, string To, IReadOnlyList<string> Colours);

internal sealed record Swatch(string Label, string Colour);

/// <param name="Rings">Each a list of x and y.</param>
internal sealed record Area(string Label, double[][][] Rings);

/// <param name="Sizes">Radii in pixels.</param>
internal sealed record Dots(string Label, string Colour, double[] X, double[] Y, double[] Sizes, string[] Names);

/// <param name="Goes">For each dot of the first set, its dot in the second.</param>
internal sealed record Choice(string Label, double Cost, double Impact, int[] Open, int[] Goes);

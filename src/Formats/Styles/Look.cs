namespace Siting.Formats.Styles;

/// <summary>Stored jobs hold these by number, so a new one goes last.</summary>
internal enum Mark
{
    Line,
    Area,
    Circle,
    Square,
    Triangle,
    Diamond,
    Cross,
    Saltire,
}

/// <summary>How features are drawn, in the report and in a GIS alike.</summary>
/// <param name="Colour">As #rrggbb.</param>
/// <param name="Size">A symbol's radius or a line's width, in pixels of a screen.</param>
internal sealed record Look(Mark Mark, string Colour, double Size)
{
    /// <summary>The lengths of dashes and gaps, in pixels. None for a whole line.</summary>
    public double[] Dash { get; init; } = [];

    /// <summary>From 0 to 1, how much an area's colour hides what is under it.</summary>
    public double Fill { get; init; }

    /// <summary>A white edge sets a line off from any ground.</summary>
    public bool HasCasing { get; init; }
}

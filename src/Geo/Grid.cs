using NetTopologySuite.Geometries;

namespace Siting.Geo;

/// <summary>Where cells lie on the map.</summary>
/// <param name="X">Of the outer corner of the first cell.</param>
/// <param name="CellHeight">Negative when rows run from north to south, as they usually do.</param>
internal sealed record Placement(double X, double Y, double CellWidth, double CellHeight)
{
    public (double X, double Y) At(double row, double column) => (X + (column * CellWidth), Y + (row * CellHeight));

    /// <summary>The inverse of <see cref="At"/>.</summary>
    public (double Row, double Column) CellAt(double x, double y) => ((y - Y) / CellHeight, (x - X) / CellWidth);
}

/// <summary>The size and place of a raster. A plain image has no placement.</summary>
internal sealed record Grid(int Rows, int Columns, Placement? Placement = null, Crs? Crs = null)
{
    // In cells, anywhere on the grid. It forgives rounded headers and no real shift.
    private const double Tolerance = 0.01;

    /// <summary>A cell's sides in metres. Null without a placement or in degrees. Without a CRS, the map unit is taken for a metre.</summary>
    public (double Width, double Height)? CellMetres =>
        Placement is null || Crs is { IsGeographic: true }
            ? null
            : (Math.Abs(Placement.CellWidth) * (Crs?.MetresPerUnit ?? 1), Math.Abs(Placement.CellHeight) * (Crs?.MetresPerUnit ?? 1));

    public Envelope Extent() => Placement!.At(Rows, Columns) is var (x, y) ? new Envelope(Placement.X, x, Placement.Y, y) : new Envelope();

    /// <summary>Its cells are cells of the other, though the extents may differ.</summary>
    public bool IsOnLatticeOf(Grid other) =>
        Placement is { } own
        && other.Placement is { } theirs
        && theirs.CellAt(own.X, own.Y) is var (row, column)
        && theirs.At(Math.Round(row), Math.Round(column)) is var (x, y)
        && Mismatch(this with { Placement = theirs with { X = x, Y = y } }) is null
        && !(Crs is not null && other.Crs is not null && Crs.IsKnownToDiffer(other.Crs));

    /// <summary>How another grid fails to line up with this one, or null if it does.</summary>
    public string? Mismatch(Grid other)
    {
        string? size =
            (Rows, Columns) == (other.Rows, other.Columns)
                ? null
                : $"it has {other.Rows} rows and {other.Columns} columns, against {Rows} and {Columns}";
        if (Placement is not { } own || other.Placement is not { } theirs)
            return size;
        if (
            Math.Abs((theirs.CellWidth / own.CellWidth) - 1) * Columns > Tolerance
            || Math.Abs((theirs.CellHeight / own.CellHeight) - 1) * Rows > Tolerance
        )
            return $"its cells are {theirs.CellWidth:G10} by {-theirs.CellHeight:G10}, against {own.CellWidth:G10} by {-own.CellHeight:G10}";

        double across = (theirs.X - own.X) / own.CellWidth,
            down = (theirs.Y - own.Y) / own.CellHeight;
        if (Math.Max(Math.Abs(across), Math.Abs(down)) <= Tolerance)
            return size;
        return $"its corner is offset by {theirs.X - own.X:0.######} in x and {theirs.Y - own.Y:0.######} in y ({across + 0.0:0.##} and {down + 0.0:0.##} cells)"
            + (size is null ? "" : $", and {size}");
    }

    /// <summary>The arguments that make gdalwarp resample onto this grid.</summary>
    public string WarpArguments()
    {
        if (Placement is not { } place)
            return $"-ts {Columns} {Rows}";
        (double x, double y) = place.At(Rows, Columns);
        return $"-te {place.X} {Math.Min(y, place.Y)} {x} {Math.Max(y, place.Y)} -ts {Columns} {Rows}";
    }
}

using NetTopologySuite.Geometries;
using Siting.Geo.Systems;

namespace Siting.Geo;

/// <summary>Where cells lie on the map.</summary>
/// <param name="X">Of the outer corner of the first cell.</param>
/// <param name="CellHeight">Negative when rows run from north to south, as they usually do.</param>
internal sealed record Placement(double X, double Y, double CellWidth, double CellHeight)
{
    /// <summary>An image with no place on the map is drawn with its first cell at the origin.</summary>
    public static Placement Unplaced { get; } = new(0, 0, 1, -1);

    public (double X, double Y) At(double row, double column) => (X + (column * CellWidth), Y + (row * CellHeight));

    /// <summary>The inverse of <see cref="At"/>.</summary>
    public (double Row, double Column) CellAt(double x, double y) => ((y - Y) / CellHeight, (x - X) / CellWidth);
}

/// <summary>The size and place of a raster. A plain image has no placement.</summary>
internal sealed record Grid(int Rows, int Columns, Placement? Placement = null, Crs? Crs = null)
{
    // In cells, anywhere on the grid. It forgives rounded headers and no real shift.
    private const double Tolerance = 0.01;

    // Files that are drawn on one grid often name datums that lie this close together.
    private const double SameDatumMetres = 3;

    /// <summary>On the ground, on average. Null if its size is not known.</summary>
    public CellShape? Cell => Placement is null ? null : Ground.Of(this).Cell;

    public Envelope Extent() => Placement!.At(Rows, Columns) is var (x, y) ? new Envelope(Placement.X, x, Placement.Y, y) : new Envelope();

    /// <summary>Its cells are cells of the other, though the extents may differ.</summary>
    public bool IsOnLatticeOf(Grid other) =>
        Placement is { } own
        && other.Placement is { } theirs
        && theirs.CellAt(own.X, own.Y) is var (row, column)
        && theirs.At(Math.Round(row), Math.Round(column)) is var (x, y)
        && Mismatch(this with { Placement = theirs with { X = x, Y = y } }) is null
        && !IsKnownToDiffer(other.Crs);

    /// <summary>Whether its coordinates mean other places in another system.</summary>
    public bool IsKnownToDiffer(Crs? other)
    {
        if (Crs is null || other is null || Crs.IsSpelledLike(other))
            return false;
        Envelope extent = Placement is null ? new Envelope(0, 1, 0, 1) : Extent();
        try
        {
            var move = Reprojection.Between(Crs, other, Crs.Locate(extent));
            bool Stays(double x, double y) =>
                move.Apply(x, y) is var (toX, toY) && double.Hypot(toX - x, toY - y) < SameDatumMetres / 100 * Crs.System!.HundredMetres;
            return !move.IsNone && !(Stays(extent.MinX, extent.MinY) && Stays(extent.MaxX, extent.MaxY));
        }
        catch (NotSupportedException)
        {
            return (Crs.Epsg is not null && other.Epsg is not null)
                || (Definition.Of(Crs)?.System is not null && Definition.Of(other)?.System is not null);
        }
    }

    /// <summary>The same cells, at the repeat of their longitudes that is nearest to another grid.</summary>
    public Grid Beside(Grid other) =>
        Placement is { } own
        && other.Placement is not null
        && Crs is { IsGeographic: true }
        && other.Crs is { IsGeographic: true }
        && Crs.System?.Period is { } period
            ? this with
            {
                Placement = own with { X = Longitudes.Near(own.X, own.X + other.Extent().Centre.X - Extent().Centre.X, period) },
            }
            : this;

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

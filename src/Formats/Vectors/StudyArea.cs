using NetTopologySuite.Geometries;
using Siting.Geo;
using Siting.Geo.Systems;

namespace Siting.Formats.Vectors;

/// <summary>The system that a study works in, where in it the study lies, and how finely it tells places apart.</summary>
/// <param name="Extent">Empty while it is not known.</param>
/// <param name="CellMetres">Null for a study of points.</param>
internal sealed record StudyArea(Crs? Crs, Envelope Extent, double? CellMetres = null)
{
    // Points stand for towns and buildings, which are no sharper.
    private const double PointMetres = 10;

    public (double Lon, double Lat)? Middle => Crs?.Locate(Extent);

    public static StudyArea Of(Grid grid) =>
        grid.Placement is null
            ? new(null, new Envelope())
            : new(grid.Crs, grid.Extent(), grid.Cell is { } cell ? Math.Min(cell.Width, cell.Height) : null);

    /// <summary>Null if a conversion's shift between datums is good enough for this study.</summary>
    public string? Doubt(Reprojection conversion)
    {
        if (conversion.Shift is not { } shift || shift.ErrorMetres <= WholeCells.Beyond(CellMetres ?? PointMetres))
            return null;
        string between = $"from the datum {TextFile.Quote(shift.From.Name)} to {TextFile.Quote(shift.To.Name)}";
        return (
                double.IsFinite(shift.ErrorMetres) ? $"the shift {between} is good to about {shift.ErrorMetres:0.##} m here"
                : shift.Steps.Length > 0 ? $"the shift {between} has no published accuracy here, so places may be tens of metres off"
                : $"no shift {between} is known here, so none is made, and places may be hundreds of metres off"
            ) + (CellMetres is { } cell ? $", and a cell is {cell:0.##} m" : "");
    }
}

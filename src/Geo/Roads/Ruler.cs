using NetTopologySuite.Geometries;
using Siting.Geo.Projections;

namespace Siting.Geo.Roads;

/// <summary>Measures a study's map in metres: its own where it is true to scale over the study, and else the ground's.</summary>
internal sealed class Ruler(Crs? crs, Envelope study)
{
    private readonly MapScale scale = new(crs, study);

    /// <summary>A square of one map unit, on average over the study.</summary>
    public CellShape Unit => scale.Unit ?? new CellShape(1, 1, 1);

    public double Metres((double X, double Y) from, (double X, double Y) to) =>
        scale.System is { } system
            ? Ellipsoid.Arc((system.InSpace(from.X, from.Y) - system.InSpace(to.X, to.Y)).Length)
            : double.Hypot(from.X - to.X, from.Y - to.Y) * Unit.Width;

    public CellShape UnitAt((double X, double Y) place) =>
        scale.System is { } system ? MapScale.At(system, place.X, place.Y) ?? Unit : Unit;
}

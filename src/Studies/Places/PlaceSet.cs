using NetTopologySuite.Geometries;
using Siting.Geo;

namespace Siting.Studies.Places;

/// <summary>Named places. They have no coordinates when a travel table stands in for those.</summary>
/// <param name="X">Or longitude.</param>
internal sealed record PlaceSet(string[] Ids, double[]? X, double[]? Y, bool IsLonLat, Crs? Crs = null)
{
    public Crs? System => Crs ?? (IsLonLat ? Crs.LonLat : null);

    public Point PointAt(int place) => new(X![place], Y![place]);

    public LineString LineTo(int place, PlaceSet others, int other) => new([PointAt(place).Coordinate, others.PointAt(other).Coordinate]);
}

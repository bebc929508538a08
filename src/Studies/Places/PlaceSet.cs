using NetTopologySuite.Geometries;
using Siting.Formats;
using Siting.Formats.Styles;
using Siting.Formats.Vectors;
using Siting.Geo;

namespace Siting.Studies.Places;

/// <summary>Named places. They have no coordinates when a travel table stands in for those.</summary>
/// <param name="X">Or longitude.</param>
internal sealed record PlaceSet(string[] Ids, double[]? X, double[]? Y, bool IsLonLat, Crs? Crs = null)
{
    /// <summary>They are a raster's cells, whose ids tell a reader nothing.</summary>
    public bool AreCells { get; init; }

    public Crs? System => Crs ?? (IsLonLat ? Crs.LonLat : null);

    public Envelope Extent() => X is null ? new Envelope() : new Envelope(X.Min(), X.Max(), Y!.Min(), Y!.Max());

    /// <summary>Places may lie on both sides of 180 degrees, so the first says where to look for the others.</summary>
    public StudyArea Area() =>
        new(
            System,
            IsLonLat && X is [var first, ..]
                ? (this with { X = Array.ConvertAll(X, lon => Longitudes.Near(lon, first, 360)) }).Extent()
                : Extent()
        );

    /// <summary>With x and y in another unit, if both are known.</summary>
    public PlaceSet Converted(Unit? stated, Unit? wanted)
    {
        double Convert(double length) => new Quantity(length, stated).In(wanted)!.Value;
        return stated is null || wanted is null || IsLonLat
            ? this
            : this with
            {
                X = Array.ConvertAll(X!, Convert),
                Y = Array.ConvertAll(Y!, Convert),
            };
    }

    public FeatureLayer AsLayer(string name, Look look) =>
        new(name, "POINT", ["id"], () => Ids.Select((id, place) => new FeatureRow(PointAt(place), [id])))
        {
            Style = new(new StyleRule(name, look)),
        };

    /// <summary>The headings of <see cref="Cells"/>.</summary>
    public string[] Headings() =>
        X is null ? ["id"]
        : IsLonLat ? ["id", "lon", "lat"]
        : ["id", "x", "y"];

    /// <summary>The start of a place's row in a table.</summary>
    public object?[] Cells(int place) => X is null ? [Ids[place]] : [Ids[place], X[place], Y![place]];

    public Point PointAt(int place) => new(X![place], Y![place]);

    public LineString LineTo(int place, PlaceSet others, int other) =>
        new([
            PointAt(place).Coordinate,
            new(IsLonLat ? Longitudes.Near(others.X![other], X![place], 360) : others.X![other], others.Y![other]),
        ]);
}

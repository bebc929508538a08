using NetTopologySuite.Geometries;

namespace Siting.Geo.Systems;

/// <summary>Takes coordinates from one system to another.</summary>
internal sealed class Reprojection
{
    private readonly MapSystem? source,
        target;

    private Reprojection(MapSystem? source, MapSystem? target, DatumShift? shift) =>
        (this.source, this.target, Shift) = (source, target, shift);

    public static Reprojection None { get; } = new(null, null, null);

    public bool IsNone => source is null;

    /// <summary>Null if the datums are the same.</summary>
    public DatumShift? Shift { get; }

    /// <param name="place">Where the study lies, which chooses the shift between datums. Null if that is not known.</param>
    /// <exception cref="NotSupportedException">A system is unknown. The message says which.</exception>
    public static Reprojection Between(Crs from, Crs to, (double Lon, double Lat)? place)
    {
        if (from.IsSpelledLike(to))
            return None;
        MapSystem source = Definition.Of(from)?.System ?? throw Unknown(from),
            target = Definition.Of(to)?.System ?? throw Unknown(to);
        DatumShift? shift = source.Datum.Matches(target.Datum)
            ? null
            : DatumShift.Between(source.Datum, target.Datum, place ?? (double.NaN, double.NaN));
        return shift is not { Steps.Length: > 0 } && source.ProjectsLike(target) ? new(null, null, shift)
            : source.IsKnown && target.IsKnown ? new(source, target, shift)
            : throw Unknown(source.IsKnown ? to : from);
    }

    /// <summary>Not finite for a point that a projection cannot hold.</summary>
    public (double X, double Y) Apply(double x, double y)
    {
        if (source is null)
            return (x, y);
        (double lon, double lat) = source.ToGlobe(x, y);
        (lon, lat) = Shift?.Apply(lon, lat) ?? (lon, lat);
        return double.IsFinite(lon + lat) ? target!.FromGlobe(lon, lat) : (double.NaN, double.NaN);
    }

    /// <summary>Moves the vertices, so a long straight edge stays straight.</summary>
    public Geometry Apply(Geometry shape)
    {
        if (IsNone)
            return shape;
        Geometry moved = shape.Copy();
        moved.Apply(new Mover(this));

        // Around a pole, longitudes jump.
        if (source!.Period is null && target!.Period is { } period)
            Longitudes.Unwrap(moved, period);
        return moved;
    }

    private static NotSupportedException Unknown(Crs crs) => new($"the coordinate system {crs.Name} is not one that Siting can convert");

    private sealed class Mover(Reprojection reprojection) : ICoordinateSequenceFilter
    {
        public bool Done => false;

        public bool GeometryChanged => true;

        public void Filter(CoordinateSequence seq, int i)
        {
            (double x, double y) = reprojection.Apply(seq.GetX(i), seq.GetY(i));
            seq.SetX(i, x);
            seq.SetY(i, y);
        }
    }
}

using NetTopologySuite.Geometries;
using ProjNet.CoordinateSystems;
using ProjNet.CoordinateSystems.Transformations;

namespace Siting.Geo.Projections;

/// <summary>Takes coordinates from one system to another, through ProjNET.</summary>
internal sealed class Reprojection
{
    private readonly Func<double, double, (double, double)>[] steps;

    private Reprojection(params Func<double, double, (double, double)>[] steps) => this.steps = steps;

    public static Reprojection None { get; } = new();

    public bool IsNone => steps.Length == 0;

    /// <summary>Set when a datum shift is only good to several metres.</summary>
    public string? Caveat { get; private init; }

    /// <exception cref="NotSupportedException">A system or the shift between their datums is unknown. The message says which.</exception>
    public static Reprojection Between(Crs from, Crs to)
    {
        if (from.IsSpelledLike(to))
            return None;
        MapSystem source = MapSystem.Of(from) ?? throw Unknown(from),
            target = MapSystem.Of(to) ?? throw Unknown(to);
        if (source.Matches(target))
            return None;
        if (source.Datum.Matches(target.Datum))
            return new Reprojection(Project(source, isInverse: true), Project(target, isInverse: false));
        Datum[] datums = [source.Datum, target.Datum];
        if (Array.Find(datums, datum => datum.Shift is null) is { } unknown)
            throw new NotSupportedException($"the shift from the datum \"{unknown.Name}\" to others is not known here");
        return new Reprojection(
            Project(source, isInverse: true),
            Step(source with { Method = Method.LonLat }, MapSystem.LonLat),
            Step(MapSystem.LonLat, target with { Method = Method.LonLat }),
            Project(target, isInverse: false)
        )
        {
            Caveat = Array.Find(datums, datum => datum.ErrorMetres > 3) is { } rough
                ? $"the datum \"{rough.Name}\" is shifted by one set of mean figures, good to about {rough.ErrorMetres} m in its home region"
                : null,
        };
    }

    /// <summary>Null if there is no known way.</summary>
    public static Reprojection? ToLonLat(Crs from)
    {
        try
        {
            return Between(from, Crs.LonLat);
        }
        catch (NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>Not finite for a point that the projection cannot hold.</summary>
    public (double X, double Y) Apply(double x, double y)
    {
        try
        {
            foreach (Func<double, double, (double, double)> step in steps)
                (x, y) = step(x, y);
            return (x, y);
        }
        catch (Exception error) when (error is ArgumentException or ArithmeticException)
        {
            return (double.NaN, double.NaN);
        }
    }

    /// <summary>Moves the vertices, so a long straight edge stays straight.</summary>
    public Geometry Apply(Geometry shape)
    {
        if (IsNone)
            return shape;
        Geometry moved = shape.Copy();
        moved.Apply(new Mover(this));
        return moved;
    }

    private static NotSupportedException Unknown(Crs crs) => new($"the coordinate system {crs.Name} is not one that Siting can convert");

    private static Func<double, double, (double, double)> Project(MapSystem system, bool isInverse)
    {
        if (system.Method == Method.LonLat)
            return (x, y) => (x, y);

        // A cone's scale factor is the same as a smaller globe.
        if (system.Method == Method.LambertConic)
            system = system with { Datum = system.Datum with { Axis = system.Datum.Axis * system.Scale } };
        (MapSystem lonLat, double unit) = (system with { Method = Method.LonLat }, system.MetresPerUnit);
        Func<double, double, (double X, double Y)> step = isInverse ? Step(system, lonLat) : Step(lonLat, system);
        return isInverse
            ? (x, y) => step(x * unit, y * unit)
            : (x, y) => step(x, y) is var metres ? (metres.X / unit, metres.Y / unit) : default;
    }

    private static Func<double, double, (double, double)> Step(MapSystem from, MapSystem to)
    {
        var systems = new CoordinateSystemFactory();
        try
        {
            return new CoordinateTransformationFactory()
                .CreateFromCoordinateSystems(systems.CreateFromWkt(from.ToWkt()), systems.CreateFromWkt(to.ToWkt()))
                .MathTransform.Transform;
        }
        catch (Exception error) when (error.GetBaseException() is ArgumentException or FormatException)
        {
            throw new NotSupportedException("the parameters of one of them make no projection", error);
        }
    }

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

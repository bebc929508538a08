using NetTopologySuite.Densify;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.OverlayNG;

namespace Siting.Geo;

/// <summary>Shapes on a map that repeats from west to east, as lon and lat do after a period of 360.</summary>
internal static class Longitudes
{
    /// <summary>The repeat of x that is nearest to a middle.</summary>
    public static double Near(double x, double middle, double period) => x - (period * Math.Round((x - middle) / period));

    /// <summary>Makes each edge take the short way round, in place. Returns whether any did not.</summary>
    public static bool Unwrap(Geometry shape, double period)
    {
        bool hasChanged = false;
        foreach (Geometry part in shape.EnvelopeInternal.Width > period / 2 ? Rasteriser.Parts(shape) : [])
        {
            LineString[] paths =
                part is Polygon polygon ? [polygon.Shell, .. polygon.Holes]
                : part is LineString line ? [line]
                : [];
            bool isUnwrapped = paths is [var first, ..] && Unwrap(first.CoordinateSequence, period, null);
            foreach (LineString hole in isUnwrapped ? paths[1..] : [])
                Unwrap(hole.CoordinateSequence, period, paths[0].Coordinates.Average(point => point.X));
            hasChanged |= isUnwrapped;
        }

        if (hasChanged)
            shape.GeometryChanged();
        return hasChanged;
    }

    /// <summary>Whether a shape that spans most of the world is small once it is unwrapped, and so was drawn across the seam.</summary>
    public static bool CrossesTheSeam(Geometry shape, double period) =>
        shape.EnvelopeInternal.Width > period / 2
        && Rasteriser.Parts(shape).Select(part => part.Copy()).Where(part => Unwrap(part, period)).ToArray() is [_, ..] changed
        && Array.TrueForAll(changed, part => part.EnvelopeInternal.Width < period / 4 && part.EnvelopeInternal.Height < period / 6);

    /// <summary>Each part wherever a repeat of it meets an extent, or else where it is nearest.</summary>
    public static Geometry Onto(Geometry shape, Envelope extent, double period)
    {
        (double west, double east) = (extent.MaxX - period, extent.MinX + period);
        if (
            shape.EnvelopeInternal is var all
            && all.MinX > west
            && all.MaxX < east
            && Math.Abs(all.Centre.X - extent.Centre.X) <= period / 2
        )
            return shape;
        IEnumerable<Geometry> Repeats(Geometry part)
        {
            Envelope own = part.EnvelopeInternal;
            double nearest = Near(own.Centre.X, extent.Centre.X, period) - own.Centre.X;
            return new[] { nearest, nearest - period, nearest + period }
                .Where(by => by == nearest || (own.MinX + by < extent.MaxX && own.MaxX + by > extent.MinX))
                .Select(by => Moved(part, by));
        }

        return shape.Factory.BuildGeometry([.. Rasteriser.Parts(shape).SelectMany(Repeats)]);
    }

    /// <summary>A shape in degrees that was cut at 180, in one piece again.</summary>
    public static Geometry Joined(Geometry shape) =>
        shape.EnvelopeInternal.Width <= 180 ? shape : Onto(shape, Rasteriser.Parts(shape).MaxBy(part => part.Area)!.EnvelopeInternal, 360);

    /// <summary>A shape in degrees, within -180 to 180 and cut there, as GeoJSON wants.</summary>
    public static Geometry Cut(Geometry shape)
    {
        var world = new Envelope(-180, 180, -90, 90);
        shape = Moved(shape, Near(shape.EnvelopeInternal.Centre.X, 0, 360) - shape.EnvelopeInternal.Centre.X);
        return shape.EnvelopeInternal is { MinX: >= -180, MaxX: <= 180 } ? shape : Within(Onto(shape, world, 360), world);
    }

    /// <summary>
    /// A shape with edges of many degrees, such as a box along parallels, with points along them for a projection to bend.
    /// Any other stays as it is, since a GIS moves only its vertices.
    /// </summary>
    public static Geometry WithShortEdges(Geometry shape, double period)
    {
        (double longest, double piece) = (5 * period / 360, 0.05 * period / 360);
        bool hasLongEdge =
            shape.EnvelopeInternal.Diameter > longest
            && Rasteriser
                .Parts(shape)
                .SelectMany(Rasteriser.Paths)
                .Any(path => path.Zip(path.Skip(1)).Any(edge => edge.First.Distance(edge.Second) > longest));
        return hasLongEdge ? new Densifier(shape) { DistanceTolerance = piece, Validate = false }.GetResultGeometry() : shape;
    }

    /// <summary>A polygon in degrees whose outline goes round a pole, closed over that pole. Any other stays as it is.</summary>
    public static Geometry Capped(Geometry shape)
    {
        if (shape is not Polygon { EnvelopeInternal.Width: > 180 } polygon)
            return shape;
        Coordinate[] ring = CoordinateArrays.CopyDeep(polygon.Shell.Coordinates);
        for (int at = 1; at < ring.Length; at++)
            ring[at].X = Near(ring[at].X, ring[at - 1].X, 360);
        double pole = Math.CopySign(90, ring[0].Y);
        return Math.Abs(ring[^1].X - ring[0].X) < 180
            ? shape
            : GeometryFixer.Fix(shape.Factory.CreatePolygon([.. ring, new(ring[^1].X, pole), new(ring[0].X, pole), ring[0]]));
    }

    /// <summary>The pieces of a shape that lie in a box.</summary>
    public static Geometry Within(Geometry shape, Envelope box) =>
        shape.Factory.BuildGeometry([
            .. Rasteriser
                .Parts(shape)
                .Where(part => box.Intersects(part.EnvelopeInternal))
                .SelectMany(part =>
                    box.Covers(part.EnvelopeInternal)
                        ? [part]
                        : Rasteriser
                            .Parts(OverlayNGRobust.Overlay(part, shape.Factory.ToGeometry(box), OverlayNG.INTERSECTION))
                            .Where(piece => piece.Dimension == part.Dimension)
                ),
        ]);

    private static Geometry Moved(Geometry shape, double by) =>
        by == 0 ? shape : AffineTransformation.TranslationInstance(by, 0).Transform(shape);

    // An edge from one side of the map right to the other is the rim of a map of the world, and a ring that then does not close goes round a pole.
    private static bool Unwrap(CoordinateSequence path, double period, double? middle)
    {
        double[] xs = [.. Enumerable.Range(0, path.Count).Select(path.GetX)],
            moved = [.. xs];
        if (xs.Length == 0)
            return false;
        moved[0] = Near(xs[0], middle ?? xs[0], period);
        for (int at = 1; at < xs.Length; at++)
        {
            double step = xs[at] - xs[at - 1];
            bool isRim = Math.Abs(step) > period * (1 - 1e-6);
            moved[at] = Near(xs[at], moved[at - 1] + (isRim ? step : 0), period);
        }

        if (moved.AsSpan().SequenceEqual(xs) || (xs[0] == xs[^1] && moved[0] != moved[^1]))
            return false;
        for (int at = 0; at < xs.Length; at++)
            path.SetX(at, moved[at]);
        return true;
    }
}

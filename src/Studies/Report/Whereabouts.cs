using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using Siting.Formats.Styles;
using Siting.Studies.Report.Maps;
using Siting.Studies.Results;

namespace Siting.Studies.Report;

/// <summary>Says where something is by the named features near it.</summary>
internal sealed class Whereabouts(Plane plane, Backdrop backdrop)
{
    private const int MostCompared = 20;
    private readonly (Mark Mark, Landmark[] All)[] layers =
    [
        .. backdrop.Context.Select(layer =>
            (
                layer.Look.Mark,
                layer
                    .Shapes.Named(plane)
                    .Select(named => new Landmark(named.Name, named.Paths, new Envelope(named.Paths.SelectMany(path => path))))
                    .ToArray()
            )
        ),
    ];

    /// <summary>Phrases such as "1.4 km north-east of Ashford", the most telling first. Distances are from the shape's edge.</summary>
    /// <param name="shape">On the plane.</param>
    public IEnumerable<string> Of(Geometry shape)
    {
        Coordinate middle = shape.Centroid.Coordinate;
        IEnumerable<(Landmark Mark, double Away)> Nearest(IEnumerable<Landmark> marks) =>
            marks
                .OrderBy(mark => mark.Box.Distance(shape.EnvelopeInternal))
                .Take(MostCompared)
                .Select(mark =>
                    (
                        Mark: mark,
                        Away: mark.Paths.Min(path => shape.Distance(path is [var point] ? new Point(point) : new LineString(path)))
                    )
                )
                .OrderBy(near => near.Away)
                .DistinctBy(near => near.Mark.Name);
        string Length(double away) => Words.Length(away, plane.Frame.Unit == "m");
        IEnumerable<string> points = Nearest(
                layers.Where(layer => layer.Mark is not (Mark.Line or Mark.Area)).SelectMany(layer => layer.All)
            )
            .Take(2)
            .Select(near =>
                near.Away == 0
                    ? $"at {near.Mark.Name}"
                    : $"{Length(near.Away)} {plane.Direction(near.Mark.Paths[0][0], middle)} of {near.Mark.Name}"
            );
        IEnumerable<string> areas = layers
            .Where(layer => layer.Mark == Mark.Area)
            .SelectMany(layer =>
                layer
                    .All.Where(area => area.Box.Contains(middle) && area.Paths.Count(ring => PointLocation.IsInRing(middle, ring)) % 2 == 1)
                    .Take(1)
            )
            .Select(area => $"in {area.Name}");
        IEnumerable<string> lines = layers
            .Where(layer => layer.Mark == Mark.Line)
            .SelectMany(layer => Nearest(layer.All).Take(1))
            .OrderBy(near => near.Away)
            .Select(near => near.Away == 0 ? $"on {near.Mark.Name}" : $"{Length(near.Away)} from {near.Mark.Name}");
        return points.Concat(lines.Take(2)).Concat(areas.Take(2));
    }

    private sealed record Landmark(string Name, Coordinate[][] Paths, Envelope Box);
}

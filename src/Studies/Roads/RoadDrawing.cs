using NetTopologySuite.Geometries;
using Siting.Formats.Styles;
using Siting.Formats.Vectors;
using Siting.Geo.Roads;
using Siting.Studies.Report;
using Siting.Studies.Report.Maps;

namespace Siting.Studies.Roads;

/// <summary>The roads around a study, from junction to junction, for the report and a GIS.</summary>
internal sealed class RoadDrawing(RoadNetwork network, MainPart main, Envelope study)
{
    private const int MostShown = 60_000,
        VerticesEach = 4;
    private static readonly Look Used = new(Mark.Line, "#6b6b6b", 0.9),
        CutOff = new(Mark.Line, Palette.Purple, 1.4) { Dash = [2, 2] };

    /// <summary>Where there are too many, the fastest and then the longest.</summary>
    public IEnumerable<ContextLayer> Context =>
        from part in Roads.GroupBy(road => road.IsMain)
        let name = part.Key ? "Road" : "Road that is cut off"
        let count = part.Count()
        let room = part.Key ? MostShown : MostShown / 4
        let shown = part.OrderByDescending(road => road.Speed).ThenByDescending(road => road.Line.EnvelopeInternal.Diameter).Take(room)
        orderby part.Key descending
        select new ContextLayer(
            count > room ? $"{name} ({room:N0} of {count:N0})" : name,
            part.Key ? Used : CutOff,
            Sketch.Of(shown.Select(road => ((Geometry)road.Line, "")), VerticesEach * room)
        );

    public FeatureLayer Layer =>
        new("roads", "LINESTRING", ["speed", "oneway", "cut_off"], () =>
            Roads.Select(road => new FeatureRow(
                road.Line,
                [road.Speed > 0 ? road.Speed : null, road.IsOneWay ? 1 : 0, road.IsMain ? 0 : 1]
            ))
        )
        {
            Style = new(new("Road", Used with { Size = 0.5 }, "\"cut_off\" = 0"), new("Road that is cut off", CutOff, "\"cut_off\" = 1")),
            IsOnlyInPackage = true,
        };

    private Road[] Roads => field ??= Trace();

    private Road[] Trace()
    {
        Envelope near = study.Copy();
        near.ExpandBy(0.35 * study.MaxExtent);
        Coordinate At(int vertex) => new(network.X[vertex], network.Y[vertex]);
        (double, bool, bool, bool) Kind(Segment segment) =>
            (segment.Speed, double.IsFinite(segment.Forward), double.IsFinite(segment.Backward), main.Holds(segment));
        bool[] isFar = Array.ConvertAll(network.Segments, segment =>
            study.Diameter > 0 && !near.Intersects(At(segment.From), At(segment.To))
        );
        Road Draw(List<Segment> chain)
        {
            Coordinate[] line = [At(chain[0].From), .. chain.Select(segment => At(segment.To))];
            (double speed, bool isForward, bool isBackward, bool isMain) = Kind(chain[0]);
            if (!isForward)
                Array.Reverse(line);
            return new Road(new LineString(line), speed, isForward != isBackward, isMain);
        }

        return [.. Chains.Of(network, new Incidence(network), isFar, (before, after) => Kind(before) != Kind(after)).Select(Draw)];
    }

    /// <param name="Line">A one-way road runs its way.</param>
    private sealed record Road(LineString Line, double Speed, bool IsOneWay, bool IsMain);
}

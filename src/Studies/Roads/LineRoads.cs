using NetTopologySuite.Geometries;
using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Formats.Vectors;
using Siting.Geo;
using Siting.Studies.Layers;
using Siting.Studies.Results;

namespace Siting.Studies.Roads;

/// <summary>Roads from the lines of a vector file. They join where they share a vertex.</summary>
internal sealed class LineRoads(NetworkKeys keys, Action<string> warn)
{
    private readonly Section section = keys.Section;

    public RoadLines Read(ProgressReporter pace)
    {
        CheckSpeedKeys();
        VectorFile file = Selection.Read(section, "roads", warn);
        Feature[] roads = Array.FindAll(file.Features, feature => Rasteriser.Parts(feature.Shape!).Any(part => part is LineString));
        if (roads is [])
            throw section.Error(
                "roads",
                $"{file.Path} has no lines.",
                "Roads must be their centre lines. If the file has several layers, name the right one with table."
            );
        if (roads.Length < file.Features.Length)
            warn($"{file.Path}: {file.Features.Length - roads.Length:N0} of its features are points or areas, and no roads.");
        var lines = new RoadLines(file.Path, file.Crs);
        (Func<Feature, double?> speedOf, Func<Feature, Passage> passageOf) = (Speeds(file, lines), Passages(file, roads));
        Dictionary<(double, double), int> vertices = [];
        bool isInDegrees = file.Crs is { IsGeographic: true };
        int VertexOf(Coordinate point)
        {
            // GeoJSON cuts a road in two at 180 degrees.
            (double, double) key = (point.X == -180 && isInDegrees ? 180 : point.X, point.Y);
            if (vertices.TryAdd(key, vertices.Count))
                lines.Vertices.Add((point.X, point.Y));
            return vertices[key];
        }

        foreach ((int at, Feature road) in roads.Index())
        {
            pace.Step("Reading the roads", (double)at / roads.Length);
            if (speedOf(road) is not { } speed)
                continue;
            if (passageOf(road) is var passage && passage == Passage.Closed)
                lines.LeaveOut("closed");
            foreach (LineString line in passage == Passage.Closed ? [] : Rasteriser.Parts(road.Shape!).OfType<LineString>())
                lines.Add(Array.ConvertAll(line.Coordinates, VertexOf), passage, speed);
        }

        return lines;
    }

    private void CheckSpeedKeys()
    {
        if (section.Has("speed") && (section.Has("class") || section.Has("speeds")))
            throw section.Error("speed", "the roads have both a speed and speeds by class.", "Keep speed, or class with speeds.");
        if (section.Has("class") != section.Has("speeds"))
            throw section.Missing(section.Has("class") ? "speeds" : "class", "class = \"type\", with speeds = { main = 60, local = 30 }");
        if (keys.Unit.IsTime && !section.Has("speed") && !section.Has("class"))
            throw section.Missing("speed", "speed = 40, in km/h; or speed = \"FIELD\"; or class = \"FIELD\" with speeds");
    }

    // A road whose speed is null is left out.
    private Func<Feature, double?> Speeds(VectorFile file, RoadLines lines)
    {
        double? Without(string reason)
        {
            lines.LeaveOut(reason);
            return null;
        }

        if (section.Text("class") is { } classField)
        {
            int kind = Selection.Field(file, section, "class", classField, warn);
            string[] unknown = [.. file.Features.Select(road => road.Values[kind]).Except(keys.Speeds!.Keys)];
            if (unknown.Length > 0)
                warn(
                    $"{file.Path}: speeds has none for {Words.List(unknown.Select(name => TextFile.Quote(name)), 8)}, so those roads are left out. Give each class a speed, or 0 to leave it out."
                );
            return road =>
                keys.Speeds.GetValueOrDefault(road.Values[kind]) is > 0 and var speed
                    ? speed
                    : Without(road.Values[kind] is "" ? "no class" : road.Values[kind]);
        }

        if (section.Raw("speed") is not string name || NetworkKeys.ParseSpeed(name) is not null)
        {
            double all = NetworkKeys.Speed(section, "speed", mayBeZero: false) ?? 0;
            return _ => all;
        }

        int field = Selection.Field(file, section, "speed", name, warn);
        bool isInMiles = name.Contains("mph", StringComparison.OrdinalIgnoreCase);
        if (isInMiles)
            warn($"{file.Path}: by its name, {TextFile.Quote(name)} is taken to be in miles an hour.");
        if (file.Features.Count(road => Selection.Number(road.Values[field]) == 0) is > 0 and var stopped)
            warn(
                $"{file.Path}: {TextFile.Quote(name)} is 0 for {Words.Count(stopped, "road")}, which are left out. If 0 means unknown, use class with speeds."
            );
        return road =>
            ((Selection.Number(road.Values[field]) * (isInMiles ? 1.609344 : 1)) ?? NetworkKeys.ParseSpeed(road.Values[field])) switch
            {
                0 => Without("a speed of 0"),
                >= NetworkKeys.LeastSpeed and <= NetworkKeys.MostSpeed and var speed => speed,
                _ => throw Wrong(
                    file,
                    road,
                    field,
                    "Give each road a speed in km/h, or leave some out with where, or use class with speeds."
                ),
            };
    }

    private Func<Feature, Passage> Passages(VectorFile file, Feature[] roads)
    {
        if (section.Text("oneway") is not { } name)
        {
            if (
                (file.Field("oneway") ?? file.Field("one_way")) is { } unused
                && Array.Exists(roads, road => road.Values[unused].ToLowerInvariant() is not ("" or "no" or "0" or "false" or "b"))
            )
                warn(
                    $"{file.Path} has a field {TextFile.Quote(file.Fields[unused])}, but all roads are taken to run both ways. To use it, add under [network]: oneway = {TextFile.Quote(file.Fields[unused])}"
                );
            return _ => Passage.Both;
        }

        int field = Selection.Field(file, section, "oneway", name, warn);
        var column = new OneWayColumn(roads.Select(road => road.Values[field]), $"{file.Path}: {TextFile.Quote(name)}", warn);
        return road => column.Of(road.Values[field]) ?? throw Wrong(file, road, field, OneWayColumn.Cure);
    }

    private static InputException Wrong(VectorFile file, Feature road, int field, string cure) =>
        new(
            file.Path,
            $"{TextFile.Printable(file.Fields[field])} is {(road.Values[field] is "" ? "empty" : TextFile.Quote(road.Values[field]))} for feature {road.Number}.",
            cure
        );
}

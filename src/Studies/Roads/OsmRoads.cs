using System.Runtime.InteropServices;
using Siting.Formats;
using Siting.Formats.Roads;
using Siting.Geo;
using Siting.Studies.Results;

namespace Siting.Studies.Roads;

/// <summary>What OpenStreetMap's tags mean for a car, and on foot.</summary>
internal sealed class OsmRoads(NetworkKeys keys, Action<string> warn)
{
    public const string Credit = "Roads © OpenStreetMap contributors, under the Open Database License";
    private const double WalkingSpeed = 4.5;
    private static readonly string[] CarAccess = ["motorcar", "motor_vehicle", "vehicle", "access"],
        FootAccess = ["foot", "access"];
    private static readonly Dictionary<string, double> CarSpeeds = new()
    {
        ["motorway"] = 100,
        ["motorway_link"] = 50,
        ["trunk"] = 80,
        ["trunk_link"] = 45,
        ["primary"] = 60,
        ["primary_link"] = 40,
        ["secondary"] = 50,
        ["secondary_link"] = 35,
        ["tertiary"] = 40,
        ["tertiary_link"] = 30,
        ["unclassified"] = 30,
        ["road"] = 30,
        ["residential"] = 25,
        ["service"] = 15,
        ["living_street"] = 10,
    };

    private readonly RoadLines lines = new(keys.Path, Crs.LonLat);
    private readonly Dictionary<long, int> vertexOfNode = [];
    private int unbuilt;

    public RoadLines Read(ProgressReporter pace)
    {
        var file = OsmFile.Open(keys.Path);
        file.Progress = share => pace.Step("Reading the roads", share / 2);
        file.Read(Take);
        file.Progress = share => pace.Step("Reading the roads", 0.5 + (share / 2));
        file.Read(node =>
        {
            if (vertexOfNode.TryGetValue(node.Id, out int vertex))
                lines.Vertices[vertex] = (node.Lon, node.Lat);
        });
        DropUnplaced();
        if (unbuilt > 0)
            warn(
                $"{keys.Path}: {Words.Count(unbuilt, "way")} that are planned, being built or abandoned count too. To leave them out, list the other classes under speeds."
            );
        foreach (string named in keys.Speeds?.Keys.Except(CarSpeeds.Keys) ?? [])
        {
            if (lines.LeftOut.Keys.FirstOrDefault(kind => kind != named && Spelling.IsClose(named, kind)) is { } meant)
                warn(
                    $"{keys.Section.PlaceOf("speeds")}: speeds has {TextFile.Quote(named)}, and the ways of class {TextFile.Quote(meant)} are left out. Are those meant?"
                );
        }

        return lines;
    }

    private static Passage ForCars(OsmWay way, string kind) =>
        way.Tag("oneway") switch
        {
            "yes" or "true" or "1" => Passage.Forward,
            "-1" => Passage.Backward,
            null when kind == "motorway" || way.Tag("junction") == "roundabout" => Passage.Forward,
            _ => Passage.Both,
        };

    private void Take(OsmWay way)
    {
        if (way.Tag("highway") is not { } kind)
        {
            if (way.Tag("route") == "ferry")
                lines.LeaveOut("ferry");
            return;
        }

        double speed = SpeedOn(way, kind);
        if (
            speed == 0
            || (keys.IsOnFoot ? FootAccess : CarAccess).Select(way.Tag).FirstOrDefault(value => value is not null) is "no" or "private"
        )
        {
            lines.LeaveOut(speed == 0 ? kind : "closed or private");
            return;
        }

        unbuilt += keys.Speeds is null && kind is "proposed" or "planned" or "construction" or "abandoned" or "razed" ? 1 : 0;
        lines.Add(Array.ConvertAll(way.Nodes, VertexOf), keys.IsOnFoot ? Passage.Both : ForCars(way, kind), speed);
    }

    // It is 0 for a way that does not count.
    private double SpeedOn(OsmWay way, string kind) =>
        keys.Speeds is { } own ? own.GetValueOrDefault(kind)
        : keys.IsOnFoot ? (kind is "motorway" or "motorway_link" or "trunk" or "trunk_link" ? 0 : WalkingSpeed)
        : !CarSpeeds.TryGetValue(kind, out double usual) ? 0
        : way.Tag("maxspeed") is { } posted && NetworkKeys.ParseSpeed(posted) is >= 1 and <= 200 and var limit ? limit
        : usual;

    private int VertexOf(long node)
    {
        ref int vertex = ref CollectionsMarshal.GetValueRefOrAddDefault(vertexOfNode, node, out bool isKnown);
        if (isKnown)
            return vertex;
        lines.Vertices.Add((double.NaN, double.NaN));
        return vertex = lines.Vertices.Count - 1;
    }

    // An extract that was cut at its edge names nodes that it does not hold.
    private void DropUnplaced()
    {
        int all = lines.Segments.Count,
            lost = lines.Segments.RemoveAll(segment => double.IsNaN(lines.Vertices[segment.From].X + lines.Vertices[segment.To].X));
        if (lost > 0 && lost == all)
            throw new InputException(
                keys.Path,
                "it has ways, and not their nodes.",
                "Download it again, with the nodes. In Overpass, end the query with: (._;>;); out;"
            );
        if (lost > 0)
            warn(
                $"{keys.Path}: {lost:N0} of {all:N0} segments lead to nodes that it lacks, and are left out. A few are usual at the edge of an extract."
            );
    }
}

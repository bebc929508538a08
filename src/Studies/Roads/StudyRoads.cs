using NetTopologySuite.Geometries;
using Siting.Formats;
using Siting.Formats.Vectors;
using Siting.Geo;
using Siting.Geo.Roads;
using Siting.Geo.Systems;
using Siting.Studies.Layers;
using Siting.Studies.Results;

namespace Siting.Studies.Roads;

/// <summary>A file's roads, brought into a study's system, measured and mended.</summary>
internal sealed class StudyRoads
{
    private const double NearMetres = 2000,
        SmallestMetres = 20,
        DoubtfulShareCutOff = 0.05;
    private readonly NetworkKeys keys;
    private readonly ProgressReporter pace;
    private readonly Action<string> warn;
    private readonly MainPart main;

    /// <exception cref="InputException">The file is wrong, or its roads are elsewhere or lead nowhere.</exception>
    public StudyRoads(NetworkKeys keys, StudyArea study, ProgressReporter pace, Action<string> warn)
    {
        (this.keys, this.pace, this.warn) = (keys, pace, warn);
        RoadLines lines = keys.Kind == RoadFile.OpenStreetMap ? new OsmRoads(keys, warn).Read(pace) : new LineRoads(keys, warn).Read(pace);
        if (lines.Segments.Count == 0)
            throw new InputException(
                keys.Path,
                $"it has no road that counts{(lines.LeftOut.Count > 0 ? $"; left out are {lines.LeftOutInWords}" : "")}.",
                "Check its content, and the classes under speeds. If it is cut off, download it again."
            );
        System = study.Crs ?? lines.Crs;
        Ruler = new Ruler(System, study.Extent);
        Network = Joined(Measured(lines, study), lines.Ends);
        pace.Step("Finding the main part of the roads");
        main = new MainPart(Network, Ruler);
        if (!(main.Metres > 0))
            throw new InputException(
                keys.Path,
                "no road of it can be driven there and back.",
                "Check that its lines have a length, and which of them are one-way."
            );
        Describe(lines);
    }

    /// <summary>The study's, or the roads' own if the study names none.</summary>
    public Crs? System { get; }

    public Ruler Ruler { get; }

    /// <summary>With the parts that are cut off.</summary>
    public RoadNetwork Network { get; }

    /// <summary>For the summary.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>Of a metre off the road.</summary>
    public double LegCost => keys.Cost(1, keys.OffRoadSpeed);

    public string? Credit => keys.Kind == RoadFile.OpenStreetMap ? OsmRoads.Credit : null;

    /// <summary>Of the main part.</summary>
    public SegmentIndex Index => field ??= new(Network, main.Holds);

    public RoadDrawing Drawing(Envelope study) => new(Network, main, study);

    /// <summary>The point of the main part that is nearest to each place.</summary>
    public RoadPoint[] Nearest((double X, double Y)[] places)
    {
        pace.Step("Joining the places to the roads");
        (SegmentIndex index, var joins) = (Index, new RoadPoint[places.Length]);
        Parallel.For(0, places.Length, new ParallelOptions { CancellationToken = pace.Stop }, place =>
        {
            RoadPoint nearest = index.Nearest(places[place], Ruler.UnitAt(places[place]));
            joins[place] = nearest with { Metres = Ruler.Metres(places[place], Network.At(nearest)) };
        });
        return joins;
    }

    private static Envelope Around(RoadLines lines, IList<(double X, double Y)> vertices)
    {
        var box = new Envelope();
        foreach (Segment segment in lines.Segments)
        {
            box.ExpandToInclude(vertices[segment.From].X, vertices[segment.From].Y);
            box.ExpandToInclude(vertices[segment.To].X, vertices[segment.To].Y);
        }

        return box;
    }

    private RoadNetwork Measured(RoadLines lines, StudyArea study)
    {
        pace.Step("Measuring the roads");
        Envelope own = Around(lines, lines.Vertices);
        Reprojection toStudy = Alignment.Between(keys.Path, new StudyArea(lines.Crs, own), study, warn);
        if (System is null && SystemDoubts.CouldBeDegrees(own) && own.Diameter < SmallestMetres)
            throw new InputException(
                keys.Path,
                "neither it nor the study names a coordinate system, and its coordinates look like degrees.",
                "Give the file its system, and name that of x and y with epsg."
            );
        if (System is null)
            warn($"neither {keys.Path} nor the study names a coordinate system, so their coordinates are taken to be metres.");
        (double middle, double? period) = (study.Extent.Centre.X, System?.System?.Period);
        (double X, double Y)[] places = [.. lines.Vertices];
        var options = new ParallelOptions { CancellationToken = pace.Stop };
        Parallel.For(0, places.Length, options, vertex =>
        {
            (double x, double y) = double.IsNaN(places[vertex].X) ? places[vertex] : toStudy.Apply(places[vertex].X, places[vertex].Y);
            places[vertex] = (period is null || study.Crs is null ? x : Longitudes.Near(x, middle, period.Value), y);
        });
        Envelope moved = Around(lines, places),
            near = study.Extent.Copy();
        near.ExpandBy(NearMetres / Ruler.Unit.Width, NearMetres / Ruler.Unit.Height);
        if (
            !near.Intersects(moved) || (System is { IsGeographic: true } && !SystemDoubts.CouldBeDegrees(study.Extent) && study.Crs is null)
        )
            throw RoadDoubts.Apart(keys.Path, moved, study.Extent);
        Segment[] segments = [.. lines.Segments];
        Parallel.For(0, segments.Length, options, at =>
        {
            (int from, int to, double forward, double backward, double speed) = segments[at];
            double cost = keys.Cost(Ruler.Metres(places[from], places[to]), speed);
            segments[at] = new(from, to, forward + cost, backward + cost, speed);
        });
        return Array.Exists(segments, segment => !double.IsFinite(Math.Min(segment.Forward, segment.Backward)))
            ? throw new InputException(
                keys.Path,
                $"some of its roads cannot be put into {System?.Name}.",
                "Check its coordinate system, or clip it to the study's region."
            )
            : new RoadNetwork(
                places.Length,
                segments,
                [.. places.Select(place => place.X)],
                [.. places.Select(place => place.Y)]
            ).WithoutDoubles();
    }

    private RoadNetwork Joined(RoadNetwork network, List<int> ends)
    {
        // OpenStreetMap's ways join by their nodes, and its mappers leave wider gaps on purpose.
        // Lines are often split at a bridge, so where a road goes on from an end, only a narrow gap counts.
        double doubtfulMetres = keys.Kind == RoadFile.OpenStreetMap ? 1 : 5,
            touchingMetres = keys.Kind == RoadFile.OpenStreetMap ? 0 : 1;
        if (network.Segments is [] || keys.JoinMetres == 0)
            return network;
        pace.Step("Looking for gaps in the roads");
        var finder = new Gaps(network, Ruler);
        Gap[] gaps = Array.FindAll(finder.Find(ends, keys.JoinMetres ?? doubtfulMetres, pace.Stop), gap =>
            gap.IsDeadEnd || gap.Other.Metres <= touchingMetres
        );
        if (keys.JoinMetres is not null)
        {
            Notes.Add(
                $"{Path.GetFileName(keys.Path)}: join_within closed {Words.Count(gaps.Select(gap => (network.At(gap.End), network.At(gap.Other))).DistinctBy(both => new[] { both.Item1, both.Item2 }.Min()).Count(), "gap")}"
            );
            return finder.Close(gaps, keys.Cost);
        }

        if (RoadDoubts.AlmostMeet(keys, network, gaps) is { } doubt)
            warn(doubt);
        return network;
    }

    private void Describe(RoadLines lines)
    {
        string file = Path.GetFileName(keys.Path);
        double cutOff = main.AllMetres - main.Metres;
        string apart = $"{Words.Roughly(cutOff / 1000)} km ({Words.Share(cutOff, main.AllMetres)})";
        Notes.Insert(
            0,
            $"{file}: {Words.Roughly(main.AllMetres / 1000)} km of roads, {(cutOff > 1e-6 ? $"of which {apart} are cut off from the main part" : "all in one part")}"
        );
        if (lines.LeftOut.Count > 0)
            Notes.Add($"{file}: the lines left out are {lines.LeftOutInWords}");
        if (cutOff > DoubtfulShareCutOff * main.AllMetres)
            warn(
                $"{keys.Path}: {apart} of the roads are cut off from the main part, and are not used. The report's map shows them. "
                    + "Lines join only where they share a vertex: split them where they cross, close gaps with join_within, and check the one-way streets."
            );
    }
}

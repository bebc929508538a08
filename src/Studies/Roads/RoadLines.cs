using Siting.Formats;
using Siting.Geo;
using Siting.Geo.Roads;
using Siting.Studies.Results;

namespace Siting.Studies.Roads;

/// <summary>Roads as their file has them, in its own system and not yet measured.</summary>
internal sealed class RoadLines(string path, Crs? crs)
{
    public Crs? Crs => crs;

    public List<(double X, double Y)> Vertices { get; } = [];

    /// <summary>Their costs are 0 where they may be used, and else infinite.</summary>
    public List<Segment> Segments { get; } = [];

    /// <summary>The first and the last vertex of each line.</summary>
    public List<int> Ends { get; } = [];

    /// <summary>How many lines do not count, by their class or by another reason.</summary>
    public Dictionary<string, int> LeftOut { get; } = [];

    public string LeftOutInWords =>
        Words.List(
            LeftOut
                .OrderByDescending(kind => kind.Value)
                .ThenBy(kind => kind.Key, StringComparer.Ordinal)
                .Select(kind => $"{kind.Key} ({kind.Value:N0})"),
            12
        );

    public static Segment Between(int from, int to, Passage passage, double cost, double speed = 0) =>
        new(
            from,
            to,
            passage.HasFlag(Passage.Forward) ? cost : double.PositiveInfinity,
            passage.HasFlag(Passage.Backward) ? cost : double.PositiveInfinity,
            speed
        );

    public void LeaveOut(string reason) => LeftOut[reason] = LeftOut.GetValueOrDefault(reason) + 1;

    public void Add(ReadOnlySpan<int> line, Passage passage, double speed)
    {
        if (line.Length < 2)
            return;
        if (Segments.Count + line.Length - 1 > Limits.RoadSegments)
            throw new InputException(
                path,
                $"it has over {Limits.RoadSegments:N0} segments of road.",
                "Clip it to the study area, with a margin as wide as the longest trip."
            );
        for (int at = 1; at < line.Length; at++)
            Segments.Add(Between(line[at - 1], line[at], passage, 0, speed));
        Ends.AddRange(line[0], line[^1]);
    }
}

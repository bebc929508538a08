using NetTopologySuite.Geometries;
using Siting.Formats;
using Siting.Geo.Roads;
using Siting.SearchCore.Numerics;
using Siting.Studies.Layers;
using Siting.Studies.Places;
using Siting.Studies.Results;

namespace Siting.Studies.Roads;

/// <summary>What is wrong with a study's roads, in words.</summary>
internal static class RoadDoubts
{
    public const double FarMetres = 500;
    private const int MostNames = 5;

    /// <summary>Such as "2 places of towns.csv, with a weight of 70: A (50) and B (20)".</summary>
    public static string Places(PlaceSource source, int[] places, double[]? weights, Func<int, string>? more = null)
    {
        string Name(int place) =>
            string.Join("; ", new[] { weights is null ? null : Words.Number(weights[place]), more?.Invoke(place) }.OfType<string>())
                is { Length: > 0 } facts
                ? $"{source.Places.Ids[place]} ({facts})"
                : source.Places.Ids[place];
        return $"{Words.Count(places.Length, "place")} of {Path.GetFileName(source.Path)}"
            + (weights is null ? "" : $", with a weight of {Words.Number(Amount.Sum(weights, places).Value)}")
            + $": {Words.List(places.OrderByDescending(place => weights?[place]).Select(Name), MostNames)}";
    }

    /// <summary>Null unless some places are far from the main part of the roads.</summary>
    public static string? Far(PlaceSource source, RoadPoint[] joins, double[]? weights) =>
        Enumerable.Range(0, joins.Length).Where(place => joins[place].Metres > FarMetres && weights?[place] != 0).ToArray() is [_, ..] far
            ? $"far from the roads, at over {FarMetres} m from their main part, {(far.Length == 1 ? "is" : "are")} "
                + Places(source, far, weights, place => $"{Words.Length(joins[place].Metres, true)} off")
            : null;

    /// <summary>An id that a demand point and a candidate have at different places, as when both tables count from 1.</summary>
    public static string? Namesake(Distances places)
    {
        if (places is not { From: { X: not null } demand, To: { X: not null } candidates })
            return null;
        ILookup<string, int> byId = Enumerable.Range(0, demand.Ids.Length).ToLookup(point => demand.Ids[point]);
        return candidates.Ids.Where((id, candidate) => byId[id].Any(point => places.Between(point, candidate) > 1)).FirstOrDefault();
    }

    /// <summary>Null without gaps.</summary>
    public static string? AlmostMeet(NetworkKeys keys, RoadNetwork network, Gap[] gaps)
    {
        if (gaps is [])
            return null;
        Gap first = gaps.MinBy(gap => gap.Other.Metres);
        (double x, double y) = network.At(first.End);
        double widest = gaps.Max(gap => gap.Other.Metres);
        return $"{keys.Path}: {Words.Count(gaps.DistinctBy(gap => gap.End).Count(), "end")} of lines come within {Math.Max(0.01, widest):0.##} m of another road and share no vertex with it, "
            + $"such as at {x:0.######}, {y:0.######}, so no trip passes there. To close such gaps, add under [network]: join_within = \"{Math.Max(0.1, Math.Ceiling(widest * 10) / 10)} m\"";
    }

    public static InputException Apart(string path, Envelope roads, Envelope study)
    {
        static string Show(Envelope box) => $"x {box.MinX:0.####} to {box.MaxX:0.####}, y {box.MinY:0.####} to {box.MaxY:0.####}";
        return new InputException(
            path,
            $"the roads do not overlap the study: they span {Show(roads)}, and the study {Show(study)}.",
            "Check that they are of this area, and that both name their coordinate system rightly."
                + (
                    SystemDoubts.CouldBeDegrees(roads) && !SystemDoubts.CouldBeDegrees(study)
                        ? " The roads are in degrees: name the system of the places' x and y with epsg."
                        : ""
                )
        );
    }
}

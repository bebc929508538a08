using Siting.Formats;
using Siting.Formats.Tables;
using Siting.Studies.Places;
using Siting.Studies.Problems;
using Siting.Studies.Results;

namespace Siting.Studies.Roads;

/// <summary>The trips that a network gave, as a table that the distances key reads back.</summary>
internal static class TravelFile
{
    /// <summary>Null unless the distances are by a network.</summary>
    public static Prepared? Of(Distances distances, string[] notes)
    {
        if (distances is not { Roads: not null, Travel: { } trips })
            return null;
        string heading =
            trips.Unit == Unit.Minute ? "minutes"
            : trips.Unit == Unit.Metre ? "metres"
            : $"distance{trips.Unit?.Suffix.Replace(' ', '_')}";
        IEnumerable<object?[]> rows = trips.Targets.SelectMany(
            (targets, point) =>
                targets.Select(
                    object?[] (target, at) => [distances.From.Ids[point], distances.To.Ids[target], (decimal)trips.Values[point][at]]
                )
        );
        long pairs = trips.Targets.Sum(targets => (long)targets.Length);
        return new Prepared(
            [new OutputFile("travel.csv", path => CsvFile.Write(path, ["from", "to", heading], rows))],
            [.. notes.Select(note => Words.Field("Read", note)), Words.Field("Trips", $"{pairs:N0} within the problem's limits")],
            new() { ["pairs"] = pairs }
        );
    }
}

using Siting.Formats;
using Siting.Formats.Tables;

namespace Siting.Studies.Places;

/// <summary>Signs that a travel table does not say what its user thinks.</summary>
internal static class PairDoubts
{
    /// <summary>Null unless some places are candidates too, and have no trip to themselves, which pgRouting and others leave out.</summary>
    public static string? WithoutThemselves(string path, PlaceSource from, PlaceSource to, PairTable trips)
    {
        (PlaceSet origins, PlaceSet targets) = (from.Places, to.Places);
        ILookup<string, int> byId = Enumerable.Range(0, targets.Ids.Length).ToLookup(target => targets.Ids[target]);

        // Two tables that are each numbered from 1 share ids by chance.
        bool AreOne(int origin, int target) =>
            from.Path == to.Path
            || (
                origins.X is not null && targets.X is not null
                    ? (origins.X[origin], origins.Y![origin]) == (targets.X[target], targets.Y![target])
                    : !origins.Ids[origin].All(char.IsAsciiDigit)
            );
        string[] lacking =
        [
            .. origins.Ids.Where(
                (id, origin) => byId[id].Any(target => AreOne(origin, target) && double.IsInfinity(trips[origin, target]))
            ),
        ];
        return lacking is [var first, ..]
            ? $"{path} has no distance from {TextFile.Quote(first)} to itself{(lacking.Length > 1 ? $", nor for {lacking.Length - 1:N0} more places" : "")}, "
                + "so a facility there does not serve the place itself. Some routing tools leave such pairs out: add them, at 0."
            : null;
    }

    /// <summary>Null unless a column whose name was cut short counts 1, 2, 3 from each origin as the trips grow longer.</summary>
    public static string? Ranks(Table table, int from, int to, int value)
    {
        if (!TravelColumns.IsCutShort(table.Header[to]) || table.Header.Cells.Count(TravelColumns.IsCutShort) < 2)
            return null;
        bool CountsUp(int column) =>
            table
                .Sample.GroupBy(row => row[from])
                .All(trips =>
                    trips
                        .OrderBy(row => table.TryNumber(row, value) ?? double.MaxValue)
                        .Index()
                        .All(trip => trip.Item[column] == $"{trip.Index + 1}")
                );
        int[] others =
        [
            .. Enumerable
                .Range(0, table.Header.Cells.Length)
                .Where(column => TravelColumns.IsCutShort(table.Header[column]) && !CountsUp(column)),
        ];
        return others is [var other, ..] && !others.Contains(to)
            ? $"{table.Path}: {TextFile.Quote(table.Header[to])} is taken for the destinations, but looks like their ranks. If it is, add under [columns]: to = {TextFile.Quote(table.Header[other])}"
            : null;
    }
}

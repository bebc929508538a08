using Siting.Formats;
using Siting.Formats.Tables;

namespace Siting.Studies.Places;

/// <summary>Reads rows of from, to and a value, or a matrix with a row for each origin and a column for each target.</summary>
internal sealed class PairReader
{
    private static readonly string[] FromNames = ["from", "origin", "from_id", "origin_id", "source", "input_id", "demand", "user"],
        ToNames = ["to", "destination", "to_id", "destination_id", "target", "target_id", "candidate", "site", "facility"],
        ValueNames = ["distance", "cost", "time", "minutes", "total_cost", "duration", "dist", "length", "value"];
    private static readonly HashSet<string> FromHeadings = [.. FromNames.Select(Table.Fold)],
        ToHeadings = [.. ToNames.Select(Table.Fold)],
        ValueHeadings = [.. ValueNames.Select(Table.Fold)],
        Unreachable = new(["", "inf", "+inf", "infinity", "∞", "na", "nan", "null"], StringComparer.OrdinalIgnoreCase);

    private readonly Side origins,
        targets;
    private readonly Table table;
    private readonly Faults faults = new();
    private readonly List<(int Target, int Line, double Value)>?[] pairs;
    private readonly HashSet<string> unknown = [];
    private long count;

    private PairReader(string path, PlaceTable from, PlaceTable to)
    {
        (origins, targets) = (new Side(from), new Side(to));
        pairs = new List<(int, int, double)>?[origins.Ids.Length];
        table = Table.ReadByLikeness(path, LikenessToAHeader);
    }

    /// <exception cref="InputException">The table is wrong, or names a place that is in neither of the others.</exception>
    public static PairTable Read(string path, PlaceTable from, PlaceTable to)
    {
        var reader = new PairReader(path, from, to);
        if ((reader.table.Find(FromNames), reader.table.Find(ToNames)) is ({ } origin, { } target))
            reader.ReadList(origin, target);
        else
            reader.ReadMatrix();
        return reader.Finish();
    }

    /// <summary>Which column of a list a heading is a usual name for, if any.</summary>
    public static string? RoleOf(string heading) =>
        Table.Fold(heading) is var folded && FromHeadings.Contains(folded) ? "from"
        : ToHeadings.Contains(folded) ? "to"
        : ValueHeadings.Contains(folded) ? "distance"
        : null;

    // Distances may well equal numeric ids, so all rows that could head a matrix count alike, and the first of them wins.
    private int LikenessToAHeader(Row row)
    {
        string?[] roles = [.. row.Cells.Take(100).Select(RoleOf)];
        int ids = row.Cells.Skip(1).Count(targets.Index.ContainsKey);
        return roles.Contains("from") && roles.Contains("to") ? 3
            : ids > 0 && 2 * ids >= row.Filled - 1 ? 2
            : 0;
    }

    private void ReadList(int from, int to)
    {
        int[] others = [.. Enumerable.Range(0, table.Header.Cells.Length).Where(at => at != from && at != to && table.Header[at] != "")];
        int value = table.Find(ValueNames)
            ?? (
                others is [var only] && only > Math.Max(from, to)
                    ? only
                    : throw table.Error(table.Header, "there is no distance column.", "Head the columns from, to and distance.")
            );
        table.MarkAsText(from);
        table.MarkAsText(to);
        foreach (Row row in table.Rows(faults, Limits.TravelPairs))
        {
            if (row.Cells.Length <= value)
                faults.Add(Short(row));
            else
                Add(row, Place(row, from, origins), Place(row, to, targets), value);
        }
    }

    private void ReadMatrix()
    {
        // A statistics package puts its own row numbers before the ids.
        Row header = table.Header;
        int first = Table.Fold(header[0]) is "" or "unnamed0" or "x" or "index" && !targets.Index.ContainsKey(header[1]) ? 2 : 1;
        if (LikenessToAHeader(header) == 0 || origins.Index.ContainsKey(header[first - 1]))
            throw table.Error(
                header,
                $"the header of neither a list nor a matrix is here, among {string.Join(", ", header.Cells.Take(6).Select(cell => TextFile.Quote(cell)))}.",
                $"Head the columns from, to and distance; or with an empty corner, and then the ids in {targets.File}."
            );
        int[] columnTargets =
        [
            .. header.Cells.Select((heading, column) => column < first || heading == "" ? -1 : Place(header, column, targets)),
        ];
        int headed = Array.FindLastIndex(header.Cells, heading => heading != "") + 1;
        table.MarkAsText(first - 1);
        foreach (Row row in table.Rows(faults))
        {
            int origin = Place(row, first - 1, origins);
            if (row.Cells.Length < headed)
                faults.Add(Short(row));
            for (int column = first; column < Math.Min(headed, row.Cells.Length); column++)
            {
                if (header[column] == "" && row[column] != "")
                    faults.Add(table.Error(header, $"column {column + 1} has values and no id.", "Head it with its id, or remove it."));
                Add(row, origin, columnTargets[column], column);
            }
        }
    }

    private InputException Short(Row row) =>
        table.Error(row, "this row is shorter than the header.", "The file may be cut off. Keep the separators of empty cells.");

    private int Place(Row row, int column, Side side)
    {
        if (side.Index.TryGetValue(row[column], out int place))
            return place;
        if (unknown.Add(row[column]))
            faults.Add(
                table.Error(
                    row,
                    $"the id {TextFile.Quote(row[column])} is not in {side.File}.",
                    "Correct it, or add it there. Ids are text, so 7 is not 007."
                )
            );
        return -1;
    }

    private void Add(Row row, int origin, int target, int column)
    {
        if (origin < 0 || target < 0 || Unreachable.Contains(row[column]))
            return;
        if (++count > Limits.TravelPairs)
            throw new InputException(
                table.Path,
                $"it has over {Limits.TravelPairs:N0} pairs.",
                "Leave out those that are too far apart to matter."
            );
        (pairs[origin] ??= []).Add((target, row.Line, faults.Try(() => table.Amount(row, column))));
    }

    private PairTable Finish()
    {
        var found = new PairTable(new int[pairs.Length][], new double[pairs.Length][]);
        for (int origin = 0; origin < pairs.Length; origin++)
        {
            List<(int Target, int Line, double Value)> list = pairs[origin] ?? [];
            list.Sort();
            int kept = 0;
            for (int at = 0; at < list.Count; at++)
            {
                (int target, int line, double value) = list[at];
                if (kept == 0 || list[kept - 1].Target != target)
                    list[kept++] = list[at];
                else if (list[kept - 1] is var (_, earlierLine, earlier) && earlier != value)
                    faults.Add(
                        new InputException(
                            $"{table.Path}:{line}",
                            $"from {TextFile.Quote(origins.Ids[origin])} to {TextFile.Quote(targets.Ids[target])} is {value} here and {earlier} on line {earlierLine}.",
                            "Keep one."
                        )
                    );
            }

            found.Targets[origin] = [.. list.Take(kept).Select(pair => pair.Target)];
            found.Values[origin] = [.. list.Take(kept).Select(pair => pair.Value)];
            pairs[origin] = null;
        }

        faults.ThrowIfAny();
        return count > 0
            ? found
            : throw new InputException(table.Path, "the table has no value for any pair.", "It may be cut off: export it again.");
    }

    private sealed class Side(PlaceTable places)
    {
        public string[] Ids { get; } = places.Places.Ids;

        public string File { get; } = places.Path;

        // A repeated id is reported with its own table.
        public Dictionary<string, int> Index { get; } =
            places.Places.Ids.Index().DistinctBy(place => place.Item).ToDictionary(place => place.Item, place => place.Index);
    }
}

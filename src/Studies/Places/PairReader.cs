using Siting.Formats;
using Siting.Formats.Tables;

namespace Siting.Studies.Places;

/// <summary>Reads rows of from, to and a value, or a matrix with a row for each origin and a column for each target.</summary>
internal sealed class PairReader
{
    private static readonly HashSet<string> Unreachable = new(
        [
            "",
            "inf",
            "+inf",
            "infinity",
            "∞",
            "na",
            "n/a",
            "nan",
            "null",
            "<null>",
            "<na>",
            "none",
            "nil",
            "\\n",
            "-",
            "--",
            ".",
            "nat",
            "1.#inf",
            "1.79769313486232e+308",
            "unreachable",
        ],
        StringComparer.OrdinalIgnoreCase
    );

    private readonly TravelColumns columns;
    private readonly List<string> warnings = [];
    private readonly Side origins,
        targets;
    private readonly Table table;
    private readonly Faults faults = new();
    private readonly List<(int Target, int Line, double Value)>?[] pairs;
    private readonly HashSet<string> unknown = [];
    private readonly bool isTransposed;
    private long count;
    private Unit? unit;
    private bool hasNumberMarks,
        isHeaderless;

    /// <param name="isTransposed">The table's origins are the targets.</param>
    private PairReader(string path, PlaceSource from, PlaceSource to, TravelColumns columns, bool isTransposed)
    {
        (origins, targets, this.columns, this.isTransposed) = (
            new Side(isTransposed ? to : from),
            new Side(isTransposed ? from : to),
            columns,
            isTransposed
        );
        pairs = new List<(int, int, double)>?[from.Places.Ids.Length];
        table = Table.ReadByLikeness(path, LikenessToAHeader, hasPlaces: false);
    }

    private bool HasMisfits => isHeaderless || unknown.Count > 0;

    /// <exception cref="InputException">The table is wrong, or names a place that is in neither of the others.</exception>
    public static PairTable Read(string path, PlaceSource from, PlaceSource to, TravelColumns columns, Action<string> warn)
    {
        var reader = new PairReader(path, from, to, columns, isTransposed: false);
        PairTable? found;
        try
        {
            found = reader.Read();
        }
        catch (InputException) when (from != to && reader.HasMisfits)
        {
            reader = new PairReader(path, from, to, columns, isTransposed: true);
            found = reader.TryRead();
            if (found is null)
                throw;
            warn(
                $"{path} is transposed: it leads from the places of {to.Path} to those of {from.Path}. It is read so, and each trip is taken to be the same both ways."
            );
        }

        reader.warnings.ForEach(warn);
        if (columns.Kind == PairKind.Trips && PairDoubts.WithoutThemselves(path, from, to, found) is { } doubt)
            warn(doubt);
        return found;
    }

    private PairTable? TryRead()
    {
        try
        {
            return Read();
        }
        catch (InputException)
        {
            return null;
        }
    }

    private PairTable Read()
    {
        if (columns.HeadsAList(table.Header))
            ReadList();
        else
            ReadMatrix();
        return Finish();
    }

    // Distances may well equal numeric ids, so all rows that could head a matrix count alike, and the first of them wins.
    private int LikenessToAHeader(Row row)
    {
        int ids = row.Cells.Skip(1).Count(targets.Index.ContainsKey);
        return columns.HeadsAList(row) ? 3
            : ids > 0 && 2 * ids >= row.Filled - 1 ? 2
            : 0;
    }

    private void ReadList()
    {
        columns.CheckOwnNames(table);
        (int from, int to) = (
            columns.Ids(table, "from", origins.Index.ContainsKey, warnings.Add),
            columns.Ids(table, "to", targets.Index.ContainsKey, warnings.Add)
        );
        table.MarkAsText(from);
        table.MarkAsText(to);
        int value = columns.Value(table, from, to, warnings.Add);
        unit = TravelColumns.UnitOf(table, value);
        warnings.AddRange(table.Warnings([from, to, value]));
        if (PairDoubts.Ranks(table, from, to, value) is { } doubt)
            warnings.Add(doubt);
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
        isHeaderless = LikenessToAHeader(header) == 0 || origins.Index.ContainsKey(header[first - 1]);
        if (isHeaderless)
            throw table.Error(
                header,
                $"the header of neither a list nor a matrix is here, among {string.Join(", ", header.Cells.Take(6).Select(cell => TextFile.Quote(cell)))}.",
                $"Head the columns from, to and distance, or name yours under [columns]; or with an empty corner, and then the ids in {targets.File}."
            );
        if (columns.UnusedByAMatrix(table) is { } unused)
            warnings.Add(unused);
        unit = Unit.Named(header[first - 1]) ?? table.Subheaders.Select(row => Unit.Named(row[first])).FirstOrDefault();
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
        if (side.Index.TryGetValue(row[column], out int place) || side.Index.TryGetValue(CsvFile.FromText(row[column]), out place))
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
        double? value = table.TryNumber(row, column);
        if (IsNumberMark(row, column, value))
            return;
        (origin, target) = isTransposed ? (target, origin) : (origin, target);
        if (++count > Limits.TravelPairs)
            throw new InputException(
                table.Path,
                $"it has over {Limits.TravelPairs:N0} pairs.",
                "Leave out those that are too far apart to matter."
            );
        (pairs[origin] ??= []).Add(
            (target, row.Line, value is >= 0 and <= Limits.Amount ? value.Value : faults.Try(() => table.Amount(row, column)))
        );
    }

    // Tools that must write a number write a negative one or their greatest, which OSRM gives in tenths.
    private bool IsNumberMark(Row row, int column, double? value)
    {
        if (
            !(
                value is -1 or -999 or -9999 or -99_999 or int.MinValue
                || (columns.Kind != PairKind.Costs && value is int.MaxValue or uint.MaxValue or int.MaxValue / 10.0 or > Limits.Amount)
            )
        )
            return false;
        if (!hasNumberMarks)
            warnings.Add($"{table.Path}:{row.Line}: {TextFile.Quote(row[column])} is taken to mean unreachable, here and below.");
        return hasNumberMarks = true;
    }

    private PairTable Finish()
    {
        var found = new PairTable(new int[pairs.Length][], new double[pairs.Length][]) { Unit = unit };
        (string[] originIds, string[] targetIds) = isTransposed ? (targets.Ids, origins.Ids) : (origins.Ids, targets.Ids);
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
                            $"from {TextFile.Quote(originIds[origin])} to {TextFile.Quote(targetIds[target])} is {value} here and {earlier} on line {earlierLine}.",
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

    private sealed class Side(PlaceSource places)
    {
        public string[] Ids { get; } = places.Places.Ids;

        public string File { get; } = places.Path;

        // A repeated id is reported with its own table.
        public Dictionary<string, int> Index { get; } =
            places.Places.Ids.Index().DistinctBy(place => place.Item).ToDictionary(place => place.Item, place => place.Index);
    }
}

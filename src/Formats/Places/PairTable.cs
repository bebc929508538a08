using Siting.Formats.Tables;

namespace Siting.Formats.Places;

/// <summary>A value for pairs of places, such as a travel distance. A pair that it lacks is infinitely far apart.</summary>
/// <param name="Targets">For each place of origin, the places that it has a value for, rising.</param>
internal sealed record PairTable(int[][] Targets, double[][] Values)
{
    private static readonly string[] FromNames = ["from", "origin", "from_id", "origin_id", "source", "input_id", "demand", "user"];
    private static readonly string[] ToNames =
    [
        "to",
        "destination",
        "to_id",
        "destination_id",
        "target",
        "target_id",
        "candidate",
        "site",
        "facility",
    ];
    private static readonly string[] ValueNames =
    [
        "distance",
        "cost",
        "time",
        "minutes",
        "total_cost",
        "duration",
        "dist",
        "length",
        "value",
    ];

    public double this[int from, int to] =>
        Array.BinarySearch(Targets[from], to) is >= 0 and int at ? Values[from][at] : double.PositiveInfinity;

    /// <summary>Reads rows of from, to and a value, or a matrix with a row for each origin and a column for each target.</summary>
    public static PairTable Read(string path, (string[] Ids, string File) origins, (string[] Ids, string File) targets)
    {
        Dictionary<string, int> originOf = Index(origins.Ids),
            targetOf = Index(targets.Ids);
        HashSet<string> headings = [.. FromNames.Concat(ToNames).Concat(ValueNames).Select(Table.Fold)];
        Table table = Table.Read(path, heading => targetOf.ContainsKey(heading) || headings.Contains(Table.Fold(heading)));
        var faults = new Faults();
        List<(int Target, double Value, int Line)>[] pairs = [.. origins.Ids.Select(_ => new List<(int, double, int)>())];
        HashSet<string> unknown = [];
        int Place(Row row, int column, Dictionary<string, int> known, string file)
        {
            if (known.TryGetValue(row[column], out int place))
                return place;
            if (unknown.Add(row[column]))
                faults.Add(
                    table.Error(
                        row,
                        $"the id {TextFile.Quote(row[column])} is not in {file}.",
                        "Correct it, or add it there. Ids are text, so 7 is not 007."
                    )
                );
            return -1;
        }

        void Add(Row row, int origin, int target, int column)
        {
            if (origin < 0 || target < 0 || row[column].ToLowerInvariant() is "" or "inf" or "infinity" or "∞" or "na" or "nan" or "null")
                return;
            pairs[origin].Add((target, faults.Try(() => table.Amount(row, column)), row.Line));
        }

        if ((table.Find(FromNames), table.Find(ToNames)) is ({ } from, { } to))
        {
            int value = table.Find(ValueNames)
                ?? throw table.Error(table.Header, "there is no distance column.", "Head the columns from, to and distance.");
            table.MarkAsText(from);
            table.MarkAsText(to);
            foreach (Row row in table.Rows)
                Add(row, Place(row, from, originOf, origins.File), Place(row, to, targetOf, targets.File), value);
        }
        else
        {
            // A statistics package puts its own row numbers before the ids.
            int first = Table.Fold(table.Header[0]) is "" or "unnamed0" && !targetOf.ContainsKey(table.Header[1]) ? 2 : 1;
            int[] columnTargets =
            [
                .. table.Header.Cells.Select(
                    (heading, column) => column < first || heading == "" ? -1 : Place(table.Header, column, targetOf, targets.File)
                ),
            ];
            if (columnTargets.All(target => target < 0))
                throw table.Error(
                    table.Header,
                    "this is neither a list nor a matrix.",
                    $"Head the columns from, to and distance, or with the ids in {targets.File}."
                );
            table.MarkAsText(first - 1);
            foreach (Row row in table.Rows)
            {
                int origin = Place(row, first - 1, originOf, origins.File);
                if (row.Cells.Length < table.Header.Cells.Count(heading => heading != "") + (table.Header[0] == "" ? 1 : 0))
                    faults.Add(
                        table.Error(
                            row,
                            "this row is shorter than the header.",
                            "The file may be cut off. Keep the separators of empty cells."
                        )
                    );
                for (int column = first; column < columnTargets.Length; column++)
                    Add(row, origin, columnTargets[column], column);
            }
        }

        for (int origin = 0; origin < pairs.Length; origin++)
        {
            pairs[origin].Sort();
            foreach (
                ((int target, double value, int line), (int next, double other, int nextLine)) in pairs[origin].Zip(pairs[origin].Skip(1))
            )
            {
                if (target == next && value != other)
                    faults.Add(
                        new InputException(
                            $"{path}:{nextLine}",
                            $"from {TextFile.Quote(origins.Ids[origin])} to {TextFile.Quote(targets.Ids[target])} is {other} here and {value} on line {line}.",
                            "Keep one."
                        )
                    );
            }

            pairs[origin] = [.. pairs[origin].DistinctBy(pair => pair.Target)];
        }

        faults.ThrowIfAny();
        return new PairTable(
            [.. pairs.Select(list => list.Select(pair => pair.Target).ToArray())],
            [.. pairs.Select(list => list.Select(pair => pair.Value).ToArray())]
        );
    }

    private static Dictionary<string, int> Index(string[] ids) => ids.Select((id, index) => (id, index)).ToDictionary();
}

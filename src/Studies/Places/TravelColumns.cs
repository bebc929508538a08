using System.Text.RegularExpressions;
using Siting.Formats;
using Siting.Formats.Tables;
using Siting.Formats.Toml;

namespace Siting.Studies.Places;

/// <summary>What a table of pairs is for.</summary>
internal enum PairKind
{
    Trips,
    Separations,
    Costs,
}

/// <summary>Finds the columns of a list of pairs, by the names under [columns] or by those that routing tools give them.</summary>
internal sealed partial class TravelColumns(Section? ownNames, PairKind kind)
{
    public static readonly string[] Keys = ["from", "to", "distance"];

    private static readonly string[] FromNames =

        [
            "from",
            "origin",
            "from_id",
            "origin_id",
            "source",
            "input_id",
            "demand",
            "user",
            "origin_name",
            "origin_oid",
            "start_vid",
            "start_id",
            "source_id",
            "src",
            "src_id",
            "orig_id",
            "in_fid",
            "demand_id",
            "incident_id",
            "start_pid",
            "from_index",
        ],
        ToNames =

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
            "destination_name",
            "destination_oid",
            "end_vid",
            "end_id",
            "dest",
            "dest_id",
            "dst",
            "dst_id",
            "near_fid",
            "candidate_id",
            "facility_id",
            "site_id",
            "end_pid",
            "to_index",
            "destinatio",
            "destinat_1",
            "destinat_2",
        ],
        ValueNames = ["distance", "cost", "time", "minutes", "total_cost", "duration", "dist", "length", "value"],
        // QNEAT's total_cost is the sum of its three other costs.
        NoMeasures =

        [
            "fid",
            "oid",
            "ogc_fid",
            "seq",
            "path_seq",
            "index",
            "unnamed: 0",
            "field_1",
            "node",
            "edge",
            "entry_cost",
            "network_cost",
            "network_co",
            "exit_cost",
            "oneway",
        ];

    private static readonly HashSet<string> FromHeadings = [.. FromNames.Select(Table.Fold)],
        ToHeadings = [.. ToNames.Select(Table.Fold)],
        ValueHeadings = [.. ValueNames.Select(Table.Fold)],
        OtherHeadings = [.. NoMeasures.Select(Table.Fold)];

    public PairKind Kind => kind;

    private string ValueKey => kind == PairKind.Costs ? "cost" : "distance";

    /// <summary>Which column of a list a heading is a usual name for, if any.</summary>
    public static string? RoleOf(string heading) =>
        Table.Fold(heading) is var folded && FromHeadings.Contains(folded) ? "from"
        : ToHeadings.Contains(folded) ? "to"
        : ValueHeadings.Contains(folded) ? "distance"
        : null;

    /// <summary>A Shapefile cuts all of DestinationID, DestinationName and DestinationRank to this.</summary>
    public static bool IsCutShort(string heading) => Table.Fold(heading) is "destinatio" or "destinat1" or "destinat2";

    /// <summary>By its heading, or for r5, which always counts minutes, by its name.</summary>
    public static Unit? UnitOf(Table table, int column) =>
        table.UnitOf(column)
        ?? Table.Fold(table.Header[column]) switch
        {
            "totalminu" => Unit.Minute,
            "totalkilo" => Unit.Named("km"),
            "totalmete" => Unit.Metre,
            ['t', 'r', 'a', 'v', 'e', 'l', 't', 'i', 'm', 'e', 'p', >= '0' and <= '9', ..] => Unit.Minute,
            _ => null,
        };

    public bool HeadsAList(Row row)
    {
        HashSet<string> headings = [.. row.Cells.Take(100).Select(Table.Fold)];
        bool Has(string key, HashSet<string> usual) =>
            headings.Overlaps(usual) || (ownNames?.Text(key) is { } own && headings.Contains(Table.Fold(own)));
        return Has("from", FromHeadings) && Has("to", ToHeadings);
    }

    /// <summary>Of several usual columns, the first that holds known ids. ArcGIS lists a name beside a row number, and both may fit.</summary>
    /// <param name="key">From or to.</param>
    public int Ids(Table table, string key, Func<string, bool> isKnown, Action<string> warn)
    {
        if (Own(table, key) is { } own)
            return own;
        int[] found =
        [
            .. (key == "from" ? FromNames : ToNames)
                .Where(name => table.Header.Cells.Any(heading => Table.Fold(heading) == Table.Fold(name)))
                .Select(name => table.Find(name)!.Value),
        ];
        int[] fitting = Array.FindAll(found, column => table.Sample.All(row => isKnown(row[column])));
        int chosen = fitting.FirstOrDefault(found[0]);
        foreach (
            int other in fitting
                .Where(other => !IsCutShort(table.Header[other]) && table.Sample.Any(row => row[other] != row[chosen]))
                .Take(1)
        )
            warn(
                $"{table.Path}: {TextFile.Quote(table.Header[chosen])} is taken for the ids, but {TextFile.Quote(table.Header[other])} fits too. To use that, add under [columns]: {key} = {TextFile.Quote(table.Header[other])}"
            );
        return chosen;
    }

    /// <exception cref="InputException">There is none, or there are several and none has a usual name.</exception>
    public int Value(Table table, int from, int to, Action<string> warn)
    {
        if (Own(table, ValueKey) is { } own)
            return own;
        string Name(int column) => TextFile.Quote(table.Header[column]);
        bool IsRank(int column) =>
            Table.Fold(table.Header[column]).Contains("rank", StringComparison.Ordinal) || IsCutShort(table.Header[column]);
        int[] others = [.. Enumerable.Range(0, table.Header.Cells.Length).Where(at => at != from && at != to && table.Header[at] != "")];
        int[] measures = Array.FindAll(others, column => !IsRank(column) && CouldMeasure(table, column));
        string cure = $"Name the one to use under [columns], as in: {ValueKey} = ";
        if (table.Find(kind == PairKind.Costs ? ["cost", "total_cost", .. ValueNames] : ValueNames) is { } usual)
        {
            if (measures.Where(column => column != usual).ToArray() is [var first, ..] rest)
                warn(
                    $"{table.Path}: {Name(usual)} is taken as the {ValueKey}, but it also has {string.Join(", ", rest.Select(Name))}. {cure}{Name(first)}"
                );
            return usual;
        }

        if (measures is [var measure] && (measure > Math.Min(from, to) || UnitOf(table, measure) is not null))
        {
            if (others.Length > 1 && !LooksLikeAMeasure().IsMatch(table.Header[measure]) && UnitOf(table, measure) is null)
                warn(
                    $"{table.Path}: {Name(measure)} is taken as the {ValueKey}, since no other column holds one in plain numbers. {cure}{Name(measure)}"
                );
            return measure;
        }

        if (measures.Length > 1)
            throw table.Error(
                table.Header,
                $"it has several measures: {string.Join(", ", measures.Select(Name))}.",
                cure + Name(measures[0])
            );
        if (others is not [var only] || only < Math.Max(from, to))
            throw table.Error(
                table.Header,
                $"there is no {ValueKey} column among {string.Join(", ", others.Take(12).Select(Name).DefaultIfEmpty("none"))}.",
                $"Head the columns from, to and {ValueKey}, or name yours under [columns]."
            );
        if (IsRank(only))
            warn(
                $"{table.Path}: {Name(only)} is taken as the {ValueKey}, for lack of another column, but a rank is no {ValueKey}. Export the table with its times or lengths."
            );
        return only;
    }

    /// <summary>The same, but of a table that has both times and lengths, the kind that is wanted.</summary>
    public int Value(Table table, int from, int to, bool wantsTime, Action<string> warn)
    {
        bool Fits(int column) =>
            UnitOf(table, column)?.IsTime == wantsTime
            && (Unit.Named(table.Header[column]) is not null || LooksLikeAMeasure().IsMatch(table.Header[column]));
        bool hasUsual = table.Find(ValueNames) is { } usual && UnitOf(table, usual)?.IsTime != !wantsTime;
        return
            Own(table, ValueKey) is null && !hasUsual && Enumerable.Range(0, table.Header.Cells.Length).Where(Fits).ToArray() is [var only]
            ? only
            : Value(table, from, to, warn);
    }

    /// <summary>Null unless [columns] names a column of the main travel table, though that is a matrix.</summary>
    public string? UnusedByAMatrix(Table table) =>
        kind == PairKind.Trips && Array.Find(Keys, key => ownNames?.Has(key) == true) is { } named
            ? $"{table.Path} is read as a matrix, so {named} under [columns] does not apply to it."
            : null;

    /// <summary>A name under [columns] that the main travel table lacks is a slip. Other tables may go by the usual names.</summary>
    public void CheckOwnNames(Table table)
    {
        foreach (string key in (string[])["from", "to", ValueKey])
        {
            if (ownNames?.Text(key) is { } own && Own(table, key) is null && (kind == PairKind.Trips || key == "cost"))
                throw table.Error(
                    table.Header,
                    $"there is no {TextFile.Quote(own)} column among {string.Join(", ", table.Header.Cells.Take(12).Select(heading => TextFile.Quote(heading)))}.",
                    "Correct the name under [columns]."
                );
        }
    }

    private static bool CouldMeasure(Table table, int column)
    {
        string heading = table.Header[column],
            folded = Table.Fold(heading);
        bool isId = IdHeading().IsMatch(heading);
        bool isCoordinate =
            folded.EndsWith("lon", StringComparison.Ordinal)
            || folded.EndsWith("lat", StringComparison.Ordinal)
            || heading is [.., '_', 'x' or 'y' or 'X' or 'Y'];
        return !(
                isId
                || isCoordinate
                || OtherHeadings.Contains(folded)
                || RoleOf(heading) is "from" or "to"
                || folded.StartsWith("shape", StringComparison.Ordinal)
            )
            && (
                ValueHeadings.Contains(folded)
                || (!PlaceTable.RolesOf(heading).Any() && table.Sample.Any(row => table.TryNumber(row, column) is not null))
            );
    }

    [GeneratedRegex("time|dist|cost|dur|leng|^total", RegexOptions.IgnoreCase)]
    private static partial Regex LooksLikeAMeasure();

    [GeneratedRegex("(ID|Id|[^A-Za-z]v?id)$")]
    private static partial Regex IdHeading();

    // A Shapefile holds only the first ten letters of a name.
    private int? Own(Table table, string key) =>
        ownNames?.Text(key) is not { } own
            ? null
            : table.Find(own) ?? (own.Length > 10 && Array.IndexOf(table.Header.Cells, own[..10]) is >= 0 and int cut ? cut : null);
}

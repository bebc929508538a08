using Siting.Formats;
using Siting.Formats.Tables;
using Siting.Formats.Toml;
using Siting.Geo;

namespace Siting.Studies.Places;

/// <summary>A table with a row for each place. It finds columns by their usual names, or by those under [columns].</summary>
internal sealed class PlaceTable : PlaceSource
{
    private static readonly Dictionary<string, string[]> UsualNames = new()
    {
        ["id"] = ["id", "geoid", "code", "site_id", "point_id", "name", "fid", "objectid"],
        ["x"] = CoordinateColumns.UsualNames["x"],
        ["y"] = CoordinateColumns.UsualNames["y"],
        ["lon"] = CoordinateColumns.UsualNames["lon"],
        ["lat"] = CoordinateColumns.UsualNames["lat"],
        ["weight"] = ["weight", "population", "demand", "pop", "people", "residents", "inhabitants", "weights"],
        ["residents"] = ["residents", "population", "pop", "people", "inhabitants"],
        ["waste"] = ["waste", "demand", "tonnes", "tons"],
        ["fixed_cost"] = ["fixed_cost", "cost", "opening_cost"],

        // A Shapefile keeps ten letters of a name.
        ["cost"] = ["cost", "fixed_cost", "opening_cost", "level1_cost", "level1_cos"],
        ["level2_cost"] = ["level2_cost", "level2_cos"],
        ["capacity"] = ["capacity"],
        ["existing"] = ["existing"],
    };

    private readonly Table table;
    private readonly Section? ownNames;
    private readonly Faults faults;
    private readonly Row[] rows;
    private readonly int firstColumn;
    private readonly HashSet<int> used = [];

    // The roles whose name under [columns] this table lacks.
    private readonly HashSet<string> passedOver = [];

    /// <param name="faults">Takes the mistakes in single cells, which then read as 0.</param>
    /// <param name="system">Of coordinates whose file names none.</param>
    public PlaceTable(string path, Section? ownNames, Crs? system, Faults faults)
        : base(path)
    {
        (this.ownNames, this.faults) = (ownNames, faults);
        HashSet<string> known = [.. UsualNames.Keys.SelectMany(Names).Select(Table.Fold)];
        table = Table.Read(path, heading => known.Contains(Table.Fold(heading)));
        if (!table.Header.Cells.Any(heading => known.Contains(Table.Fold(heading))))
            throw Lacks("id", "Add a header row, or name your own columns under [columns].");
        rows = [.. table.Rows(faults)];
        if (rows.Length == 0 && faults.Any)
            faults.ThrowIfAny();
        if (rows.Length == 0)
            throw new InputException(path, "the table has a header and no rows.", "Add a row for each place.");
        if (table.IsOneOfSeveralSheets)
            Notes.Add($"{System.IO.Path.GetFileName(path)}: the table is {table.Dialect}");

        Notes.AddRange(table.Notes);

        // R heads its row numbers X when a table has been through it twice.
        bool isNumbered = table.Header[0] == "X" && rows.Index().All(row => row.Item[0] == $"{row.Index + 1}");
        firstColumn = isNumbered && table.FindFrom(1, [.. Names("x"), .. Names("lon")]) is not null ? 1 : 0;
        string[] ids = ReadIds();
        bool isLonLat = Has("lon") && Has("lat") && !(Has("x") && Has("y") && ownNames?.Has("lon") != true);
        Crs? crs = table.Crs ?? (isLonLat && system is { IsGeographic: false } ? null : system);
        if (crs is { IsGeographic: true } && crs == system && crs.System?.Period != 360)
            throw new InputException(
                path,
                $"{crs.Name} does not count in degrees.",
                "Convert the table to degrees, or to a projected system."
            );
        Places =
            isLonLat ? new PlaceSet(ids, Degrees("lon", 360), Degrees("lat", 90), true, crs)
            : !(Has("x") && Has("y")) ? new PlaceSet(ids, null, null, false)
            : crs is { IsGeographic: true } ? new PlaceSet(ids, Degrees("x", 360), Degrees("y", 90), true, crs)
            : new PlaceSet(ids, Read("x", table.Number), Read("y", table.Number), false, crs);
        Places = Places.Converted(StatedUnit, Unit.OfMetres(crs?.MetresPerUnit));
    }

    public override PlaceSet Places { get; }

    public override IEnumerable<string> Warnings => table.Warnings(used).Concat(PlaceDoubts.Of(Path, Places, place => rows[place].Line));

    public override Unit? StatedUnit =>
        Places is { X: not null, IsLonLat: false } && table.UnitOf(Use("x")!.Value) is { IsTime: false } unit ? unit : null;

    public override IEnumerable<string> UnusedNumberColumns =>
        Enumerable
            .Range(firstColumn, table.Header.Cells.Length - firstColumn)
            .Where(column =>
                !used.Contains(column)
                && Table.Fold(table.Header[column]) is not ("" or "unnamed0" or "index")
                && rows.Take(100).Any(row => table.TryNumber(row, column) is not null)
            )
            .Select(column => TextFile.Quote(table.Header[column]));

    /// <summary>Which of our columns a heading is a usual name for.</summary>
    public static IEnumerable<string> RolesOf(string heading) =>
        UsualNames.Where(role => role.Value.Any(name => Table.Fold(name) == Table.Fold(heading))).Select(role => role.Key);

    /// <summary>A name under [columns] that no table has is a slip, and passing over it would drop a rule or the ids.</summary>
    public static void CheckOwnNames(Section? ownNames, Faults faults, params PlaceSource?[] tables)
    {
        // The name of a cost may be meant for a table of pairs.
        foreach (string name in ownNames?.Keys.Where(name => UsualNames.ContainsKey(name) && name != "cost") ?? [])
        {
            PlaceSource? own = tables[name is "existing" or "capacity" or "fixed_cost" or "level2_cost" ? ^1 : 0];
            if (name is "weight" or "capacity" ? own?.Has(name) == false : Array.TrueForAll(tables, table => table?.Has(name) == false))
                faults.Add(own!.Lacks(TextFile.Quote(ownNames!.Text(name)), "Correct the name under [columns]."));
        }
    }

    /// <summary>What is doubtful in the two tables of a problem, once their columns have been read.</summary>
    public static IEnumerable<string> Doubts(PlaceSource demand, PlaceSource candidates)
    {
        PlaceTable[] tables = [.. new[] { demand, candidates }.OfType<PlaceTable>().Distinct()];

        // Ids and coordinates are in both tables, and the name may be meant for the other.
        IEnumerable<string> passedOver =
            from table in tables
            from name in table.passedOver
            where name is not ("id" or "x" or "y" or "lon" or "lat") || Array.TrueForAll(tables, other => !other.HasOwn(name))
            select $"{table.Path}:{table.table.Header.Line}: there is no column {TextFile.Quote(table.ownNames!.Text(name))}, which [columns] names as {name}, so "
                + $"{(table.Has(name) ? $"the one headed {name} is used" : "that is not read here")}. Check the name.";
        return passedOver
            .Union(demand.MisspeltPlaces())
            .Union(candidates.MisspeltPlaces())
            .Union(demand.Warnings)
            .Union(candidates.Warnings);
    }

    /// <summary>What a cell of an existing column says: 0 for no facility, or its level. Null if it says neither.</summary>
    public static int? LevelOf(string? cell, Func<double?> number) =>
        cell?.ToLowerInvariant() switch
        {
            null or "" or "false" or "no" => 0,
            "true" or "yes" => 1,
            _ => number() is >= 0 and <= 2 and var level && double.IsInteger(level) ? (int)level : null,
        };

    public override bool Has(string name) => table.FindFrom(firstColumn, Names(name)) is not null;

    public override IEnumerable<string> Misspelt(string name, string effect) =>
        Enumerable
            .Range(firstColumn, Has(name) ? 0 : table.Header.Cells.Length - firstColumn)
            .Where(column => !used.Contains(column))
            .Select(column => table.Header[column])
            .Where(heading => !RolesOf(heading).Any() && Names(name).Any(usual => Spelling.IsClose(Table.Fold(heading), Table.Fold(usual))))
            .Take(1)
            .Select(heading =>
                $"{Path}:{table.Header.Line}: there is no {name} column, so {effect}. "
                + $"If {TextFile.Quote(heading)} is meant, head it {name}, or add [columns] with {name} = {TextFile.Quote(heading)}."
            );

    public override InputException Lacks(string name, string cure) =>
        table.Error(
            table.Header,
            $"there is no {name} column among {string.Join(", ", table.Header.Cells.Take(12).Select(heading => TextFile.Quote(heading)))}.",
            cure
        );

    public override double[]? Amounts(string name, double? whenEmpty = null) =>
        Read(name, (row, column) =>
            whenEmpty is { } value && row[column].ToLowerInvariant() is "" or "inf" ? value : table.Amount(row, column)
        );

    public override int[][] Existing(int levels)
    {
        double[] marks = Read("existing", (row, column) =>
            LevelOf(row[column], () => table.TryNumber(row, column)) is { } level && level <= levels
                ? level
                : throw table.Wrong(row, column, levels == 1 ? "It must be 0 or 1." : "It must be 0, or the facility's level: 1 or 2.")
        ) ?? [];
        return
        [
            .. Enumerable
                .Range(1, levels)
                .Select(level => Enumerable.Range(0, marks.Length).Where(place => marks[place] == level).ToArray()),
        ];
    }

    // A name under [columns] serves every table that has it.
    private string[] Names(string name) => ownNames?.Text(name) is { } own ? [own, name] : UsualNames[name];

    private bool HasOwn(string name) => table.FindFrom(firstColumn, [ownNames!.Text(name)!]) is not null;

    private int? Use(string name)
    {
        if (ownNames?.Has(name) == true && !HasOwn(name))
            passedOver.Add(name);
        if (table.FindFrom(firstColumn, Names(name)) is not { } column)
            return null;
        if (used.Add(column) && Table.Fold(table.Header[column]) != Table.Fold(name))
            Notes.Add($"{System.IO.Path.GetFileName(Path)}: column {TextFile.Quote(table.Header[column])} is the {name}");
        return column;
    }

    private double[]? Read(string name, Func<Row, int, double> parse) =>
        Use(name) is { } column ? [.. rows.Select(row => faults.Try(() => parse(row, column)))] : null;

    private double[]? Degrees(string name, int most) =>
        Read(name, (row, column) =>
            table.Number(row, column) is var degrees && Math.Abs(degrees) <= most
                ? degrees
                : throw table.Wrong(row, column, $"It must lie in -{most}..{most}. Are the coordinate columns swapped, or not in degrees?")
        );

    private string[] ReadIds()
    {
        if (Use("id") is not { } column)
        {
            Notes.Add($"{System.IO.Path.GetFileName(Path)}: there is no id column, so rows are numbered from 1");
            return [.. rows.Select((_, index) => $"{index + 1}")];
        }

        table.MarkAsText(column);
        Dictionary<string, int> lines = [];
        foreach (Row row in rows)
        {
            if (row[column] == "")
                faults.Add(table.Wrong(row, column, "Give each row an id."));
            else if (!lines.TryAdd(row[column], row.Line))
                faults.Add(table.Wrong(row, column, $"Line {lines[row[column]]} has it too. Give each row its own id."));
        }

        foreach (
            Row row in new[] { rows[0], rows[^1] }.Where(row => Table.Fold(row[column]) is "total" or "totals" or "sum" or "grandtotal")
        )
            faults.Add(table.Wrong(row, column, "Remove the row of totals."));
        return [.. rows.Select(row => row[column])];
    }
}

using System.Text;
using Siting.Geo;

namespace Siting.Formats.Tables;

/// <param name="Line">In the file, from 1.</param>
/// <param name="Cells">Trimmed.</param>
internal readonly record struct Row(int Line, string[] Cells)
{
    /// <summary>It starts as the rows of R's write.table do.</summary>
    public bool HasQuotedRowNumber { get; init; }

    /// <summary>Of a workbook: the cells that it stores as numbers. They leave no doubt, and say nothing of how its text is written.</summary>
    public double?[]? Stored { get; init; }

    public int Filled => Cells.Length - Cells.Count("");

    public bool IsComment => this[0] is "#" or ['#', ' ', ..];

    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public double? StoredAt(int column) => column < Stored?.Length ? Stored[column] : null;
}

/// <summary>A user's table, whatever it was saved with. Its rows are read afresh each time, so a long one is never held whole.</summary>
internal sealed class Table
{
    private const int MostRowsAboveTheHeader = 100,
        MostSubheaders = 3;

    private readonly Sheet sheet;
    private readonly HashSet<int> textColumns = [];
    private readonly Numbers numbers;
    private readonly ILookup<string, int> columnsByHeading;

    private Table(string path, Sheet sheet, Row header, List<Row> start)
    {
        // R leaves out the heading of its row numbers.
        Row[] first = [.. start.Where(row => row.Line > header.Line)];
        bool lacksAHeading =
            first.Length > 0 && Array.TrueForAll(first, row => row.HasQuotedRowNumber && row.Cells.Length == header.Cells.Length + 1);
        (Path, this.sheet, Header) = (path, sheet, lacksAHeading ? header with { Cells = ["", .. header.Cells] } : header);
        Subheaders = [.. first.Take(MostSubheaders).TakeWhile((row, at) => Subheader.IsOne(row, first[(at + 1)..]))];
        columnsByHeading = Header.Cells.Index().ToLookup(heading => Fold(heading.Item), heading => heading.Index);
        numbers = new Numbers(sheet.Point, () =>
            Body.SelectMany(row => row.Cells.Index().Where(cell => !textColumns.Contains(cell.Index) && row.StoredAt(cell.Index) is null))
        );
    }

    public string Path { get; }

    public Row Header { get; }

    /// <summary>Rows of units or of tags between the header and the data.</summary>
    public Row[] Subheaders { get; }

    /// <summary>What was passed over, for the summary.</summary>
    public IEnumerable<string> Notes =>
        Subheaders.Select(row => $"{System.IO.Path.GetFileName(Path)}: line {row.Line} holds units or tags, and is no row of data");

    /// <summary>A few of its first rows.</summary>
    public Row[] Sample => field ??= [.. Body.Take(MostRowsAboveTheHeader)];

    public string Dialect => sheet.Dialect;

    public bool IsOneOfSeveralSheets => sheet.IsOneOfSeveral;

    public Crs? Crs => sheet.Crs;

    private IEnumerable<Row> Body =>
        sheet.Rows.Where(row =>
            row.Line > (Subheaders is [.., var last] ? last : Header).Line && row.Filled > 0 && !(row.IsComment && !LooksLikeData(row))
        );

    /// <summary>The header is the first row with the most cells that the caller knows, which also tells the separator.</summary>
    public static Table Read(string path, Func<string, bool> isHeading) =>
        ReadByLikeness(path, row => row.Cells.Distinct().Count(isHeading));

    /// <param name="likeness">Of a row to the header. 0 for none, 1 for one known heading, and so on.</param>
    /// <param name="hasPlaces">A vector file's shapes give coordinates.</param>
    public static Table ReadByLikeness(string path, Func<Row, int> likeness, bool hasPlaces = true)
    {
        (Sheet Sheet, List<Row> Start, Row Row, int Known)[] tries =
        [
            .. from sheet in Sheet.Readings(path, hasPlaces)
            let start = sheet.Start(MostRowsAboveTheHeader).FindAll(row => row.Filled > 0)
            from row in start
            let known = likeness(row)
            where !(row.IsComment && (sheet.IsLastResort || row.Filled == 1)) && (!sheet.IsLastResort || known > 1)
            select (sheet, start, row, known),
        ];
        if (tries.Length == 0)
            throw new InputException(path, "the table is empty.", "It needs a header and a row for each place.");
        (Sheet chosen, List<Row> first, Row header, int headings) = tries
            .OrderByDescending(one => one.Known > 0 && one.Row.Filled > 1 && !one.Sheet.IsLastResort)
            .ThenByDescending(one => one.Known)
            .ThenByDescending(one => one.Known == 0 ? one.Row.Filled : 0)
            .ThenBy(one => one.Row.Line)
            .ThenByDescending(one => one.Row.Cells.Length)
            .First();
        var table = new Table(path, chosen, header, first);

        // Sorting a sheet with its header moves that among the rows.
        return
            headings > 0
            && first.FindLast(row => row.Line < header.Line) is { Cells: not null, IsComment: false } above
            && table.LooksLikeData(above)
            ? throw table.Error(
                above,
                $"this looks like a row of data, but the header is below it, on line {header.Line}.",
                "Move the header to the top."
            )
            : table;
    }

    /// <summary>Headings are compared without case, spaces or punctuation.</summary>
    public static string Fold(string heading) =>
        string.Concat(heading.Replace('\uFFFE', ' ').Normalize(NormalizationForm.FormKC).Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <param name="faults">Takes the rows that do not fit the header, which are then left out.</param>
    public IEnumerable<Row> Rows(Faults faults, int most = Limits.TableRows)
    {
        int count = 0,
            headed = Array.FindLastIndex(Header.Cells, heading => heading != "") + 1;
        foreach (Row row in Body)
        {
            if (++count > most)
                throw new InputException(Path, $"the table has over {most:N0} rows.", "Merge near places, or clip it to the study area.");
            if (row.IsComment)
                faults.Add(
                    Error(row, "this row starts with #, and could be a comment or data.", "Remove the row, or the # and its space.")
                );
            else if (row.Cells.Length > headed && Spills(row, headed))
                faults.Add(
                    Error(
                        row,
                        $"this row has {Array.FindLastIndex(row.Cells, cell => cell != "") + 1} cells, and the header has {headed}.",
                        "Put quotes around any value that contains the separator, such as a decimal comma, and give each column a heading."
                    )
                );
            else
                yield return row;
        }
    }

    /// <summary>The column with the first of these headings that the table has.</summary>
    public int? Find(params IEnumerable<string> headings) => FindFrom(0, headings);

    /// <summary>The same, among the columns from this one on.</summary>
    public int? FindFrom(int first, IEnumerable<string> headings)
    {
        foreach (string heading in headings)
        {
            int[] found = [.. columnsByHeading[Fold(heading)].Where(column => column >= first)];
            if (found.Length > 1)
                throw Error(Header, $"two columns are headed {TextFile.Quote(Header[found[0]])}.", "Rename or remove one.");
            if (found.Length == 1)
                return found[0];
        }

        return null;
    }

    /// <summary>What was mended in a vector file, and what is doubtful about the columns in use.</summary>
    public IEnumerable<string> Warnings(IEnumerable<int> used) =>
        sheet.Warnings.Concat(used.SelectMany(column => sheet.Doubts?[Header[column]] ?? []));

    /// <summary>By a row of units, or by the end of its heading, as in time_min, TotalMinutes or "distance (km)". Null if neither says.</summary>
    public Unit? UnitOf(int column)
    {
        string heading = Header[column].TrimEnd(')', ']', ' ');
        int start = heading.Length;
        while (
            start > 0
            && char.IsLetter(heading[start - 1])
            && !(start < heading.Length && char.IsUpper(heading[start]) && char.IsLower(heading[start - 1]))
        )
            start--;

        // After a number or a slash, as in time_8h or km/h, it is not the unit.
        return Subheaders.Select(row => Unit.Named(row[column])).FirstOrDefault(unit => unit is not null)
            ?? (heading[..start].TrimEnd() is [.., (>= '0' and <= '9') or '/'] ? null : Unit.Named(heading[start..]));
    }

    /// <summary>Says that a column holds ids, so that they are not taken as evidence of how numbers are written.</summary>
    public void MarkAsText(int column) => textColumns.Add(column);

    public InputException Error(Row row, string cause, string cure) => new($"{Path}:{row.Line}", cause, cure);

    public InputException Wrong(Row row, int column, string cure) =>
        row[column] == "" && row.Filled == 1 && Header.Filled > 2
            ? Error(
                row,
                $"this row holds only {TextFile.Quote(string.Concat(row.Cells))}.",
                "If it is a note, remove it. If the file is cut off, copy it again."
            )
            : Error(row, $"{TextFile.Printable(Header[column])} is {(row[column] == "" ? "empty" : TextFile.Quote(row[column]))}.", cure);

    public double Number(Row row, int column) =>
        Parse(row, column) switch
        {
            (double.NaN, true) => throw Wrong(
                row,
                column,
                "That could be a decimal or a thousands separator. Write it without a thousands separator, or with another number of decimals."
            ),
            (double.NaN, _) => throw Wrong(row, column, "It must be a plain number."),
            var (value, _) when Math.Abs(value) > Limits.Amount => throw Wrong(
                row,
                column,
                "That is too large to add up exactly. Use a larger unit."
            ),
            var (value, _) => value,
        };

    public double Amount(Row row, int column) =>
        Number(row, column) is >= 0 and var amount ? amount : throw Wrong(row, column, "It must be 0 or more.");

    /// <summary>Null for text, and NaN for a number that is ambiguous.</summary>
    public double? TryNumber(Row row, int column) => Parse(row, column) is not (double.NaN, false) and var found ? found.Value : null;

    private static bool IsDigits(string cell) =>
        cell.TrimStart('-') is [>= '0' and <= '9', ..] rest && rest.All(letter => char.IsAsciiDigit(letter) || letter is '.' or ',');

    private (double Value, bool IsAmbiguous) Parse(Row row, int column) =>
        row.StoredAt(column) is { } stored ? (stored, false) : numbers.Parse(row[column], column);

    private bool LooksLikeData(Row row) =>
        row.Filled >= Math.Max(2, Header.Filled) && row.Cells.Count(IsDigits) >= Math.Max(1, (Header.Filled + 1) / 2 - 1);

    // A spreadsheet pads its header to the notes beside the table, but bare digits there are the end of a number that was split.
    private bool Spills(Row row, int headed) =>
        row.Cells.Skip(Header.Cells.Length).Any(cell => cell != "")
        || (sheet.Point is PointIs.UsuallyDecimal or PointIs.DecimalIfAllAlike && IsDigits(row[headed]));
}

using System.Text;
using Siting.Suitability;

namespace Siting.Formats.Tables;

/// <param name="Line">In the file, from 1.</param>
/// <param name="Cells">Trimmed.</param>
internal readonly record struct Row(int Line, string[] Cells)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>A user's table, whatever it was saved with. Its rows are read afresh each time, so a long one is never held whole.</summary>
internal sealed class Table
{
    private const int MostRowsAboveTheHeader = 30;

    private readonly IEnumerable<Row> rows;
    private readonly HashSet<int> textColumns = [];
    private readonly Numbers numbers;

    private Table(string path, Sheet sheet, Row header)
    {
        (Path, Header, Dialect, Crs) = (path, header, sheet.Dialect, sheet.Crs);
        rows = sheet.Rows.Where(row => row.Line > header.Line && !IsBlank(row));
        numbers = new Numbers(sheet.PointIsDecimal, () =>
            rows.SelectMany(row => row.Cells.Where((_, column) => !textColumns.Contains(column)))
        );
    }

    public string Path { get; }

    public Row Header { get; }

    public string Dialect { get; }

    public Crs? Crs { get; }

    public IEnumerable<Row> Rows =>
        rows.Select(row =>
            row.Cells.Skip(Header.Cells.Length).All(cell => cell == "")
                ? row
                : throw Error(
                    row,
                    $"this row has {row.Cells.Length} cells, and the header has {Header.Cells.Length}.",
                    "Put quotes around any value that contains the separator, such as a decimal comma."
                )
        );

    /// <summary>The header is the first row with the most cells that the caller knows, which also tells the separator.</summary>
    public static Table Read(string path, Func<string, bool> isHeading)
    {
        (Sheet Sheet, Row Row, int Known)[] tries =
        [
            .. Sheet
                .Readings(path)
                .SelectMany(sheet =>
                    sheet
                        .Start(MostRowsAboveTheHeader)
                        .Where(row => !IsBlank(row))
                        .Select(row => (sheet, row, row.Cells.Distinct().Count(isHeading)))
                ),
        ];
        if (tries.Length == 0)
            throw new InputException(path, "the table is empty.", "It needs a header and a row for each place.");
        (Sheet sheet, Row header, _) = tries
            .OrderByDescending(one => one.Known)
            .ThenByDescending(one => one.Known == 0 ? one.Row.Cells.Length : 0)
            .ThenBy(one => one.Row.Line)
            .ThenByDescending(one => one.Row.Cells.Length)
            .First();
        return new Table(path, sheet, header);
    }

    /// <summary>Headings are compared without case, spaces or punctuation.</summary>
    public static string Fold(string heading) =>
        string.Concat(heading.Normalize(NormalizationForm.FormKC).Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>The column with the first of these headings that the table has.</summary>
    public int? Find(params IEnumerable<string> headings)
    {
        foreach (string heading in headings)
        {
            int[] found = [.. Enumerable.Range(0, Header.Cells.Length).Where(column => Fold(Header[column]) == Fold(heading))];
            if (found.Length > 1)
                throw Error(Header, $"two columns are headed {TextFile.Quote(Header[found[0]])}.", "Rename or remove one.");
            if (found.Length == 1)
                return found[0];
        }

        return null;
    }

    /// <summary>Says that a column holds ids, so that they are not taken as evidence of how numbers are written.</summary>
    public void MarkAsText(int column) => textColumns.Add(column);

    public InputException Error(Row row, string cause, string cure) => new($"{Path}:{row.Line}", cause, cure);

    public InputException Wrong(Row row, int column, string cure) =>
        Error(row, $"{TextFile.Printable(Header[column])} is {(row[column] == "" ? "empty" : TextFile.Quote(row[column]))}.", cure);

    public double Number(Row row, int column) =>
        numbers.Parse(row[column]) switch
        {
            (double.NaN, true) => throw Wrong(
                row,
                column,
                "That could be a decimal or a thousands separator. Write it without a thousands separator, or with another number of decimals."
            ),
            (double.NaN, _) => throw Wrong(row, column, "It must be a plain number."),
            ( > 1e15 or < -1e15, _) => throw Wrong(row, column, "That is too large to add up exactly. Use a larger unit."),
            var (value, _) => value,
        };

    public double Amount(Row row, int column) =>
        Number(row, column) is >= 0 and var amount ? amount : throw Wrong(row, column, "It must be 0 or more.");

    public double? TryNumber(string cell) => numbers.Parse(cell) is var (value, _) && double.IsFinite(value) ? value : null;

    public bool IsNumber(string cell) => numbers.Parse(cell) is not (double.NaN, false);

    private static bool IsBlank(Row row) => row.Cells.All(cell => cell == "") || row[0].StartsWith("# ", StringComparison.Ordinal);
}

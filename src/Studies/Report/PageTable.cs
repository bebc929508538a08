using Siting.Studies.Results;

namespace Siting.Studies.Report;

/// <param name="IsLong">It may be broken over lines.</param>
/// <param name="IsWords">Its column is no column of numbers.</param>
/// <param name="Heading">Of its column. A phone shows it beside the cell.</param>
internal sealed record PageCell(string Text, bool IsLong, bool IsWords, string Heading);

/// <summary>A summary's table, laid out so that every column shows on paper, which cannot scroll. Widths are in digits.</summary>
/// <param name="Classes">For the style sheet: "stacks" on a phone, "dense" and "densest" type, and "short" enough to keep on one page.</param>
internal sealed record PageTable(PageCell[] Header, PageCell[][] Rows, string Classes)
{
    private const int RowsKeptTogether = 21,
        RoomInSmallType = 120,
        LongestUnbroken = 24,
        Gutter = 2;
    private static readonly (int Room, string Class)[] Traits = [(36, "stacks"), (80, "dense"), (100, "densest")];

    /// <summary>A wide table is set in small type, and a wider one in parts that each repeat the first column.</summary>
    /// <param name="lines">The header, and then the rows.</param>
    public static IEnumerable<PageTable> Parts(Line[] lines)
    {
        int Width(int column) =>
            Gutter
            + Math.Min(
                LongestUnbroken,
                lines.Skip(1).Select(row => row.Cells[column]).Concat(lines[0].Cells[column].Split(' ')).Max(text => text.Length)
            );
        int[] widths = [.. lines[0].Cells.Select((_, column) => Width(column))];
        List<List<int>> parts =
        [
            [0],
        ];
        for (int column = 1; column < widths.Length; column++)
        {
            if (parts[^1].Sum(shown => widths[shown]) + widths[column] > RoomInSmallType)
                parts.Add([0]);
            parts[^1].Add(column);
        }

        bool[] areWords =
        [
            .. widths.Select((_, column) => lines.Skip(1).Any(row => row.Cells[column] is [var first, ..] && char.IsLetter(first))),
        ];
        PageCell[] Cells(Line line, List<int> part) =>
            [
                .. part.Select(column => new PageCell(
                    line.Cells[column],
                    line.Cells[column].Length > LongestUnbroken,
                    areWords[column],
                    lines[0].Cells[column]
                )),
            ];
        return parts.Select(part => new PageTable(
            Cells(lines[0], part),
            [.. lines.Skip(1).Select(line => Cells(line, part))],
            string.Join(
                ' ',
                Traits
                    .Where(trait => widths.Sum() > trait.Room)
                    .Select(trait => trait.Class)
                    .Append(lines.Length <= RowsKeptTogether ? "short" : "")
            )
        ));
    }
}

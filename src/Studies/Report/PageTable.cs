using Siting.Studies.Results;

namespace Siting.Studies.Report;

/// <param name="IsLong">It may be broken over lines.</param>
internal sealed record PageCell(string Text, bool IsLong);

/// <summary>A summary's table, laid out so that every column shows on paper, which cannot scroll. Widths are in digits.</summary>
internal sealed record PageTable(PageCell[] Header, PageCell[][] Rows, bool IsDense)
{
    private const int RoomInUsualType = 80,
        RoomInSmallType = 120,
        LongestUnbroken = 24,
        Gutter = 2;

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

        static PageCell[] Cells(Line line, List<int> part) =>
            [.. part.Select(column => new PageCell(line.Cells[column], line.Cells[column].Length > LongestUnbroken))];
        return parts.Select(part => new PageTable(
            Cells(lines[0], part),
            [.. lines.Skip(1).Select(line => Cells(line, part))],
            widths.Sum() > RoomInUsualType
        ));
    }
}

using Siting.Formats.Results;
using static System.Net.WebUtility;

namespace Siting.Formats.Report;

/// <summary>Lays out a summary's table so that every column shows on paper, which cannot scroll. Widths are in digits.</summary>
internal static class PageTable
{
    private const int RoomInUsualType = 80,
        RoomInSmallType = 120,
        LongestUnbroken = 24,
        Gutter = 2;

    /// <summary>A wide table is set in small type, and a wider one in parts that each repeat the first column.</summary>
    /// <param name="lines">The header, and then the rows.</param>
    public static string Render(Line[] lines)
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

        string style = widths.Sum() > RoomInUsualType ? " class=\"dense\"" : "";
        string Table(List<int> part) =>
            $"<table{style}><thead>{Row(lines[0], part)}</thead>{string.Concat(lines.Skip(1).Select(line => Row(line, part)))}</table>";
        return string.Concat(parts.Select(part => $"""<div class="scroll">{Table(part)}</div>"""));
    }

    private static string Row(Line line, List<int> columns)
    {
        string tag = line.Kind == LineKind.Header ? "th" : "td";
        string Cell(string text) => $"<{tag}{(text.Length > LongestUnbroken ? " class=\"long\"" : "")}>{HtmlEncode(text)}</{tag}>";
        return $"<tr>{string.Concat(columns.Select(column => Cell(line.Cells[column])))}</tr>";
    }
}

using Siting.Formats.Vectors;
using Siting.Geo;

namespace Siting.Formats.Tables;

/// <summary>One way to read a file as rows of cells: with one separator, or one sheet of a workbook.</summary>
internal sealed record Sheet(string Dialect, IEnumerable<Row> Rows, PointIs Point)
{
    /// <summary>Of a vector file's coordinates.</summary>
    public Crs? Crs { get; init; }

    /// <summary>Spaces also stand inside titles and names, so they separate only if nothing else does.</summary>
    public bool IsLastResort { get; init; }

    /// <summary>The workbook has other sheets, so the user is told which was read.</summary>
    public bool IsOneOfSeveral { get; init; }

    /// <summary>Of a vector file: what was mended or left out on the way in.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>By heading: what the user must be told if that column is used.</summary>
    public ILookup<string, string>? Doubts { get; init; }

    /// <param name="hasPlaces">A vector file's shapes give coordinates.</param>
    public static IEnumerable<Sheet> Readings(string path, bool hasPlaces) =>
        VectorFile.IsOne(path) && hasPlaces ? [FeatureSheet.Places(path)]
        : VectorFile.IsOne(path) || path.EndsWith(".dbf", StringComparison.OrdinalIgnoreCase) ? [FeatureSheet.Attributes(path)]
        : Workbook.Starts(FileStart.Of(path)) ? Workbook.Read(path)
        : SeparatedText.Readings(path);

    /// <summary>The first rows, as far as they can be read in this way.</summary>
    public List<Row> Start(int count)
    {
        List<Row> rows = [];
        try
        {
            foreach (Row row in Rows.Take(count))
                rows.Add(row);
        }
        catch (InputException) when (rows.Count > 0)
        {
            // With the wrong separator, quotes seem misplaced. With the right one, the reader meets this error again.
        }

        return rows;
    }
}

using System.Globalization;
using Siting.Suitability;

namespace Siting.Formats.Rasters;

/// <summary>Reads ESRI and GRASS ASCII grids. Values count in order, however they are wrapped over lines.</summary>
internal sealed class AsciiGridReader
{
    private static readonly string[] HeaderKeys =
    [
        "ncols",
        "nrows",
        "xllcorner",
        "yllcorner",
        "xllcenter",
        "yllcenter",
        "cellsize",
        "dx",
        "dy",
        "nodata_value",
        "north",
        "south",
        "east",
        "west",
        "rows",
        "cols",
        "null",
    ];

    private readonly string path,
        text;
    private readonly Dictionary<string, double> header = [];
    private int position,
        wordStart;

    private AsciiGridReader(string path) => (this.path, text) = (path, TextFile.Read(path).ReplaceLineEndings("\n").TrimEnd('\u001A'));

    private string Place => $"{path}:{text.AsSpan(0, wordStart).Count('\n') + 1}";

    public static Raster Read(string path, bool headerless)
    {
        var reader = new AsciiGridReader(path);
        bool isBare = headerless && Parse(reader.NextWord()) is not null;
        reader.position = 0;
        if (!isBare)
            reader.ReadHeader();
        Grid grid = isBare ? reader.MeasureRows() : reader.ToGrid();
        return new Raster(grid, reader.ReadBody(grid));
    }

    public static bool HasHeader(string path) =>
        HeaderKeys.Contains(new AsciiGridReader(path).NextWord().ToString().TrimEnd(':').ToLowerInvariant());

    private static double? Parse(ReadOnlySpan<char> word)
    {
        if (word.Contains(','))
            word = word.ToString().Replace(',', '.');
        if (double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
            return value;
        return
            word.TrimStart('-').ToString().ToLowerInvariant()
                is "*"
                    or "null"
                    or "na"
                    or "nan"
                    or "inf"
                    or "1.#inf"
                    or "1.#qnan"
                    or "1.#ind"
            ? double.NaN
            : null;
    }

    private ReadOnlySpan<char> NextWord()
    {
        while (position < text.Length && char.IsWhiteSpace(text[position]))
            position++;
        wordStart = position;
        while (position < text.Length && !char.IsWhiteSpace(text[position]) && text[position++] != ':')
            continue;
        return text.AsSpan(wordStart, position - wordStart);
    }

    private void ReadHeader()
    {
        while (true)
        {
            string word = NextWord().ToString(),
                key = word.TrimEnd(':').ToLowerInvariant();
            if (!HeaderKeys.Contains(key) || word.Equals("null", StringComparison.OrdinalIgnoreCase))
            {
                position = wordStart;
                if (header.Count == 0)
                    throw new InputException(
                        path,
                        "this is neither a GeoTIFF nor an ASCII grid with a header.",
                        $"Convert it: gdal_translate \"{path}\" layer.tif. For bare rows of values, add headerless = true to the problem file."
                    );
                if (word == "" || !char.IsLetter(word[0]) || Parse(word) is not null)
                    return;
                throw new InputException(
                    Place,
                    $"unknown header line {TextFile.Quote(word)}.",
                    $"Did you mean \"{Spelling.Nearest(key, HeaderKeys)}\"?"
                );
            }

            ReadOnlySpan<char> value = NextWord();
            double number = Parse(value) ?? throw new InputException(Place, $"{key} is {TextFile.Quote(value)}.", "It must be a number.");
            if (!header.TryAdd(key, number))
                throw new InputException(Place, $"the header gives {key} twice.", "Keep one of the lines.");
        }
    }

    private Grid MeasureRows()
    {
        (int Line, int Count)[] rows =
        [
            .. text.Split('\n')
                .Select((line, at) => (at + 1, line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Length))
                .Where(row => row.Length > 0),
        ];
        return Array.Find(rows, row => row.Count != rows[0].Count) is { Line: > 0 } odd
            ? throw new InputException(
                $"{path}:{odd.Line}",
                $"this row has {odd.Count} values, and the first has {rows[0].Count}.",
                "Without a header, each row must be one line."
            )
            : new Grid(rows.Length, rows[0].Count);
    }

    private double Header(string key, string? otherName = null)
    {
        if (!header.TryGetValue(key, out double value) && !header.TryGetValue(otherName ?? key, out value))
            throw new InputException(path, $"the header has no {key} line.", "Add it, or export the grid again.");
        return double.IsFinite(value) ? value : throw new InputException(path, $"{key} is {value}.", "It must be a number.");
    }

    private Grid ToGrid()
    {
        double rows = Header("nrows", "rows"),
            columns = Header("ncols", "cols");
        if (!double.IsInteger(rows) || !double.IsInteger(columns))
            throw new InputException(path, $"the header gives {rows} rows and {columns} columns.", "Both must be whole numbers.");
        Raster.CheckSize(path, (long)rows, (long)columns);

        Placement placement;
        if (header.ContainsKey("north"))
        {
            placement = new(
                Header("west"),
                Header("north"),
                (Header("east") - Header("west")) / columns,
                (Header("south") - Header("north")) / rows
            );
        }
        else
        {
            double width = Header("cellsize", "dx"),
                height = Header("cellsize", "dy");
            double west = Header("xllcorner", "xllcenter") - (header.ContainsKey("xllcorner") ? 0 : width / 2);
            double south = Header("yllcorner", "yllcenter") - (header.ContainsKey("yllcorner") ? 0 : height / 2);
            placement = new(west, south + (rows * height), width, -height);
        }

        if (placement.CellWidth <= 0 || placement.CellHeight >= 0)
            throw new InputException(
                path,
                $"its cells are {placement.CellWidth} by {-placement.CellHeight}.",
                "Both sides must be above 0."
            );
        return new Grid((int)rows, (int)columns, placement, Sidecars.ReadCrs(path));
    }

    private double[] ReadBody(Grid grid)
    {
        BandNotes notes = BandNotes.Read(path, 1);
        double noData = notes.NoData ?? header.GetValueOrDefault("nodata_value", header.GetValueOrDefault("null", double.NaN));
        int expected = grid.Rows * grid.Columns,
            count = 0;
        var values = new double[Math.Min(expected, text.Length)];
        for (ReadOnlySpan<char> word = NextWord(); !word.IsEmpty; word = NextWord(), count++)
        {
            double value = Parse(word)
                ?? throw new InputException(
                    Place,
                    $"the cell in row {count / grid.Columns}, column {count % grid.Columns} is {TextFile.Quote(word)}.",
                    "Write a number, or the nodata value."
                );
            if (count < values.Length)
                values[count] = Raster.IsMissing(value, noData) ? double.NaN : value;
        }

        notes.Unscale(values);
        return count == expected
            ? values
            : throw new InputException(
                path,
                $"the header promises {grid.Rows} rows of {grid.Columns} values, {expected} in all, but the file holds {count}.",
                count < expected ? "It may be cut off: copy or export it again." : "Correct the header, or export the grid again."
            );
    }
}

using System.Text.RegularExpressions;
using Siting.Geo;

namespace Siting.Formats.Rasters;

/// <summary>Reads ESRI and GRASS ASCII grids. Values count in order, however they are wrapped over lines.</summary>
internal sealed partial class AsciiGridReader
{
    private readonly string path,
        text;
    private readonly AsciiGridHeader header;
    private int position,
        wordStart;

    private AsciiGridReader(string path) => (this.path, text, header) = (path, TextFile.Read(path), new AsciiGridHeader(path));

    private string Place => PlaceOf(wordStart);

    public static StoredBand Read(string path, bool headerless)
    {
        // Another format may be gigabytes long, so its start has to tell.
        if (FileStart.Of(path).Any(letter => letter is > 0 and < 9))
            throw NoGrid(path);
        var reader = new AsciiGridReader(path);
        bool isBare = headerless && CellText.Parse(reader.NextWord()) is not null;
        reader.position = 0;
        if (!isBare)
            reader.ReadHeader();
        var auxiliary = AuxiliaryXml.Beside(path);
        Grid grid = isBare ? reader.MeasureRows() : reader.header.ToGrid(Sidecars.ReadCrs(path) ?? auxiliary.ReadCrs());
        BandNotes notes = auxiliary.Band(1);
        double[] values = reader.ReadBody(grid, reader.header.NoData ?? double.NaN, notes.NoData ?? double.NaN);
        return new StoredBand(grid, values, notes with { NoData = notes.NoData ?? reader.header.NoData })
        {
            Multiplier = reader.header.Multiplier,
        };
    }

    public static bool HasHeader(string path) => new AsciiGridReader(path).NextHeaderLine() is (_, [(>= '0' and <= '9') or '-', ..]);

    private static InputException NoGrid(string path) =>
        new(
            path,
            "this is neither a GeoTIFF nor an ASCII grid with a header.",
            Path.GetExtension(path).ToLowerInvariant() switch
            {
                ".gml" or ".gpx" or ".tab" or ".mif" or ".dxf" or ".fgb" or ".sqlite" or ".geojsonl" or ".topojson" or ".parquet" =>
                    $"It seems to hold features. To use them in distance_to or vector, convert it: {GdalCommands.ToGeoPackage(path)}",
                ".csv" =>
                    $"For bare rows of values, add headerless = true. To use its points in distance_to or vector, convert it: {GdalCommands.TableToPoints(path)}",
                _ =>
                    $"For bare rows of values, add headerless = true to the problem file. Otherwise convert it: {GdalCommands.ToGeoTiff(path)}",
            }
        );

    [GeneratedRegex(@"\G(?<key>[A-Za-z_]+)([^\S\r\n]*[:=][^\S\r\n]*|[^\S\r\n]+)(?<value>\S+)")]
    private static partial Regex HeaderLine();

    [GeneratedRegex(@",(?![0-9]{3}(\s|,|$))|(\b0|[0-9]{4}),")]
    private static partial Regex DecimalComma();

    [GeneratedRegex(@"(?<!\S)-?[1-9][0-9]{0,2}(?!\S)")]
    private static partial Regex SmallWhole();

    private string PlaceOf(int offset) => $"{path}:{Math.Max(text.AsSpan(0, offset).Count('\n'), text.AsSpan(0, offset).Count('\r')) + 1}";

    private ReadOnlySpan<char> NextWord()
    {
        while (position < text.Length && char.IsWhiteSpace(text[position]))
            position++;
        wordStart = position;
        while (position < text.Length && !char.IsWhiteSpace(text[position]))
            position++;
        return text.AsSpan(wordStart, position - wordStart);
    }

    private (string Key, string Value)? NextHeaderLine()
    {
        // Without its colon, null is a cell.
        bool isCell = CellText.Parse(NextWord()) is not null;
        Match line = HeaderLine().Match(text, position = wordStart);
        string key = line.Groups["key"].Value.ToLowerInvariant();
        if ((isCell && !line.Value.Contains(':')) || !AsciiGridHeader.Keys.Contains(key))
            return null;
        position += line.Length;
        return (key, line.Groups["value"].Value);
    }

    private void ReadHeader()
    {
        while (NextHeaderLine() is var (key, value))
            header.Add(key, value, Place);
        if (header.IsEmpty)
            throw NoGrid(path);
        string word = NextWord().ToString();
        position = wordStart;
        if (word != "" && char.IsLetter(word[0]) && word != header.NoDataWord && CellText.Parse(word) is null)
            throw new InputException(
                Place,
                $"{TextFile.Quote(word)} is no header line.",
                $"Did you mean \"{Spelling.Nearest(word, AsciiGridHeader.Keys)}\", followed by its value?"
            );
    }

    private Grid MeasureRows()
    {
        (int line, int rows, int columns) = (0, 0, 0);
        foreach (ReadOnlySpan<char> row in text.AsSpan().EnumerateLines())
        {
            line++;
            int count = row.ToString().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Length;
            if (count == 0)
                continue;
            if (rows++ > 0 && count != columns)
                throw new InputException(
                    $"{path}:{line}",
                    $"this row has {count} values, and the first has {columns}.",
                    "Without a header, each row must be one line."
                );
            columns = count;
        }

        StoredBand.CheckSize(path, rows, columns);
        return new Grid(rows, columns);
    }

    private double[] ReadBody(Grid grid, double noData, double notedNoData)
    {
        var faults = new Faults();
        CheckDecimalMarks();
        int expected = grid.Rows * grid.Columns,
            count = 0;

        // A value takes two letters, so a header that promises too much costs nothing.
        var values = new double[expected <= (text.Length - position + 1) / 2 ? expected : 0];
        for (ReadOnlySpan<char> word = NextWord(); !word.IsEmpty; word = NextWord(), count++)
        {
            if ((CellText.Parse(word) ?? (word.SequenceEqual(header.NoDataWord) ? double.NaN : null)) is not { } value)
                faults.Add(
                    new InputException(
                        Place,
                        $"the cell in row {count / grid.Columns}, column {count % grid.Columns} is {TextFile.Quote(word)}.",
                        "Write a number or the nodata value, with spaces between cells."
                    )
                );
            else if (count < values.Length)
                values[count] =
                    StoredBand.IsMissing(value, noData)
                    || StoredBand.AreOneMarker(value, noData)
                    || StoredBand.AreOneMarker(value, notedNoData)
                        ? double.NaN
                        : value;
        }

        if (count != expected)
            faults.Add(
                new InputException(
                    path,
                    $"the header promises {grid.Rows} rows of {grid.Columns} values, {expected} in all, but the file holds {count}.",
                    count < expected ? "It may be cut off: copy or export it again." : "Correct the header, or export the grid again."
                )
            );
        faults.ThrowIfAny();
        return values;
    }

    // Beside decimal points, the comma in 1,234 would separate thousands. It may also where only the large values have one.
    private void CheckDecimalMarks()
    {
        if (text.IndexOf(',', position) is not (>= 0 and int comma))
            return;
        if (text.IndexOf('.', position) is >= 0 and int point)
            throw new InputException(
                PlaceOf(comma),
                $"a cell here has a comma, and one at {PlaceOf(point)} has a point.",
                "Use one decimal mark, no thousands separators, and spaces between cells."
            );
        if (!DecimalComma().IsMatch(text) && SmallWhole().IsMatch(text, position))
            throw new InputException(
                PlaceOf(comma),
                "a cell here has a comma that could be a decimal or a thousands separator.",
                "Save the grid without thousands separators, or with decimal points."
            );
    }
}

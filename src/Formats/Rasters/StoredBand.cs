using System.Text;
using Siting.Geo;

namespace Siting.Formats.Rasters;

/// <summary>One band as its file holds it, before any scale, row by row from the file's top left. A missing cell is NaN.</summary>
internal sealed record StoredBand(Grid Grid, double[] Cells, BandNotes Notes)
{
    /// <summary>Of its file.</summary>
    public int Bands { get; init; } = 1;

    /// <summary>Its cells are 32-bit floats.</summary>
    public bool AreSingles { get; init; }

    /// <summary>Its file's bands are red, green and blue.</summary>
    public bool IsPicture { get; init; }

    /// <summary>What was guessed in reading it.</summary>
    public string? Doubt { get; init; }

    /// <summary>An ASCII grid's own scale, on top of that in its notes.</summary>
    public double Multiplier { get; init; } = 1;

    /// <summary>Reads a GeoTIFF or an ASCII grid, told apart by their content.</summary>
    /// <param name="headerless">Also takes bare rows of values.</param>
    /// <exception cref="InputException">The file is missing, damaged or of a kind that is not read.</exception>
    public static StoredBand Read(string path, int band = 1, bool headerless = false) => InputException.Reading(path, () =>
        {
            byte[] start = FileStart.Of(path);
            if (start is [])
                throw new InputException(path, "the file is empty.", "Copy or export it again.");
            if (TiffImage.Starts(start))
                return GeoTiffReader.Read(path, band);
            StoredBand grid = AsciiGridReader.Read(path, headerless);
            return band == 1
                ? grid
                : throw new InputException(path, $"band {band} is asked for, but an ASCII grid has one band.", "Remove the band key.");
        });

    /// <summary>Whether a file starts as a TIFF or as the header of an ASCII grid.</summary>
    public static bool IsOne(string path) =>
        FileStart.Of(path) is var start
        && (
            TiffImage.Starts(start)
            || (
                Encoding.UTF8.GetString(start).Split(['\uFEFF', ' ', '\t', ':', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
                    is [var key, [>= '0' and <= '9' or '-', ..], ..]
                && AsciiGridHeader.Keys.Contains(key, StringComparer.OrdinalIgnoreCase)
            )
        );

    /// <summary>
    /// Whether a value stands for no data. Programs write the lowest 32-bit float with varying digits, and others use 1e30
    /// or 9.97e36, so all of that size counts, declared or not: as a cost it would be the cheapest cell of all.
    /// </summary>
    internal static bool IsMissing(double value, double noData) => value == noData || !(Math.Abs(value) < 9.9e29);

    /// <summary>A grid's header and its cells may give one nodata marker with different digits: as a 32-bit float, or cut to six figures.</summary>
    internal static bool AreOneMarker(double value, double noData)
    {
        double share =
            Math.Abs(noData) > 1e9 ? 5e-6
            : double.IsInteger(noData) ? 0
            : 1e-7;
        return Math.Abs(value - noData) <= share * Math.Abs(noData);
    }

    internal static void CheckSize(string path, long rows, long columns)
    {
        if (rows < 1 || columns < 1 || rows > Limits.Cells / columns)
            throw new InputException(
                path,
                $"the raster has {rows:N0} rows and {columns:N0} columns.",
                $"It must have from 1 to {Limits.Cells / 1_000_000} million cells: clip it to the study area."
            );
    }
}

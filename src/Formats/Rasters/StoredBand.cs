using Siting.Suitability;

namespace Siting.Formats.Rasters;

/// <summary>One band of a raster, row by row from the file's top left. A missing cell is NaN.</summary>
internal sealed record Raster(Grid Grid, double[] Values)
{
    private static readonly double[] UsualMarkers =
    [
        -999,
        -9999,
        -99_999,
        -999_999,
        -32_767,
        short.MinValue,
        -int.MaxValue,
        int.MinValue,
        9999,
        short.MaxValue,
        ushort.MaxValue,
        int.MaxValue,
        uint.MaxValue,
    ];

    /// <summary>Of its file.</summary>
    public int Bands { get; init; } = 1;

    /// <summary>The value that its file declares.</summary>
    public double? NoData { get; init; }

    /// <summary>Reads a GeoTIFF or an ASCII grid, told apart by their content.</summary>
    /// <param name="headerless">Also takes bare rows of values.</param>
    /// <exception cref="InputException">The file is missing, damaged or of a kind that is not read.</exception>
    public static Raster Read(string path, int band = 1, bool headerless = false) => InputException.Reading(path, () =>
        {
            byte[] start = FileStart.Of(path);
            if (start is [])
                throw new InputException(path, "the file is empty.", "Copy or export it again.");
            if (TiffImage.Starts(start))
                return GeoTiffReader.Read(path, band);
            Raster grid = AsciiGridReader.Read(path, headerless);
            return band == 1
                ? grid
                : throw new InputException(path, $"band {band} is asked for, but an ASCII grid has one band.", "Remove the band key.");
        });

    /// <summary>Null unless its least or greatest value is a usual nodata marker that stands far from all the others.</summary>
    public string? UndeclaredNoDataWarning(string path)
    {
        (double least, double most) = RangeWithout(double.NaN);
        foreach (double marker in UsualMarkers.Where(marker => marker == (marker < 0 ? least : most)))
        {
            (double low, double high) = RangeWithout(marker);
            if (low <= high && (marker < 0 ? low : high) / marker < 0.5)
                return $"{path} has {Values.Count(marker):N0} cells of {marker}, which are taken as values, since the file does not declare it as nodata. "
                    + $"If they are missing, run: gdal_translate -a_nodata {marker} \"{path}\" declared.tif";
        }

        return null;
    }

    /// <summary>
    /// Whether a value stands for no data. Programs write the lowest 32-bit float with varying digits, and others use 1e30
    /// or 9.97e36, so all of that size counts, declared or not: as a cost it would be the cheapest cell of all.
    /// </summary>
    internal static bool IsMissing(double value, double noData) => value == noData || !(Math.Abs(value) < 9.9e29);

    internal static void CheckSize(string path, long rows, long columns)
    {
        if (rows < 1 || columns < 1 || rows > Limits.Cells / columns)
            throw new InputException(
                path,
                $"the raster has {rows:N0} rows and {columns:N0} columns.",
                $"It must have from 1 to {Limits.Cells / 1_000_000} million cells: clip it to the study area."
            );
    }

    private (double Least, double Most) RangeWithout(double marker)
    {
        (double least, double most) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (double value in Values)
        {
            if (value < least && value != marker)
                least = value;
            if (value > most && value != marker)
                most = value;
        }

        return (least, most);
    }
}

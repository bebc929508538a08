using Siting.Suitability;

namespace Siting.Formats.Rasters;

/// <summary>One band of a raster, row by row from the file's top left. A missing cell is NaN.</summary>
public sealed record Raster(Grid Grid, double[] Values)
{
    /// <summary>Reads a GeoTIFF or an ASCII grid, told apart by their content.</summary>
    /// <param name="headerless">Also takes bare rows of values.</param>
    /// <exception cref="InputException">The file is missing, damaged or of a kind that is not read.</exception>
    public static Raster Read(string path, int band = 1, bool headerless = false) => InputException.Reading(path, () =>
        {
            if (FileStart.Of(path) is [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..])
                return GeoTiffReader.Read(path, band);
            return band == 1
                ? AsciiGridReader.Read(path, headerless)
                : throw new InputException(path, $"band {band} is asked for, but an ASCII grid has one band.", "Remove the band key.");
        });

    /// <summary>
    /// Whether a value stands for no data. Programs write the lowest 32-bit float with varying digits, so anything near
    /// it counts, declared or not: as a cost it would be the cheapest cell of all.
    /// </summary>
    internal static bool IsMissing(double value, double noData) => value == noData || !(Math.Abs(value) < 3.4e38);

    internal static void CheckSize(string path, long rows, long columns)
    {
        if (rows < 1 || columns < 1 || rows > 250_000_000 / columns)
            throw new InputException(
                path,
                $"the raster has {rows:N0} rows and {columns:N0} columns.",
                "It must have from 1 to 250 million cells: clip it to the study area."
            );
    }
}

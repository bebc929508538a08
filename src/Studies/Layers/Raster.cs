using Siting.Formats.Rasters;
using Siting.Geo;
using Siting.SearchCore.Numerics;

namespace Siting.Studies.Layers;

/// <summary>The values that one band of a raster stands for, row by row from the file's top left. A missing cell is NaN.</summary>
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

    /// <inheritdoc cref="StoredBand.Read"/>
    public static Raster Read(string path, int band = 1, bool headerless = false)
    {
        StoredBand stored = StoredBand.Read(path, band, headerless);
        if (stored.AreSingles)
            foreach (ref double cell in stored.Cells.AsSpan())
                cell = double.IsNaN(cell) ? cell : Decimals.OfSingle((float)cell);
        Unscale(
            stored.Cells,
            stored.Multiplier == 1 ? stored.Notes.Scale : Amount.Product(stored.Notes.Scale, stored.Multiplier),
            stored.Notes.Offset
        );
        return new Raster(stored.Grid, stored.Cells) { Bands = stored.Bands, NoData = stored.Notes.NoData };
    }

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

    private static void Unscale(double[] values, double scale, double offset)
    {
        if ((scale, offset) == (1, 0))
            return;
        (Amount exactScale, Amount exactOffset) = (Amount.Of(scale), Amount.Of(offset));
        foreach (ref double value in values.AsSpan())
        {
            Amount exact = (Amount.Of(value) * exactScale) + exactOffset;
            double scaled = exact.IsRough ? (value * scale) + offset : exact.Value;
            value = StoredBand.IsMissing(scaled, double.NaN) ? double.NaN : scaled;
        }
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

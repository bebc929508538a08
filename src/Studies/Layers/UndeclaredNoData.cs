using Siting.Formats;

namespace Siting.Studies.Layers;

/// <summary>Finds a usual nodata marker that a raster does not declare.</summary>
internal static class UndeclaredNoData
{
    // Some are also listed as 32-bit floats round them.
    private static readonly double[] Usual =
    [
        -999,
        -9999,
        -99_999,
        -999_999,
        -9_999_999,
        -32_767,
        short.MinValue,
        -int.MaxValue,
        int.MinValue,
        -1e20,
        -1e20f,
        long.MinValue,
        -999.9,
        -9999.9,
        byte.MaxValue,
        9999,
        99_999,
        999_999,
        short.MaxValue,
        ushort.MaxValue,
        int.MaxValue,
        1L << 31,
        uint.MaxValue,
        1L << 32,
        1e20,
        1e20f,
    ];

    /// <summary>Null unless the least or the greatest value is such a marker, and stands far from all the others.</summary>
    /// <param name="stored">Before any scale, as a marker is declared.</param>
    public static string? Warning(string path, double[] stored)
    {
        (double least, double most) = RangeWithout(stored, double.NaN);
        foreach (double marker in Usual)
        {
            if (marker != (marker < 0 ? least : most))
                continue;

            // A mask often holds just 0 and 255.
            (double low, double high) = RangeWithout(stored, marker);
            if ((marker == byte.MaxValue ? low < high && high <= 100 : low <= high) && (marker < 0 ? low : high) / marker < 0.5)
                return $"{path} has {stored.Count(marker):N0} cells of {marker}, which are taken as values, since the file does not declare it as nodata. "
                    + $"If they are missing, run: {GdalCommands.DeclareNoData(path, marker)}";
        }

        return null;
    }

    private static (double Least, double Most) RangeWithout(double[] values, double marker)
    {
        (double least, double most) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (double value in values)
        {
            if (value < least && value != marker)
                least = value;
            if (value > most && value != marker)
                most = value;
        }

        return (least, most);
    }
}

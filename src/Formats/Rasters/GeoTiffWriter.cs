using System.IO.Compression;
using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;
using Siting.Geo;

namespace Siting.Formats.Rasters;

/// <summary>Writes one band as a compressed GeoTIFF.</summary>
internal static class GeoTiffWriter
{
    /// <typeparam name="T">An unsigned whole number, or a float.</typeparam>
    public static void Write<T>(string path, Grid grid, T[] cells, double? noData = null)
        where T : unmanaged => Write<T>(path, grid, (first, strip) => cells.AsSpan(first, strip.Length).CopyTo(strip), noData);

    /// <summary>As 32-bit floats, with NaN for no data.</summary>
    public static void WriteAsSingles(string path, Grid grid, double[] cells) =>
        Write<float>(
            path,
            grid,
            (first, strip) =>
            {
                for (int at = 0; at < strip.Length; at++)
                    strip[at] = (float)cells[first + at];
            },
            double.NaN
        );

    private static void Write<T>(string path, Grid grid, Action<int, Span<T>> fill, double? noData)
        where T : unmanaged
    {
        using var file = new FileStream(path, FileMode.Create, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        using Tiff tiff = GeoTags.Open(path, "w", file) ?? throw Failed();
        int stripRows = Math.Max(1, 65_536 / grid.Columns);
        tiff.SetField(TiffTag.IMAGEWIDTH, grid.Columns);
        tiff.SetField(TiffTag.IMAGELENGTH, grid.Rows);
        tiff.SetField(TiffTag.BITSPERSAMPLE, 8 * Marshal.SizeOf<T>());
        tiff.SetField(TiffTag.SAMPLEFORMAT, default(T) is float or double ? SampleFormat.IEEEFP : SampleFormat.UINT);
        tiff.SetField(TiffTag.SAMPLESPERPIXEL, 1);
        tiff.SetField(TiffTag.PHOTOMETRIC, Photometric.MINISBLACK);
        tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
        tiff.SetField(TiffTag.COMPRESSION, Compression.ADOBE_DEFLATE);
        tiff.SetField(TiffTag.ROWSPERSTRIP, stripRows);
        GeoTags.Write(tiff, grid, noData);

        // The runtime's own deflate is many times faster than LibTiff's.
        var cells = new T[stripRows * grid.Columns];
        using var packed = new MemoryStream();
        for (int top = 0; top < grid.Rows; top += stripRows)
        {
            Span<T> strip = cells.AsSpan(0, Math.Min(stripRows, grid.Rows - top) * grid.Columns);
            fill(top * grid.Columns, strip);
            packed.SetLength(0);
            using (var zipped = new ZLibStream(packed, CompressionLevel.Fastest, leaveOpen: true))
                zipped.Write(MemoryMarshal.AsBytes(strip));
            if (tiff.WriteRawStrip(top / stripRows, packed.GetBuffer(), (int)packed.Length) < 0)
                throw Failed();
        }

        if (!tiff.WriteDirectory())
            throw Failed();
    }

    // LibTiff swallows a stream's errors, and tells of them only by what it returns.
    private static IOException Failed() => new("a raster could not be written; the disk may be full");
}

using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;
using Siting.Suitability;

namespace Siting.Formats.Rasters;

/// <summary>Writes one band as a compressed GeoTIFF.</summary>
public static class GeoTiffWriter
{
    /// <typeparam name="T">An unsigned whole number, or a float.</typeparam>
    public static void Write<T>(string path, Grid grid, T[] cells, double? noData = null)
        where T : unmanaged
    {
        // LibTiff swallows a stream's errors, so it writes to memory and a full disk is met here.
        using var memory = new MemoryStream();
        using (Tiff tiff = GeoTags.Open(path, "w", memory)!)
        {
            int stripRows = Math.Max(1, 65_536 / grid.Columns);
            tiff.SetField(TiffTag.IMAGEWIDTH, grid.Columns);
            tiff.SetField(TiffTag.IMAGELENGTH, grid.Rows);
            tiff.SetField(TiffTag.BITSPERSAMPLE, 8 * Marshal.SizeOf<T>());
            tiff.SetField(TiffTag.SAMPLEFORMAT, cells is float[] or double[]? SampleFormat.IEEEFP : SampleFormat.UINT);
            tiff.SetField(TiffTag.SAMPLESPERPIXEL, 1);
            tiff.SetField(TiffTag.PHOTOMETRIC, Photometric.MINISBLACK);
            tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
            tiff.SetField(TiffTag.COMPRESSION, Compression.ADOBE_DEFLATE);
            tiff.SetField(TiffTag.ROWSPERSTRIP, stripRows);
            GeoTags.Write(tiff, grid, noData);

            // The runtime's own deflate is many times faster than LibTiff's.
            for (int top = 0; top < grid.Rows; top += stripRows)
            {
                using var strip = new MemoryStream();
                using (
                    var zipped = new System.IO.Compression.ZLibStream(
                        strip,
                        System.IO.Compression.CompressionLevel.Fastest,
                        leaveOpen: true
                    )
                )
                    zipped.Write(
                        MemoryMarshal.AsBytes(cells.AsSpan(top * grid.Columns, Math.Min(stripRows, grid.Rows - top) * grid.Columns))
                    );
                tiff.WriteRawStrip(top / stripRows, strip.GetBuffer(), (int)strip.Length);
            }
        }

        File.WriteAllBytes(path, memory.ToArray());
    }
}

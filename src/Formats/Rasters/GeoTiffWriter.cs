using BitMiracle.LibTiff.Classic;

namespace Siting.Formats.Rasters;

/// <summary>Writes one band of bytes as a compressed GeoTIFF.</summary>
public static class GeoTiffWriter
{
    public static void Write(string path, Grid grid, byte[] cells, int? noData = null)
    {
        // LibTiff swallows a stream's errors, so it writes to memory and a full disk is met here.
        using var memory = new MemoryStream();
        using (Tiff tiff = GeoTags.Open(path, "w", memory)!)
        {
            int stripRows = Math.Max(1, 65_536 / grid.Columns);
            tiff.SetField(TiffTag.IMAGEWIDTH, grid.Columns);
            tiff.SetField(TiffTag.IMAGELENGTH, grid.Rows);
            tiff.SetField(TiffTag.BITSPERSAMPLE, 8);
            tiff.SetField(TiffTag.SAMPLESPERPIXEL, 1);
            tiff.SetField(TiffTag.PHOTOMETRIC, Photometric.MINISBLACK);
            tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
            tiff.SetField(TiffTag.COMPRESSION, Compression.ADOBE_DEFLATE);
            tiff.SetField(TiffTag.ROWSPERSTRIP, stripRows);
            GeoTags.Write(tiff, grid, noData);
            for (int top = 0; top < grid.Rows; top += stripRows)
                tiff.WriteEncodedStrip(top / stripRows, cells, top * grid.Columns, Math.Min(stripRows, grid.Rows - top) * grid.Columns);
        }

        File.WriteAllBytes(path, memory.ToArray());
    }
}

using System.Numerics;
using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;
using Siting.Suitability;

namespace Siting.Formats.Rasters;

/// <summary>Reads one band of the first image in a GeoTIFF.</summary>
internal static class GeoTiffReader
{
    private delegate void SampleReader(ReadOnlySpan<byte> row, int first, int step, double noData, Span<double> values);

    public static Raster Read(string path, int band)
    {
        using FileStream file = File.OpenRead(path);
        try
        {
            using Tiff tiff = GeoTags.Open(path, "rc", file) ?? throw new InvalidDataException();
            var notes = BandNotes.Read(path, band, GeoTags.ReadMetadata(tiff));
            (int rows, int columns, double[] values) = ReadBand(tiff, file, path, band, notes.NoData ?? GeoTags.ReadNoData(tiff));
            Grid grid = GeoTags.ReadGrid(tiff, path, rows, columns);
            notes.Unscale(values);
            double[] mask = ReadMask(tiff, file, path, band) ?? [];
            if (mask.Length > 0 && mask.Length != values.Length)
                throw new InputException(path, "its mask has another size than its cells.", $"Convert it: {Convert(path)}");
            for (int cell = 0; cell < mask.Length; cell++)
                values[cell] = mask[cell] == 0 ? double.NaN : values[cell];
            return new Raster(grid, values);
        }
        catch (Exception error) when (error is not InputException)
        {
            // On a damaged file LibTiff throws whatever its arrays do.
            throw new InputException(
                path,
                "the TIFF is cut off or damaged, or of a kind that is not read.",
                $"Copy it again. If a GIS opens it, convert it: {Convert(path)}"
            );
        }
    }

    private static string Convert(string path, string options = "") => $"gdal_translate {options}-co COMPRESS=DEFLATE \"{path}\" plain.tif";

    private static (int Rows, int Columns, double[] Values) ReadBand(Tiff tiff, FileStream file, string path, int band, double? declared)
    {
        int Tag(TiffTag tag) => tiff.GetFieldDefaulted(tag)[0].ToInt();
        (int rows, int columns, int bands, int bits) = (
            Tag(TiffTag.IMAGELENGTH),
            Tag(TiffTag.IMAGEWIDTH),
            Tag(TiffTag.SAMPLESPERPIXEL),
            Tag(TiffTag.BITSPERSAMPLE)
        );
        Raster.CheckSize(path, rows, columns);
        if (band > bands)
            throw new InputException(path, $"band {band} is asked for, but the file has {bands}.", "Bands count from 1.");
        var compression = (Compression)Tag(TiffTag.COMPRESSION);
        if (
            compression
            is not (
                Compression.NONE
                or Compression.LZW
                or Compression.DEFLATE
                or Compression.ADOBE_DEFLATE
                or Compression.PACKBITS
                or TiffBlocks.Zstd
            )
        )
        {
            string name = (int)compression switch
            {
                34925 => "LZMA",
                34887 => "LERC",
                50001 => "WebP",
                _ => compression.ToString(),
            };
            throw new InputException(path, $"its {name} compression is not read.", $"Convert it: {Convert(path)}");
        }

        var format = (SampleFormat)Tag(TiffTag.SAMPLEFORMAT);
        SampleReader readSamples = ReaderFor(format, bits)
            ?? throw new InputException(
                path,
                $"its {bits}-bit {format} cells are not read.",
                $"Convert it: {Convert(path, "-ot Float32 ")}"
            );
        bool inPlanes = (PlanarConfig)Tag(TiffTag.PLANARCONFIG) == PlanarConfig.SEPARATE;
        int width = tiff.IsTiled() ? Tag(TiffTag.TILEWIDTH) : columns,
            step = inPlanes ? 1 : bands;
        int height = tiff.IsTiled() ? Tag(TiffTag.TILELENGTH) : (int)Math.Min((uint)Tag(TiffTag.ROWSPERSTRIP), rows);
        var blocks = new TiffBlocks(tiff, file, bits, step, width);
        if (blocks.End > file.Length)
            throw new InputException(
                path,
                $"the file is cut off: it has {file.Length:N0} bytes and needs {blocks.End:N0}.",
                "Copy or export it again."
            );

        double noData = format == SampleFormat.IEEEFP && bits == 32 ? (float)(declared ?? double.NaN) : declared ?? double.NaN;
        double[] values = GC.AllocateUninitializedArray<double>(rows * columns);
        var buffer = new byte[checked(blocks.RowBytes * height)];
        int block = inPlanes ? (band - 1) * (((columns - 1) / width) + 1) * (((rows - 1) / height) + 1) : 0;
        for (int top = 0; top < rows; top += height)
        {
            for (int left = 0, used = Math.Min(height, rows - top); left < columns; left += width)
            {
                bool isStored = blocks.Read(block++, buffer, tiff.IsTiled() ? height : used, used);
                for (int row = 0; row < used; row++)
                {
                    Span<double> target = values.AsSpan(((top + row) * columns) + left, Math.Min(width, columns - left));
                    if (isStored)
                        readSamples(buffer.AsSpan(row * blocks.RowBytes, blocks.RowBytes), inPlanes ? 0 : band - 1, step, noData, target);
                    else
                        target.Fill(declared is null ? 0 : double.NaN);
                }
            }
        }

        return (rows, columns, values);
    }

    // An alpha band, a later image in the file, or a .msk beside it. Ignoring one would turn missing cells into data.
    private static double[]? ReadMask(Tiff tiff, FileStream file, string path, int band)
    {
        int bands = tiff.GetFieldDefaulted(TiffTag.SAMPLESPERPIXEL)[0].ToInt();
        if (
            bands is 2 or 4
            && band < bands
            && tiff.GetField(TiffTag.EXTRASAMPLES) is [_, var kinds]
            && kinds.ToShortArray() is [.., 1 or 2]
        )
            return ReadBand(tiff, file, path, bands, null).Values;
        while (tiff.ReadDirectory())
        {
            if ((FileType)tiff.GetFieldDefaulted(TiffTag.SUBFILETYPE)[0].ToInt() == FileType.MASK)
                return ReadBand(tiff, file, path, 1, null).Values;
        }

        return File.Exists(path + ".msk") ? Read(path + ".msk", 1).Values : null;
    }

    private static SampleReader? ReaderFor(SampleFormat format, int bits) =>
        (format, bits) switch
        {
            (SampleFormat.UINT or SampleFormat.VOID, 1) => ReadBits,
            (SampleFormat.UINT or SampleFormat.VOID, 8) => ReadSamples<byte>,
            (SampleFormat.UINT, 16) => ReadSamples<ushort>,
            (SampleFormat.UINT, 32) => ReadSamples<uint>,
            (SampleFormat.UINT, 64) => ReadSamples<ulong>,
            (SampleFormat.INT, 8) => ReadSamples<sbyte>,
            (SampleFormat.INT, 16) => ReadSamples<short>,
            (SampleFormat.INT, 32) => ReadSamples<int>,
            (SampleFormat.INT, 64) => ReadSamples<long>,
            (SampleFormat.IEEEFP, 32) => ReadSamples<float>,
            (SampleFormat.IEEEFP, 64) => ReadSamples<double>,
            _ => null,
        };

    private static void ReadSamples<T>(ReadOnlySpan<byte> row, int first, int step, double noData, Span<double> values)
        where T : unmanaged, INumber<T>
    {
        ReadOnlySpan<T> samples = MemoryMarshal.Cast<byte, T>(row);
        for (int i = 0; i < values.Length; i++)
        {
            double value = double.CreateTruncating(samples[first + (i * step)]);
            values[i] = Raster.IsMissing(value, noData) ? double.NaN : value;
        }
    }

    private static void ReadBits(ReadOnlySpan<byte> row, int first, int step, double noData, Span<double> values)
    {
        for (int i = 0, bit = first; i < values.Length; i++, bit += step)
        {
            int value = (row[bit / 8] >> (7 - (bit % 8))) & 1;
            values[i] = value == noData ? double.NaN : value;
        }
    }
}

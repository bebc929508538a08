using BitMiracle.LibTiff.Classic;

namespace Siting.Formats.Rasters;

/// <summary>One band of a TIFF image. Its strips or tiles must be able to hold what the header promises before a cell is allocated.</summary>
internal sealed class TiffBand
{
    private readonly TiffImage image;
    private readonly string path;
    private readonly Compression compression;
    private readonly TiffSamples samples;
    private readonly int sample,
        width,
        height,
        rowBytes;
    private readonly (long At, long Length)[] blocks;

    /// <exception cref="InputException">There is no such band, or it is of a kind that is not read.</exception>
    /// <exception cref="InvalidDataException">The header is damaged.</exception>
    public TiffBand(TiffImage image, string path, int band)
    {
        (this.image, this.path) = (image, path);
        (long rows, long columns) = (image.Whole(TiffTag.IMAGELENGTH), image.Whole(TiffTag.IMAGEWIDTH));
        StoredBand.CheckSize(path, rows, columns);
        (Rows, Columns, Bands) = ((int)rows, (int)columns, CountIn(image));
        if (band > Bands)
            throw new InputException(path, $"band {band} is asked for, but the file has {Bands}.", "Bands count from 1.");
        compression = (Compression)int.CreateSaturating(image.Whole(TiffTag.COMPRESSION, (int)Compression.NONE));
        int ratio = TiffCodecs.GreatestRatio(compression) ?? throw NotRead($"{TiffCodecs.Name(compression)} compression is");
        bool inPlanes = image.Whole(TiffTag.PLANARCONFIG, 1) == (int)PlanarConfig.SEPARATE;
        (samples, sample) = (ReadSampleKind(inPlanes ? 1 : Bands), inPlanes ? 0 : band - 1);

        bool isTiled = image.Has(TiffTag.TILEWIDTH);
        width = isTiled ? int.CreateSaturating(image.Whole(TiffTag.TILEWIDTH)) : Columns;
        height = (int)Math.Min(isTiled ? image.Whole(TiffTag.TILELENGTH) : image.Whole(TiffTag.ROWSPERSTRIP, Rows), Rows);
        if (width == 0 || height == 0)
            throw new InvalidDataException($"its blocks are {width} by {height} cells");
        rowBytes = int.CreateSaturating((((long)width * samples.Step * samples.Bits) + 7) / 8);
        if ((long)rowBytes * height > Array.MaxLength)
            throw NotRead("blocks of over 2 GB are", "-co TILED=YES ");
        blocks = FindBlocks(inPlanes ? band - 1 : 0, ratio);
    }

    public int Rows { get; }

    public int Columns { get; }

    public int Bands { get; }

    public bool AreSingles => samples is { Format: SampleFormat.IEEEFP, Bits: 32 };

    private int Across => ((Columns - 1) / width) + 1;

    public static int CountIn(TiffImage image) =>
        image.Whole(TiffTag.SAMPLESPERPIXEL, 1) is > 0 and <= ushort.MaxValue and var count
            ? (int)count
            : throw new InvalidDataException("its number of bands is impossible");

    /// <summary>What cells hold in place of a nodata value that their type has no room for. Null if it has.</summary>
    public double? StandIn(double? noData) =>
        samples.Format != SampleFormat.IEEEFP && noData is { } declared && samples.AsStored(declared) is var held && !held.Equals(declared)
            ? held
            : null;

    /// <summary>Blocks that a sparse file leaves out hold the nodata value, or 0 if there is none.</summary>
    public double[] Read(double? noData)
    {
        Limits.CheckMemory(path, sizeof(double) * (long)Rows * Columns);
        double missing = samples.AsStored(noData ?? double.NaN);
        double[] values = GC.AllocateUninitializedArray<double>(Rows * Columns);
        byte[]? buffer = null;
        for (int block = 0; block < blocks.Length; block++)
        {
            (int top, int left, int used) = (block / Across * height, block % Across * width, RowsOf(block));
            bool isStored = blocks[block].Length > 0;
            if (isStored)
                TiffCodecs.Unpack(compression, Packed(block), buffer ??= new byte[rowBytes * height], used * rowBytes);
            for (int row = 0; row < used; row++)
            {
                Span<double> target = values.AsSpan(((top + row) * Columns) + left, Math.Min(width, Columns - left));
                if (isStored)
                    samples.Read(buffer.AsSpan(row * rowBytes, rowBytes), sample, target);
                else
                    target.Fill(noData is null ? 0 : double.NaN);
                foreach (ref double value in target)
                    value = StoredBand.IsMissing(value, missing) ? double.NaN : value;
            }
        }

        return values;
    }

    // Some writers leave out the rows of a tile that lie below the image.
    private int RowsOf(int block) => Math.Min(height, Rows - (block / Across * height));

    private InputException NotRead(string feature, string options = "") =>
        new(path, $"its {feature} not read.", $"Convert it: {GdalCommands.Recompress(path, options)}");

    private TiffSamples ReadSampleKind(int step)
    {
        int Tag(TiffTag tag) =>
            image.Wholes(tag).Distinct().Count() <= 1
                ? int.CreateSaturating(image.Whole(tag, 1))
                : throw NotRead("bands of mixed types are");
        if (image.Whole(TiffTag.PHOTOMETRIC, 1) == (int)Photometric.YCBCR)
            throw NotRead("YCbCr colours are", "-co PHOTOMETRIC=RGB ");
        var kind = new TiffSamples(
            (SampleFormat)Tag(TiffTag.SAMPLEFORMAT) is not SampleFormat.VOID and var format ? format : SampleFormat.UINT,
            Tag(TiffTag.BITSPERSAMPLE),
            step,
            // The predictor belongs to the codecs that have one. Beside the others the tag means nothing.
            compression is Compression.NONE or Compression.PACKBITS
                ? Predictor.NONE
                : (Predictor)Tag(TiffTag.PREDICTOR),
            image.IsBigEndian
        );
        return kind.AreReadable
            ? kind
            : throw NotRead($"{kind.Bits}-bit {kind.Format} cells with predictor {(int)kind.Predictor} are", "-ot Float32 ");
    }

    private (long At, long Length)[] FindBlocks(int plane, int greatestRatio)
    {
        long[] offsets = image.Wholes(image.Has(TiffTag.TILEOFFSETS) ? TiffTag.TILEOFFSETS : TiffTag.STRIPOFFSETS),
            lengths = image.Wholes(image.Has(TiffTag.TILEBYTECOUNTS) ? TiffTag.TILEBYTECOUNTS : TiffTag.STRIPBYTECOUNTS);
        int count = Across * (((Rows - 1) / height) + 1);
        long needed = (plane + 1L) * count;

        // Old programs leave out the lengths of plain strips.
        bool hasLengths = lengths.Length > 0 || compression != Compression.NONE;
        int listed = hasLengths ? Math.Min(offsets.Length, lengths.Length) : offsets.Length;
        if (listed < needed)
            throw new InvalidDataException($"{Rows:N0} rows of {Columns:N0} cells need {needed:N0} blocks, and it lists {listed:N0}");
        var found = new (long At, long Length)[count];
        for (int block = 0, entry = plane * count; block < count; block++, entry++)
        {
            long size = (long)RowsOf(block) * rowBytes,
                length = hasLengths ? lengths[entry] : size;
            if (length == 0)
                continue;
            image.CheckHolds(offsets[entry], length);
            if (offsets[entry] == 0 || length * greatestRatio < size)
                throw new InvalidDataException(
                    $"a block of {length:N0} bytes at byte {offsets[entry]:N0} cannot hold the {size:N0} that its cells need"
                );
            found[block] = (offsets[entry], length);
        }

        return found;
    }

    private byte[] Packed(int block)
    {
        byte[] packed = image.Bytes(blocks[block].At, blocks[block].Length);
        if (image.Whole(TiffTag.FILLORDER, 1) == (int)FillOrder.LSB2MSB)
            Tiff.ReverseBits(packed, packed.Length);
        return packed;
    }
}

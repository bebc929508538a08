using System.IO.Compression;
using BitMiracle.LibTiff.Classic;

namespace Siting.Formats.Rasters;

/// <summary>Unpacks one strip or tile. Deflate goes through the runtime's native zlib, which is several times faster than LibTiff's.</summary>
internal static class TiffCodecs
{
    public const Compression Zstd = (Compression)50000;

    /// <summary>The most bytes that one stored byte can unpack to. Null for a compression that is not read.</summary>
    public static int? GreatestRatio(Compression compression) =>
        compression switch
        {
            Compression.NONE => 1,
            Compression.PACKBITS => 64,
            Compression.DEFLATE or Compression.ADOBE_DEFLATE => 1032,
            Compression.LZW => 4096,
            Zstd => 32_768,
            _ => null,
        };

    public static string Name(Compression compression) =>
        (int)compression switch
        {
            34925 => "LZMA",
            34887 => "LERC",
            50001 => "WebP",
            _ => compression.ToString(),
        };

    /// <summary>Fills the start of the target. What the block holds beyond that is padding.</summary>
    /// <exception cref="InvalidDataException">The block is damaged.</exception>
    public static void Unpack(Compression compression, byte[] packed, byte[] target, int length)
    {
        bool isWhole;
        try
        {
            isWhole = compression switch
            {
                Compression.NONE => packed.AsSpan(0, length).TryCopyTo(target),
                Compression.PACKBITS => UnpackBits(packed, target.AsSpan(0, length)),
                Compression.LZW => UnpackLzw(packed, target, length),
                Zstd => Drain(new ZstdSharp.DecompressionStream(new MemoryStream(packed)), target.AsSpan(0, length)),
                _ => Drain(new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress), target.AsSpan(0, length)),
            };
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // On damaged data the libraries throw whatever their arrays do.
            isWhole = false;
        }

        if (!isWhole)
            throw new InvalidDataException("a block of its cells cannot be unpacked");
    }

    private static bool Drain(Stream unpacked, Span<byte> target)
    {
        using (unpacked)
        {
            int filled = unpacked.ReadAtLeast(target, target.Length, throwOnEndOfStream: false);

            // Reading on to the end makes it compare its checksum.
            unpacked.CopyTo(Stream.Null);
            return filled == target.Length;
        }
    }

    // LibTiff's decoder serves only whole files, so it gets the block as an image of one row, whose header is sound.
    private static bool UnpackLzw(byte[] packed, byte[] target, int length)
    {
        const int HeaderBytes = 8;
        (TiffTag Tag, int Value)[] tags =
        [
            (TiffTag.IMAGEWIDTH, length),
            (TiffTag.IMAGELENGTH, 1),
            (TiffTag.BITSPERSAMPLE, 8),
            (TiffTag.COMPRESSION, (int)Compression.LZW),
            (TiffTag.STRIPOFFSETS, HeaderBytes),
            (TiffTag.STRIPBYTECOUNTS, packed.Length),
        ];
        using var image = new MemoryStream(packed.Length + 128);
        using var writer = new BinaryWriter(image);
        writer.Write("II*\0"u8);
        writer.Write(HeaderBytes + packed.Length);
        writer.Write(packed);
        writer.Write((short)tags.Length);
        foreach ((TiffTag tag, int value) in tags)
        {
            writer.Write((short)tag);
            writer.Write((short)TiffType.LONG);
            writer.Write(1);
            writer.Write(value);
        }

        writer.Write(0);
        image.Position = 0;
        using Tiff? tiff = GeoTags.Open("block", "r", image);
        return tiff?.ReadEncodedStrip(0, target, 0, length) == length;
    }

    private static bool UnpackBits(ReadOnlySpan<byte> packed, Span<byte> target)
    {
        (int at, int filled) = (0, 0);
        while (at < packed.Length && filled < target.Length)
        {
            int code = (sbyte)packed[at++],
                count = code == sbyte.MinValue ? 0 : Math.Min(Math.Abs(code) + 1, target.Length - filled);
            if (code >= 0)
                packed.Slice(at, count).CopyTo(target[filled..]);
            else if (count > 0)
                target.Slice(filled, count).Fill(packed[at]);
            (at, filled) = (at + (code >= 0 ? count : Math.Min(1, count)), filled + count);
        }

        return filled == target.Length;
    }
}

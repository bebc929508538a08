using System.Buffers.Binary;
using System.IO.Compression;
using System.Numerics;
using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;

namespace Siting.Formats.Rasters;

/// <summary>
/// Decodes the strips or tiles of a TIFF into samples in this machine's byte order. Deflate, the usual compression,
/// goes through the runtime's native zlib, which is several times faster than LibTiff's.
/// </summary>
internal sealed class TiffBlocks(Tiff tiff, FileStream file, int bits, int samplesPerPixel, int width)
{
    public const Compression Zstd = (Compression)50000;

    // With a compression that LibTiff does not know, the tag comes as a count and raw bytes.
    private readonly Predictor predictor = (Predictor)(
        tiff.GetField(TiffTag.PREDICTOR) switch
        {
            [var value] => value.ToInt(),
            [_, var raw] => BitConverter.ToUInt16(raw.GetBytes()),
            _ => 1,
        }
    );
    private readonly long[] offsets = tiff.GetField(TiffTag.STRIPOFFSETS)[0].TolongArray();
    private readonly long[] lengths = tiff.GetField(TiffTag.STRIPBYTECOUNTS)[0].TolongArray();
    private readonly Compression compression = (Compression)tiff.GetFieldDefaulted(TiffTag.COMPRESSION)[0].ToInt();

    public int RowBytes { get; } = (int)((((long)width * samplesPerPixel * bits) + 7) / 8);

    /// <summary>The least length of a file that holds all its blocks.</summary>
    public long End => offsets.Zip(lengths, (offset, length) => offset + length).Max();

    /// <summary>False for a block that a sparse file leaves out.</summary>
    /// <exception cref="InvalidDataException">The block is damaged.</exception>
    public bool Read(int block, byte[] buffer, int rows, int usedRows)
    {
        if (lengths[block] == 0)
            return false;
        int size = rows * RowBytes;
        bool isSwapped = tiff.IsByteSwapped();
        if (compression is Compression.DEFLATE or Compression.ADOBE_DEFLATE or Zstd or Compression.PACKBITS)
        {
            Unpack(block, buffer.AsSpan(0, compression == Compression.PACKBITS ? usedRows * RowBytes : size));
        }
        else
        {
            // LibTiff undoes the byte order and the predictor itself, but for differences of 64 bits, which it refuses.
            bool leavesPredictor = bits == 64 && predictor == Predictor.HORIZONTAL;
            if (leavesPredictor)
                tiff.SetField(TiffTag.PREDICTOR, Predictor.NONE);
            if ((tiff.IsTiled() ? tiff.ReadEncodedTile(block, buffer, 0, size) : tiff.ReadEncodedStrip(block, buffer, 0, size)) != size)
                throw new InvalidDataException();
            if (!leavesPredictor)
                return true;
            isSwapped = false;
        }

        for (int row = 0; row < rows; row++)
            Restore(buffer.AsSpan(row * RowBytes, RowBytes), isSwapped);
        return true;
    }

    private void Unpack(int block, Span<byte> target)
    {
        var packed = new byte[lengths[block]];
        RandomAccess.Read(file.SafeFileHandle, packed, offsets[block]);
        if (compression == Compression.PACKBITS)
        {
            UnpackBits(packed, target);
            return;
        }

        using Stream unpacked =
            compression == Zstd
                ? new ZstdSharp.DecompressionStream(new MemoryStream(packed))
                : new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress);
        if (unpacked.ReadAtLeast(target, target.Length, throwOnEndOfStream: false) < target.Length)
            throw new InvalidDataException();

        // Reading on to the end makes it compare its checksum.
        unpacked.CopyTo(Stream.Null, 256);
    }

    // Some writers leave out the rows of a tile that lie below the image, which LibTiff takes for damage.
    private static void UnpackBits(ReadOnlySpan<byte> packed, Span<byte> target)
    {
        int filled = 0;
        for (int at = 0; at < packed.Length && filled < target.Length;)
        {
            int code = (sbyte)packed[at++],
                count = code == sbyte.MinValue ? 0 : Math.Min(Math.Abs(code) + 1, target.Length - filled);
            if (code >= 0)
                packed.Slice(at, count).CopyTo(target[filled..]);
            else if (count > 0)
                target.Slice(filled, count).Fill(packed[at]);
            (at, filled) = (at + (code >= 0 ? count : Math.Min(1, count)), filled + count);
        }

        if (filled < target.Length)
            throw new InvalidDataException();
    }

    private void Restore(Span<byte> row, bool isSwapped)
    {
        if (predictor == Predictor.FLOATINGPOINT)
        {
            // The row holds differences of bytes: first every sample's highest byte, then the next, and so on.
            Accumulate(row);
            byte[] planes = row.ToArray();
            for (int size = bits / 8, count = row.Length / size, i = 0; i < planes.Length; i++)
                row[(i % count * size) + size - 1 - (i / count)] = planes[i];
            return;
        }

        Span<ushort> shorts = MemoryMarshal.Cast<byte, ushort>(row);
        Span<uint> ints = MemoryMarshal.Cast<byte, uint>(row);
        Span<ulong> longs = MemoryMarshal.Cast<byte, ulong>(row);
        if (isSwapped)
        {
            if (bits == 16)
                BinaryPrimitives.ReverseEndianness(shorts, shorts);
            else if (bits == 32)
                BinaryPrimitives.ReverseEndianness(ints, ints);
            else if (bits == 64)
                BinaryPrimitives.ReverseEndianness(longs, longs);
        }

        if (predictor != Predictor.HORIZONTAL)
            return;
        if (bits == 16)
            Accumulate(shorts);
        else if (bits == 32)
            Accumulate(ints);
        else if (bits == 64)
            Accumulate(longs);
        else
            Accumulate(row);
    }

    private void Accumulate<T>(Span<T> samples)
        where T : IAdditionOperators<T, T, T>
    {
        for (int i = samplesPerPixel; i < samples.Length; i++)
            samples[i] += samples[i - samplesPerPixel];
    }
}

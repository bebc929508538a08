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
    private readonly long[] offsets = tiff.GetField(TiffTag.STRIPOFFSETS)[0].TolongArray();
    private readonly long[] lengths = tiff.GetField(TiffTag.STRIPBYTECOUNTS)[0].TolongArray();
    private readonly Compression compression = (Compression)tiff.GetFieldDefaulted(TiffTag.COMPRESSION)[0].ToInt();

    public int RowBytes { get; } = (int)((((long)width * samplesPerPixel * bits) + 7) / 8);

    /// <summary>The least length of a file that holds all its blocks.</summary>
    public long End => offsets.Zip(lengths, (offset, length) => offset + length).Max();

    /// <summary>False for a block that a sparse file leaves out.</summary>
    /// <exception cref="InvalidDataException">The block is damaged.</exception>
    public bool Read(int block, byte[] buffer, int rows)
    {
        if (lengths[block] == 0)
            return false;
        int size = rows * RowBytes;
        if (compression is not (Compression.DEFLATE or Compression.ADOBE_DEFLATE))
        {
            int read = tiff.IsTiled() ? tiff.ReadEncodedTile(block, buffer, 0, size) : tiff.ReadEncodedStrip(block, buffer, 0, size);
            return read == size ? true : throw new InvalidDataException();
        }

        var packed = new byte[lengths[block]];
        RandomAccess.Read(file.SafeFileHandle, packed, offsets[block]);
        using var inflater = new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress);
        if (inflater.ReadAtLeast(buffer.AsSpan(0, size), size, throwOnEndOfStream: false) < size)
            throw new InvalidDataException();

        // Reading on to the end makes zlib compare its checksum.
        inflater.CopyTo(Stream.Null, 256);
        var predictor = (Predictor)(tiff.GetField(TiffTag.PREDICTOR)?[0].ToInt() ?? 1);
        for (int row = 0; row < rows; row++)
            Restore(buffer.AsSpan(row * RowBytes, RowBytes), predictor);
        return true;
    }

    private void Restore(Span<byte> row, Predictor predictor)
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
        if (tiff.IsByteSwapped())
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

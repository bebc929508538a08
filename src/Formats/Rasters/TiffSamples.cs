using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;

namespace Siting.Formats.Rasters;

/// <summary>Turns one unpacked row of a strip or tile into numbers.</summary>
/// <param name="Step">How many samples each pixel has in the row.</param>
internal sealed record TiffSamples(SampleFormat Format, int Bits, int Step, Predictor Predictor, bool IsBigEndian)
{
    public bool AreReadable =>
        (Format, Bits)
            is
                (SampleFormat.UINT or SampleFormat.INT, (>= 1 and <= 32 and not 24) or 64)
                or
                (SampleFormat.IEEEFP, 16 or 32 or 64)
        && (Predictor, Format, Bits)
            is
                (Predictor.NONE, _, _)
                or
                (Predictor.HORIZONTAL, _, 8 or 16 or 32 or 64)
                or
                (Predictor.FLOATINGPOINT, SampleFormat.IEEEFP, _);

    /// <summary>A nodata value as a cell holds it. Its text may have more digits than that, or fewer.</summary>
    public double AsStored(double value) =>
        (Format, Bits) switch
        {
            (SampleFormat.IEEEFP, 16) => (double)(Half)value,
            (SampleFormat.IEEEFP, 32) => (float)value,

            // A whole number with the other sign has the same bits: a byte holds -1 as 255.
            (SampleFormat.UINT, 8 or 16 or 32) when value < 0 && value >= -Math.Pow(2, Bits - 1) => value + Math.Pow(2, Bits),
            (SampleFormat.INT, 8 or 16 or 32) when value >= Math.Pow(2, Bits - 1) && value < Math.Pow(2, Bits) => value - Math.Pow(2, Bits),
            _ => value,
        };

    /// <param name="row">Is overwritten.</param>
    /// <param name="first">The wanted sample of each pixel.</param>
    public void Read(Span<byte> row, int first, Span<double> values)
    {
        Restore(row);
        switch (Format, Bits)
        {
            case (SampleFormat.IEEEFP, 16):
                Widen<Half>(row, first, values);
                break;
            case (SampleFormat.IEEEFP, 32):
                Widen<float>(row, first, values);
                break;
            case (SampleFormat.IEEEFP, 64):
                Widen<double>(row, first, values);
                break;
            case (SampleFormat.INT, 8):
                Widen<sbyte>(row, first, values);
                break;
            case (SampleFormat.INT, 16):
                Widen<short>(row, first, values);
                break;
            case (SampleFormat.INT, 32):
                Widen<int>(row, first, values);
                break;
            case (SampleFormat.INT, 64):
                Widen<long>(row, first, values);
                break;
            case (_, 8):
                Widen<byte>(row, first, values);
                break;
            case (_, 16):
                Widen<ushort>(row, first, values);
                break;
            case (_, 32):
                Widen<uint>(row, first, values);
                break;
            case (_, 64):
                Widen<ulong>(row, first, values);
                break;
            default:
                ReadBitFields(row, first, values);
                break;
        }
    }

    private void Widen<T>(ReadOnlySpan<byte> row, int first, Span<double> values)
        where T : unmanaged, INumber<T>
    {
        ReadOnlySpan<T> samples = MemoryMarshal.Cast<byte, T>(row);
        for (int i = 0, step = Step; i < values.Length; i++)
            values[i] = double.CreateTruncating(samples[first + (i * step)]);
    }

    // Such fields run from the highest bit down, whatever the file's byte order.
    private void ReadBitFields(ReadOnlySpan<byte> row, int first, Span<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            long value = 0;
            for (long bit = (first + ((long)i * Step)) * Bits, end = bit + Bits; bit < end; bit++)
                value = (value * 2) + ((row[(int)(bit >> 3)] >> (7 - (int)(bit & 7))) & 1);
            values[i] = Format == SampleFormat.INT ? value << (64 - Bits) >> (64 - Bits) : value;
        }
    }

    // Undoes the byte order and the predictor.
    private void Restore(Span<byte> row)
    {
        if (Predictor == Predictor.FLOATINGPOINT)
        {
            // The row holds differences of bytes: first every sample's highest byte, then the next, and so on.
            Accumulate(row);
            byte[] planes = row.ToArray();
            for (int size = Bits / 8, count = row.Length / size, plane = 0; plane < size; plane++)
            {
                for (int i = 0; i < count; i++)
                    row[(i * size) + size - 1 - plane] = planes[(plane * count) + i];
            }

            return;
        }

        Span<ushort> shorts = MemoryMarshal.Cast<byte, ushort>(row);
        Span<uint> ints = MemoryMarshal.Cast<byte, uint>(row);
        Span<ulong> longs = MemoryMarshal.Cast<byte, ulong>(row);
        if (IsBigEndian)
        {
            if (Bits == 16)
                BinaryPrimitives.ReverseEndianness(shorts, shorts);
            else if (Bits == 32)
                BinaryPrimitives.ReverseEndianness(ints, ints);
            else if (Bits == 64)
                BinaryPrimitives.ReverseEndianness(longs, longs);
        }

        if (Predictor != Predictor.HORIZONTAL)
            return;
        if (Bits == 16)
            Accumulate(shorts);
        else if (Bits == 32)
            Accumulate(ints);
        else if (Bits == 64)
            Accumulate(longs);
        else
            Accumulate(row);
    }

    private void Accumulate<T>(Span<T> samples)
        where T : IAdditionOperators<T, T, T>
    {
        for (int step = Step, i = step; i < samples.Length; i++)
            samples[i] += samples[i - step];
    }
}

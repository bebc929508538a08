using System.IO.Compression;

namespace Siting.Studies.Report.Maps;

/// <summary>
/// Many numbers for the page, rounded to a step and packed. Each is a variable-length code: 0 for none, 1 before eight
/// bytes of a number that is too large for steps, or else 2 more than the zigzag of its difference from the one before.
/// </summary>
internal sealed class Column
{
    private const double MostSteps = 1L << 40;

    public Column(double[] values, double step)
    {
        (Count, Step) = (values.Length, step);
        using var codes = new MemoryStream();
        using var writer = new BinaryWriter(codes);
        long last = 0;
        foreach (double value in values)
        {
            double steps = Math.Round(value / step);
            if (Math.Abs(steps) < MostSteps)
            {
                long change = (long)steps - last;
                writer.Write7BitEncodedInt64(2 + ((change << 1) ^ (change >> 63)));
                last += change;
            }
            else
            {
                writer.Write(double.IsFinite(value));
                if (double.IsFinite(value))
                    writer.Write(value);
            }
        }

        Data = Deflate(codes.GetBuffer().AsSpan(0, (int)codes.Length));
    }

    public int Count { get; }

    public double Step { get; }

    public byte[] Data { get; }

    public static Column Of(IEnumerable<int> wholes) => new([.. wholes.Select(whole => (double)whole)], 1);

    /// <summary>Amounts that a reader may compare with a table, and so to a hundredth at least.</summary>
    public static Column Of(IEnumerable<double> amounts)
    {
        double[] all = [.. amounts];
        double largest = all.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        return new(all, Array.TrueForAll(all, double.IsInteger) ? 1 : Math.Min(0.01, RoundStep(largest / 1e4)));
    }

    /// <summary>The largest power of ten up to a limit.</summary>
    public static double RoundStep(double limit) =>
        limit is > 1e-90 and < double.PositiveInfinity ? Math.Pow(10, Math.Floor(Math.Log10(limit))) : 1;

    public static byte[] Deflate(ReadOnlySpan<byte> bytes)
    {
        using var packed = new MemoryStream();
        using (var zipped = new ZLibStream(packed, new ZLibCompressionOptions { CompressionLevel = 2 }))
            zipped.Write(bytes);
        return packed.ToArray();
    }
}

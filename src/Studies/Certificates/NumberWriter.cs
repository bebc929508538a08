using Siting.Checker;

namespace Siting.Studies.Certificates;

/// <summary>Writes what the checker's <see cref="Reader"/> reads. Prices are given in units of the objective.</summary>
internal sealed class NumberWriter(BinaryWriter bytes)
{
    private double perUnit = 1 << Fixed.Bits;

    public static byte[] Bytes(Action<NumberWriter> write) => SearchCore.Engine.Bytes.Write(bytes => write(new NumberWriter(bytes)));

    public void Number(long number) => bytes.Write7BitEncodedInt64((number << 1) ^ (number >> 63));

    public void Numbers(params IEnumerable<long> numbers)
    {
        foreach (long number in numbers)
            Number(number);
    }

    public void Flag(bool flag) => Number(flag ? 1 : 0);

    public void Optional(long? number) => Numbers(number is { } given ? [1, given] : [0]);

    public void List<T>(IReadOnlyCollection<T> items, Action<T> write)
    {
        Number(items.Count);
        foreach (T item in items)
            write(item);
    }

    /// <param name="members">In any order.</param>
    public void Set(IEnumerable<int> members)
    {
        int[] rising = [.. members];
        Array.Sort(rising);
        List<(int First, int End)> runs = [];
        foreach (int member in rising)
        {
            if (runs is [.., var last] && member <= last.End)
                runs[^1] = (last.First, member + 1);
            else
                runs.Add((member, member + 1));
        }

        int next = 0;
        List(runs, run =>
        {
            Number(run.First - next);
            Number((next = run.End) - run.First);
        });
    }

    /// <summary>The prices that follow are rounded to about this much, or as finely as the format allows.</summary>
    public void Exponent(double grain)
    {
        int exponent = grain > 0 ? Math.Clamp(Math.ILogB(Math.Min(grain, 1e30)) + Fixed.Bits, 0, 60) : 0;
        perUnit = Math.ScaleB(1, Fixed.Bits - exponent);
        Number(exponent);
    }

    public void Price(double price) => Number(Whole(Math.Round(price * perUnit)));

    /// <summary>With an exponent of its own, to all its digits.</summary>
    public void ExactPrice(double price)
    {
        Exponent(Math.ScaleB(Math.Abs(price), -56));
        Price(price);
    }

    /// <summary>For a unit of a limited quantity.</summary>
    public void Rate(double rate)
    {
        int exponent = rate > 0 && double.IsFinite(rate) ? Math.Clamp(Math.ILogB(rate) + Fixed.Bits - 52, -120, 60) : 0;
        Numbers(Math.Max(0, Whole(Math.ScaleB(rate, Fixed.Bits - exponent))), exponent);
    }

    private static long Whole(double number) => Math.Clamp(long.CreateSaturating(number), -Reader.MostTerm, Reader.MostTerm);
}

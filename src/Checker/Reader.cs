namespace Siting.Checker;

/// <summary>Reads the whole numbers that statements and proofs are made of. Each is held to its range as it is read.</summary>
internal sealed class Reader(byte[] buffer, Stream? rest = null)
{
    /// <summary>The largest term of a statement. Sums of such terms, also in fixed point, fit in 128 bits.</summary>
    public const long MostTerm = 1L << 61;

    private int at,
        end = rest is null ? buffer.Length : 0;

    public bool IsAtEnd
    {
        get
        {
            if (at == end && rest is not null)
                (at, end) = (0, rest.Read(buffer));
            return at == end;
        }
    }

    /// <summary>Seven bits a byte, the lowest first. Of these the lowest is the sign (LEB128 and zigzag).</summary>
    public long Number(long least = -MostTerm, long most = MostTerm)
    {
        ulong bits = 0;
        for (int shift = 0, next = 128; next >= 128; shift += 7)
        {
            ProofException.Unless(shift < 63 && !IsAtEnd, "a number is too long, or the proof ends too soon");
            next = buffer[at++];
            bits |= (ulong)(next & 127) << shift;
        }

        long number = (long)(bits >> 1) ^ -(long)(bits & 1);
        ProofException.Unless(least <= number && number <= most, "a number is out of its range");
        return number;
    }

    public int Between(int least, int most) => (int)Number(least, most);

    public int Below(int count) => Between(0, count - 1);

    public bool Flag() => Below(2) == 1;

    /// <summary>It grows as it is read, so a false count takes no memory.</summary>
    public static T[] Times<T>(int count, Func<T> read)
    {
        List<T> items = [];
        while (items.Count < count)
            items.Add(read());
        return [.. items];
    }

    public T[] List<T>(int most, Func<T> read) => Times(Between(0, most), read);

    /// <summary>Distinct numbers from 0 to below a limit, rising. They are written as runs, each a gap and a length.</summary>
    public int[] Set(int limit)
    {
        List<int> members = [];
        for (int runs = Between(0, limit), next = 0; runs > 0; runs--)
        {
            next += Below(limit - next);
            for (int length = Between(1, limit - next); length > 0; length--)
                members.Add(next++);
        }

        return [.. members];
    }

    /// <summary>For the prices that follow.</summary>
    public int Exponent() => Between(0, 60);

    /// <summary>In fixed point.</summary>
    public Int128 Price(int exponent, long least = 0) => (Int128)Number(least) << exponent;

    public Rate Rate() => new(Number(0), Between(-120, 60));
}

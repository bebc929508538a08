namespace Siting.SearchCore.Numerics;

/// <summary>Decides which decimal a binary number stands for. Users write decimals, and their files and our arrays hold binary.</summary>
internal static class Decimals
{
    /// <summary>Up to this many units of its last place, each decimal has a double of its own.</summary>
    public const double MostUnits = 1L << 52;

    public const int MostPlaces = 22;

    // A sixteenth digit is believed only in the places that money has. Further right it is more often a program's noise.
    private const int PlacesOfMoney = 6;
    private const double FifteenDigits = 1e15,
        ThirteenDigits = 1e13;

    // Decimals of fifteen digits lie further apart than this, so none is taken for its neighbour.
    private const int NoiseInLastPlace = 3;

    // All exact in binary, so that a division by one gives the double nearest to a decimal.
    private static ReadOnlySpan<double> Powers =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22];

    public static double PowerOfTen(int places) => Powers[places];

    /// <summary>The decimal as whole units of some place, perhaps with trailing zeros. Null if the value is no decimal.</summary>
    public static (double Units, int Places)? Read(double value)
    {
        double size = Math.Abs(value);
        if (!(size <= MostUnits))
            return null;
        if (double.IsInteger(value))
            return (value, 0);
        int places = PlacesWithin(size, FifteenDigits);
        if (places < PlacesOfMoney && size * Powers[places + 1] <= MostUnits)
            places++;
        double units = Scale(value, places);
        if (units / Powers[places] == value)
            return (units, places);

        // Such as 0.30000000000000004, which a program wrote for 0.1 + 0.2.
        places = PlacesWithin(size, ThirteenDigits);
        units = Scale(value, places);
        bool isNoise = Math.Abs((units / Powers[places]) - value) <= NoiseInLastPlace * (Math.BitIncrement(size) - size);
        return isNoise && size < ThirteenDigits ? (units, places) : null;
    }

    /// <summary>The fewest places that write the value. Null if it is no decimal.</summary>
    public static int? PlacesOf(double value)
    {
        if (Read(value) is not var (units, places))
            return null;
        for (long digits = (long)units; places > 0 && digits % 10 == 0; digits /= 10)
            places--;
        return places;
    }

    /// <summary>The value in whole units of a place. Null unless it is a decimal that has so few places and not too many units.</summary>
    public static double? UnitsAt(double value, int places)
    {
        double units = Math.Round(value * Powers[places]);
        if (Math.Abs(units) < FifteenDigits && units / Powers[places] == value)
            return units;
        if (Read(value) is not var (own, ownPlaces))
            return null;
        if (ownPlaces > places && own % Powers[ownPlaces - places] != 0)
            return null;
        units = ownPlaces > places ? own / Powers[ownPlaces - places] : own * Powers[places - ownPlaces];
        return Math.Abs(units) <= MostUnits ? units : null;
    }

    /// <summary>The shortest decimal that names a 32-bit number, which is what its user typed or sees. A whole number stays as it is.</summary>
    public static double OfSingle(float value)
    {
        const double SixDigits = 1e6;
        if (float.IsInteger(value) || !float.IsFinite(value))
            return value;

        // Up to six digits, trailing zeros do no harm. Nine always do.
        for (int places = PlacesWithin(Math.Abs(value), SixDigits); places <= MostPlaces; places++)
        {
            double named = Math.Round(value * Powers[places]) / Powers[places];
            if ((float)named == value)
                return named;
        }

        return value;
    }

    // The most places at which a size has fewer units than a power of ten, and 0 if there are none.
    private static int PlacesWithin(double size, double units)
    {
        const double DigitsOfABit = 0.30103;
        int places = (int)Math.Clamp(((Math.ILogB(units) - Math.ILogB(size)) * DigitsOfABit) + 1, 0, MostPlaces);
        while (places > 0 && size * Powers[places] >= units)
            places--;
        return places;
    }

    // The product is itself rounded, which near the limit can cost a whole unit. The fused remainder gives it back.
    private static double Scale(double value, int places)
    {
        double units = Math.Round(value * Powers[places]);
        return units + Math.Round(Math.FusedMultiplyAdd(value, Powers[places], -units));
    }
}

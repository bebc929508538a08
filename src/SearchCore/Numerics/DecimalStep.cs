namespace Siting.SearchCore.Numerics;

/// <summary>The largest decimal that divides some terms, so that they can be counted in whole numbers, whose sums are exact.</summary>
/// <param name="Divisor">The step in units of its last place.</param>
/// <param name="Below">The least term that cannot be counted. Most often there is none, or it stands for a barrier.</param>
internal sealed record DecimalStep(int Places, double Divisor, double Below)
{
    /// <summary>Counts nothing, and leaves each term as it is.</summary>
    public static DecimalStep None { get; } = new(0, 1, double.NegativeInfinity);

    /// <summary>Every term but the huge ones is counted.</summary>
    public bool CountsAll => Count(Below) >= Decimals.MostUnits / Divisor / 2;

    public Amount Size => Amount.Binary(Divisor) / Amount.Binary(Decimals.PowerOfTen(Places));

    /// <summary>Infinite terms are passed over. The order of the terms does not matter.</summary>
    public static DecimalStep Of(params double[][] lists)
    {
        (int places, double below) = PlacesBelow(lists, double.PositiveInfinity);
        if (double.IsFinite(below))
            places = PlacesBelow(lists, below).Places;

        (long divisor, long surplus, double largest) = (0, 0, 0);
        double limit = Decimals.MostUnits / Decimals.PowerOfTen(places);
        foreach (double[] terms in lists)
        {
            foreach (double term in terms)
            {
                if (term >= below || Math.Abs(term) >= limit)
                {
                    (below, surplus) = (double.MinNative(below, term), double.IsFinite(term) ? surplus - 1 : surplus);
                    continue;
                }

                (largest, surplus) = (double.MaxNative(largest, term), surplus + 1);
                if (divisor != 1)
                    divisor = CommonDivisor(divisor, (long)Math.Abs(Decimals.UnitsAt(term, places)!.Value));
            }
        }

        // A sum with a negative term that is not counted can be of any size. And where most terms are not counted, though
        // they are no barriers, the rest are decimals by chance.
        return below < 0 || (surplus < 0 && below < Barriers.Height * largest) ? None : new(places, Math.Max(divisor, 1), below);
    }

    /// <summary>A term in steps: whole if it is below <see cref="Below"/>, and otherwise as near as a double gets.</summary>
    public double Count(double term) =>
        (term < Below ? Decimals.UnitsAt(term, Places)!.Value : term * Decimals.PowerOfTen(Places)) / Divisor;

    // The places that the terms below a limit need, and the least of them that is no decimal.
    private static (int Places, double Below) PlacesBelow(double[][] lists, double below)
    {
        int places = 0;
        foreach (double[] terms in lists)
        {
            foreach (double term in terms)
            {
                if (term >= below || Decimals.UnitsAt(term, places) is not null)
                    continue;
                if (Decimals.PlacesOf(term) is { } own)
                    places = Math.Max(places, own);
                else
                    below = term;
            }
        }

        return (places, below);
    }

    private static long CommonDivisor(long one, long other)
    {
        while (one != 0)
            (one, other) = (other % one, one);
        return other;
    }
}

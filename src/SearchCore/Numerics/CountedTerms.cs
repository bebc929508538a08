namespace Siting.SearchCore.Numerics;

/// <summary>Terms of which a solution takes some number, counted in steps and less any large constant that they share.</summary>
internal sealed class CountedTerms
{
    private readonly double constant;

    /// <param name="terms">Infinite ones are never taken.</param>
    /// <param name="further">A term, not negative, that a solution may take any number of times besides.</param>
    public CountedTerms(double[] terms, int least, int most, double further = 0)
    {
        Step = DecimalStep.Of(terms, [further]);
        double smallest = double.PositiveInfinity;
        foreach (double term in terms)
            smallest = double.MinNative(smallest, term);
        Smallest = double.IsFinite(smallest) ? Step.Count(smallest) : 0;
        most = Math.Min(most, terms.Length);

        double negative = most * Math.Max(0, -Smallest);
        if (Step != DecimalStep.None && most * Math.Abs(Smallest) > Precision.LargeConstant)
        {
            // The median of the cheapest leaves them smallest in all, and one outlier among them does not move it.
            double[] cheapest = Cheapest(terms, most);
            if (least == most && cheapest[cheapest.Length / 2] is var median && median < Step.Below)
                constant = Step.Count(median);
            negative = cheapest.Sum(term => Math.Max(0, -Count(term)));
            Smallest -= constant;
        }

        Amount offset = Step.Size * Amount.Binary(constant) * Amount.Binary(most);
        double rough = Math.Min(Count(Step.Below), further < Step.Below ? double.PositiveInfinity : Step.Count(further));
        Precision = new Precision(Step.Size, offset, rough, negative, most);
    }

    public DecimalStep Step { get; }

    public Precision Precision { get; }

    /// <summary>The count of the least term, or 0 if there is none.</summary>
    public double Smallest { get; }

    public double Count(double term) => Step.Count(term) - constant;

    /// <summary>Returns the very array if counting changes no term, since a raster can be large.</summary>
    public double[] Count(double[] terms)
    {
        if (Step == DecimalStep.None)
            return terms;
        double[] counts = terms;
        for (int at = 0; at < terms.Length; at++)
        {
            if (Count(terms[at]) is var count && count == terms[at])
                continue;
            if (counts == terms)
                counts = [.. terms];
            counts[at] = count;
        }

        return counts;
    }

    private static double[] Cheapest(double[] terms, int count)
    {
        var dearestFirst = new PriorityQueue<double, double>(count);
        foreach (double term in terms)
        {
            if (dearestFirst.Count < count && double.IsFinite(term))
                dearestFirst.Enqueue(term, -term);
            else if (dearestFirst.Count == count && term < dearestFirst.Peek())
                dearestFirst.DequeueEnqueue(term, -term);
        }

        return [.. dearestFirst.UnorderedItems.Select(item => item.Element).Order()];
    }
}

using System.Globalization;

namespace Siting.SearchCore.Numerics;

/// <summary>
/// A sum or a product of users' numbers, to some 30 digits (double-double arithmetic), with a bound on its own error. Every
/// limit is checked in these, by the search and by the evaluators alike, so the two agree to the last step.
/// </summary>
internal readonly struct Amount
{
    /// <summary>A number that is no decimal was computed, or cut short. It is trusted to this share of its size.</summary>
    public const double RelativeErrorOfARoughTerm = 1e-12;

    private const double ErrorOfAnOperation = 1e-31;

    private readonly double high,
        low;

    private Amount(double high, double low, double doubt, bool isRough)
    {
        double sum = high + low;
        (this.high, this.low, IsRough) = (sum, double.IsFinite(sum) ? low - (sum - high) : 0, isRough);
        ErrorBound = double.IsFinite(sum) ? doubt : 0;
    }

    /// <summary>The true value is within this much.</summary>
    public double ErrorBound { get; }

    /// <summary>One of its terms was no decimal.</summary>
    public bool IsRough { get; }

    /// <summary>The nearest double. Decimals that cancel give 0.</summary>
    public double Value => (IsRough || !(Math.Abs(high) <= ErrorBound) ? high : 0) + 0.0;

    /// <summary>A double that is not above it.</summary>
    public double AtLeast => low >= ErrorBound ? high : Math.BitDecrement(high - ErrorBound);

    public static Amount operator -(Amount amount) => new(-amount.high, -amount.low, amount.ErrorBound, amount.IsRough);

    public static Amount operator -(Amount one, Amount other) => one + -other;

    public static Amount operator +(Amount one, Amount other)
    {
        double sum = one.high + other.high;
        if (!double.IsFinite(sum))
            return Binary(sum);
        double part = sum - one.high,
            lost = (one.high - (sum - part)) + (other.high - part);
        double error = ErrorOfAnOperation * (Math.Abs(one.high) + Math.Abs(other.high));
        return new Amount(sum, lost + (one.low + other.low), one.ErrorBound + other.ErrorBound + error, one.IsRough || other.IsRough);
    }

    public static Amount operator *(Amount one, Amount other)
    {
        double product = one.high * other.high;
        if (!double.IsFinite(product))
            return Binary(product);
        double lost = Math.FusedMultiplyAdd(one.high, other.high, -product) + ((one.high * other.low) + (one.low * other.high));
        double doubt =
            (one.ErrorBound * Math.Abs(other.high)) + (other.ErrorBound * Math.Abs(one.high)) + (ErrorOfAnOperation * Math.Abs(product));
        return new Amount(product, lost, doubt, product != 0 && (one.IsRough || other.IsRough));
    }

    public static Amount operator /(Amount one, Amount other)
    {
        double quotient = one.high / other.high;
        if (!double.IsFinite(quotient))
            return Binary(quotient);
        Amount rest = one - (Binary(quotient) * other);
        return new Amount(quotient, rest.high / other.high, 2 * rest.ErrorBound / Math.Abs(other.high), rest.IsRough);
    }

    /// <summary>A user's number: the decimal that it stands for, if any.</summary>
    public static Amount Of(double value)
    {
        if (Decimals.Read(value) is not var (units, places))
            return new Amount(value, 0, RelativeErrorOfARoughTerm * Math.Abs(value), isRough: true);
        if (places == 0)
            return Binary(units);
        double power = Decimals.PowerOfTen(places),
            nearest = units / power;
        return new Amount(nearest, Math.FusedMultiplyAdd(-nearest, power, units) / power, ErrorOfAnOperation * Math.Abs(nearest), false);
    }

    /// <summary>A number that means just what its bits say, such as a count or a price.</summary>
    public static Amount Binary(double value) => new(value, 0, 0, isRough: false);

    public static Amount Sum(IEnumerable<double> terms)
    {
        Amount sum = default;
        foreach (double term in terms)
            sum += Of(term);
        return sum;
    }

    /// <summary>The sum of some of the values.</summary>
    public static Amount Sum(double[] values, ReadOnlySpan<int> chosen)
    {
        Amount sum = default;
        foreach (int at in chosen)
            sum += Of(values[at]);
        return sum;
    }

    /// <summary>The double nearest to the product of the decimals, so that 3 times 0.1 is 0.3.</summary>
    public static double Product(params ReadOnlySpan<double> factors)
    {
        Amount product = Binary(1);
        foreach (double factor in factors)
            product *= Of(factor);
        return product.Value;
    }

    /// <summary>Whether it breaks a limit: by a step among decimals, and otherwise by more than either is in doubt.</summary>
    public bool Exceeds(Amount limit) => this - limit is var excess && excess.high > excess.ErrorBound;

    /// <summary>The greatest whole number that does not exceed it.</summary>
    public double Floor()
    {
        Amount top = this + Binary(ErrorBound);
        return double.IsInteger(top.high) ? top.high + Math.Floor(top.low) : Math.Floor(top.high);
    }

    public override string ToString() => Value.ToString(CultureInfo.InvariantCulture);
}

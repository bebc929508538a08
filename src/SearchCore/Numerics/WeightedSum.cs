namespace Siting.SearchCore.Numerics;

/// <summary>Multiplies weights into values without the noise of binary arithmetic, which would hide the step that the results share.</summary>
internal sealed class WeightedSum(double[] weights, double[][] factors)
{
    private readonly Amount[] exactWeights = Array.ConvertAll(weights, Amount.Of);
    private readonly bool areWhole = Array.TrueForAll(weights, double.IsInteger);

    /// <summary>The double nearest to the sum at one place, if its terms are decimals.</summary>
    public double At(int place)
    {
        double plain = 0,
            magnitude = 0;
        bool isExact = areWhole;
        for (int factor = 0; factor < weights.Length; factor++)
        {
            double term = weights[factor] * factors[factor][place];
            (plain, magnitude) = (plain + term, magnitude + Math.Abs(term));
            isExact &= weights[factor] == 0 || double.IsInteger(factors[factor][place]);
        }

        if ((isExact && magnitude <= Decimals.MostUnits) || weights is [1 or -1])
            return plain;

        Amount sum = default;
        for (int factor = 0; factor < weights.Length && !sum.IsRough; factor++)
            sum += exactWeights[factor] * Amount.Of(factors[factor][place]);
        return sum.IsRough ? plain : sum.Value;
    }
}

using System.Globalization;
using Siting.SearchCore.Numerics;

namespace Siting.Tests.Unit.Exact;

public class DecimalTests
{
    [Fact]
    public void ADecimalOfUpToFifteenDigits_IsReadBack()
    {
        var random = new Random(1);
        for (int draw = 0; draw < 100_000; draw++)
        {
            (long units, int places) = (
                random.NextInt64((long)Math.Pow(10, random.Next(1, 16))) * Money.Pick(random, 1, -1),
                random.Next(16)
            );
            Assert.Equal(units, Decimals.UnitsAt(double.Parse($"{units}e-{places}", CultureInfo.InvariantCulture), places));
        }
    }

    [Fact]
    public void ASingle_IsItsShortestDecimal_UnlessItIsWhole()
    {
        var random = new Random(2);
        for (int draw = 0; draw < 100_000; draw++)
        {
            float single = (float)((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-6, 10)));
            double named = Decimals.OfSingle(single),
                shortest = float.IsInteger(single)
                    ? single
                    : double.Parse(single.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
            Assert.Equal((single, Decimals.PlacesOf(shortest)), ((float)named, Decimals.PlacesOf(named)));
        }
    }

    [Fact]
    public void SumsOfProducts_AgreeWithDecimalArithmetic()
    {
        var random = new Random(3);
        for (int draw = 0; draw < 20_000; draw++)
        {
            decimal[] weights = [random.Next(-999, 999) / 100m, random.Next(-999, 999) / 1000m],
                values = [random.NextInt64(100_000_000_000) / 100m, random.NextInt64(100_000_000_000) / 100m];
            var sum = new WeightedSum([.. weights.Select(Money.Nearest)], [.. values.Select(value => new[] { Money.Nearest(value) })]);
            Assert.Equal(Money.Nearest((weights[0] * values[0]) + (weights[1] * values[1])), sum.At(0));
        }
    }

    [Theory]
    [InlineData(0.05, new[] { 0.1 + 0.2, 1.25 })]
    [InlineData(0.01, new[] { 1e20, 9_000_000.01, 0.02 })]
    [InlineData(250, new[] { 500, -750, double.PositiveInfinity })]
    public void TheStep_DividesAllButBarriers(double step, double[] terms) => Assert.Equal(step, DecimalStep.Of(terms).Size.Value);
}

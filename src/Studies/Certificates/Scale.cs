using Siting.Checker;
using Siting.SearchCore.Numerics;

namespace Siting.Studies.Certificates;

/// <summary>
/// Turns one kind of term, such as costs, into whole numbers. Decimals are counted in their step. Other terms are rounded down onto a
/// power of two, and huge ones are cut short, so that no sum is overstated and a bound on the whole numbers holds for the true ones.
/// </summary>
internal sealed class Scale
{
    // A usual solution adds up to about so many bits, which leaves room to add in binary without rounding.
    private const int BitsOfASolution = 47,
        Sampled = 1000;

    // Far more than a search's tolerance and noise, and far less than any use to a cheat.
    private const double MostRelativeTolerance = 10 * Precision.RelativeTolerance,
        MostNoise = 1e5;
    private readonly DecimalStep? step;
    private readonly int terms;

    /// <param name="terms">The most that one solution has.</param>
    /// <param name="lists">Infinite terms are passed over.</param>
    public Scale(int terms, params double[][] lists)
    {
        (this.terms, DecimalStep decimals) = (terms, DecimalStep.Of(lists));
        step = decimals.CountsAll ? decimals : null;
        Unit = step?.Size ?? Amount.Binary(FineUnit(lists, Math.Max(1, terms)));
    }

    public static Scale Whole { get; } = new(1, [1]);

    public Amount Unit { get; }

    /// <summary>What a score of 0 stands for.</summary>
    public Amount Offset { get; init; }

    public bool IsExact => step is not null;

    public long Count(double term) => Floor(step?.Count(term) ?? term / Unit.Value);

    /// <summary>No sum that keeps to the limit counts more.</summary>
    public long Limit(Amount limit) =>
        Floor((limit / Unit).Floor() + (IsExact ? 0 : Math.Abs(Units(limit.Value)) * Amount.RelativeErrorOfARoughTerm));

    public double Units(double difference) => (Amount.Of(difference) / Unit).Value;

    /// <summary>In units, how far a value lies above a score.</summary>
    public double UnitsAbove(double value, Int128 score) =>
        (
            ((Amount.Binary(value) - Offset) / Unit) - Amount.Binary((double)score) - Amount.Binary((double)(score - (Int128)(double)score))
        ).Value;

    /// <summary>In units, how far a value can lie from its score: by its own last digits, and by the rounding of its terms.</summary>
    public double RoundingError(double value) =>
        LastDigits(value) + (IsExact ? 0 : terms + (Math.Abs(Units(value)) * Amount.RelativeErrorOfARoughTerm));

    public double LastDigits(double value) => 0.01 + (Math.Abs(Math.BitIncrement(value) - value) / Unit.Value);

    /// <summary>In units, by how much a score could be beaten if a search proved its value to some tolerance.</summary>
    public long Slack(double tolerance) => Floor(IsExact ? 1.01 * Units(tolerance) : Math.Ceiling(1.01 * Units(tolerance)) + terms + 1);

    /// <summary>The tolerance that this slack comes to, in the value's own unit.</summary>
    public double Tolerance(double tolerance) => 1.01 * (Slack(tolerance) + (IsExact ? 0 : terms + 1)) * Unit.Value;

    /// <summary>In units, the most slack that rounding could explain.</summary>
    public double MostSlack(double value) =>
        (MostRelativeTolerance * Math.Abs(Units(value))) + (IsExact ? 0.01 : (3.0 * terms) + MostNoise);

    private static long Floor(double units) => Math.Clamp(long.CreateSaturating(Math.Floor(units)), -Reader.MostTerm, Reader.MostTerm);

    private static double FineUnit(double[][] lists, int terms)
    {
        IEnumerable<double> all = lists.SelectMany(list => list).Where(term => term != 0 && double.IsFinite(term));
        int every = (all.Count() / Sampled) + 1;
        double[] sizes = [.. all.Where((_, at) => at % every == 0).Select(Math.Abs).DefaultIfEmpty(1).Order()];

        // A negative term must not be cut short, which would raise it.
        double usual = Math.ScaleB(sizes[sizes.Length / 2] * terms, -BitsOfASolution);
        return Math.ScaleB(1, Math.ILogB(Math.Max(usual, -4 * all.DefaultIfEmpty().Min() / Reader.MostTerm)));
    }
}

namespace Siting.Checker;

/// <summary>Prices are counted in parts of a unit of the objective, so that all sums are of whole numbers.</summary>
internal static class Fixed
{
    public const int Bits = 20;

    public static Int128 Of(long units) => (Int128)units << Bits;

    public static Int128 Of(Int128 units) => units * (1 << Bits);

    /// <summary>
    /// By how much a true bound on a goal's scores may rise before the goal is closed. It is negative if it is closed already:
    /// scores are whole, so one that is below the claim is at least a unit below.
    /// </summary>
    public static Int128 Room(Int128 claim, Int128 bound) => Of(claim - 1) - bound;
}

/// <summary>
/// The price of a limited quantity, such as money: the mantissa times two to the exponent, for each unit. A solution that keeps to
/// the limit is charged no more than is refunded, since charges are rounded down and the refund up. So pricing never raises its score.
/// </summary>
internal readonly record struct Rate(long Mantissa, int Exponent)
{
    public Int128 Charge(long amount) =>
        Exponent <= 0 ? Math.BigMul(Mantissa, amount) >> -Exponent : Math.BigMul(Mantissa, amount) * (Int128.One << Exponent);

    public Int128 Refund(long limit) => -Charge(-limit);
}

using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Access;

/// <summary>Each point's price, in the unit of the trips.</summary>
internal sealed record MedianWarmStart(double[] Prices) : IPortableWarmStart
{
    /// <summary>Null unless it fits.</summary>
    public static MedianWarmStart? FromHint(byte[]? hint, int points) =>
        hint?.Length == points * sizeof(float)
        && Bytes.As<float>(hint).ToArray() is var prices
        && Array.TrueForAll(prices, price => price >= 0 && float.IsFinite(price))
            ? new(Array.ConvertAll(prices, price => (double)price))
            : null;

    public byte[] ToHint() => Bytes.From<float>(Array.ConvertAll(Prices, price => (float)price));
}

namespace Siting.SearchCore.Linear;

/// <summary>The step rule of Barahona and Anbil's volume method. No proof rests on it.</summary>
/// <param name="growth">Of the pace, after a step that gained and could have gone further.</param>
internal struct VolumeStep(double firstPace, double growth, int missesToSlowDown)
{
    private const double MostBlend = 0.1;
    private int misses;

    public double Pace { get; private set; } = firstPace;

    /// <summary>The share of the latest slope that makes the running mean shortest, within limits.</summary>
    /// <param name="length">The mean's product with itself, as the next two are the slope's with the mean and with itself.</param>
    /// <param name="least">Below this, a product counts as 0.</param>
    public static double Blend(double length, double along, double own, double least) =>
        Math.Clamp((length - along) / Math.Max(least, length - (2 * along) + own), MostBlend / 10, MostBlend);

    public void Gained(double along)
    {
        misses = 0;
        if (along >= 0)
            Pace = Math.Min(2, Pace * growth);
    }

    public void Missed()
    {
        if (++misses < missesToSlowDown)
            return;
        misses = 0;
        Pace *= 0.66;
    }
}

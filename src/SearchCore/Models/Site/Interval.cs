namespace Siting.SearchCore.Models.Site;

/// <summary>Whole numbers from Min to Max, both included.</summary>
internal readonly record struct Interval(int Min, int Max)
{
    public int Slack => Max - Min;

    public bool Contains(int value) => Min <= value && value <= Max;

    public Interval Clip(int min, int max) => new(Math.Max(Min, min), Math.Min(Max, max));

    public Interval Half(bool upper) => upper ? new(Min + (Slack / 2) + 1, Max) : new(Min, Min + (Slack / 2));

    /// <summary>Of positive numbers, at their geometric mean.</summary>
    public Interval HalfByRatio(bool upper) =>
        Math.Clamp((int)Math.Sqrt((double)Min * Max), Min, Max - 1) is var middle && upper ? new(middle + 1, Max) : new(Min, middle);
}

namespace Siting.SearchCore.Cover;

/// <summary>Remembers how far each side of each split raised the bound, for one unit of change in its share.</summary>
internal sealed class SplitHistory
{
    private const double LeastWeightOfNews = 0.3;
    private const double Hope = 1.5;
    private readonly Dictionary<int, (double Yes, double No, int Count)> rises = [];
    private (double Yes, double No, int Count) usual = (1, 1, 0);

    /// <summary>A split is worth the product of its rises, so that both sides must gain.</summary>
    public static double Score(double yes, double no, double gap) => Math.Clamp(yes, 0.01 * gap, gap) * Math.Clamp(no, 0.01 * gap, gap);

    /// <summary>The most promising first. One that was never tried is taken to do somewhat better than is usual.</summary>
    public IEnumerable<Split> Rank(List<Split> splits, CoverMatrix matrix) =>
        splits.OrderByDescending(split =>
            split.Share
            * (1 - split.Share)
            * (
                rises.TryGetValue(split.Name(matrix), out (double Yes, double No, int Count) known)
                    ? known.Yes * known.No
                    : Hope * usual.Yes * usual.No
            )
        );

    public void Learn(Split split, CoverMatrix matrix, double yes, double no, double gap)
    {
        (yes, no) = (
            Math.Clamp(yes, 0.01 * gap, gap) / Math.Max(0.1, 1 - split.Share),
            Math.Clamp(no, 0.01 * gap, gap) / Math.Max(0.1, split.Share)
        );
        (double, double, int) Blend((double Yes, double No, int Count) known, double least)
        {
            double weight = Math.Max(least, 1.0 / (known.Count + 1));
            return (double.Lerp(known.Yes, yes, weight), double.Lerp(known.No, no, weight), known.Count + 1);
        }

        rises[split.Name(matrix)] = Blend(rises.GetValueOrDefault(split.Name(matrix)), LeastWeightOfNews);
        usual = Blend(usual, 0.001);
    }
}

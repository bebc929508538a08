using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Cover;

/// <summary>Pseudocosts: how far each side of each split has raised the bound, for one unit of change in its variable.</summary>
internal sealed class Pseudocosts
{
    private const double LeastWeightOfNews = 0.3;
    private const double Hope = 1.5;
    private const int MostSent = 1000;
    private const int TrialsThatHearsayIsWorth = 10;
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

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray<(int, float, float)>([
            .. rises
                .OrderByDescending(split => split.Value.Yes * split.Value.No)
                .Take(MostSent)
                .Select(split => (split.Key, (float)split.Value.Yes, (float)split.Value.No)),
        ]);
        writer.Write(usual.Yes);
        writer.Write(usual.No);
    }

    /// <summary>Takes in what another thread's pseudocosts wrote. That was learnt nearer to the branch at hand, so it prevails.</summary>
    public void Read(BinaryReader reader)
    {
        foreach ((int name, float yes, float no) in reader.ReadArray<(int, float, float)>())
            rises[name] = (yes, no, Math.Max(1, rises.GetValueOrDefault(name).Count));
        (double Yes, double No) theirs = (reader.ReadDouble(), reader.ReadDouble());
        if (usual.Count == 0)
            usual = (theirs.Yes, theirs.No, TrialsThatHearsayIsWorth);
    }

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

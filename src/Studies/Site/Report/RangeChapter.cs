using Siting.Studies.Report;
using Siting.Studies.Report.Maps;
using Siting.Studies.Results;

namespace Siting.Studies.Site.Report;

/// <summary>How far each weight can move before the answer does, and what then takes over.</summary>
internal sealed class RangeChapter(RangeList list, SiteMaps maps)
{
    private const int MostMaps = 16;

    public Chapter Write() =>
        new(
            "How far the weights can move",
            [
                .. list.Describe(),
                .. list.Rivals.Length > MostMaps
                    ? [$"The first {MostMaps} rivals are mapped; result.json has them all."]
                    : Array.Empty<Line>(),
            ]
        )
        {
            Bars = new(
                "Each range, on a scale from 0 to twice the given weight. The line marks the given weight.",
                [.. list.Ranges.Select(Bar)]
            )
            {
                Scale = 2,
            },
            Figures = [.. list.Rivals.Take(MostMaps).Select(Map)],
        };

    // A weight of 0 has no scale of its own, so its range's end takes the middle.
    private static Bar Bar(NamedRange range)
    {
        double unit =
            range.Given != 0 ? range.Given
            : double.IsFinite(range.High.Weight) && range.High.Weight > 0 ? range.High.Weight
            : 1;
        double Place(double weight) => Math.Min(2, weight / unit);
        (double one, double other) = (Place(range.Low.Weight), Place(range.High.Weight));
        return new Bar(range.Name, Math.Abs(other - one), $"{RangeList.Number(range.Low)} to {RangeList.Number(range.High)}")
        {
            Start = Math.Min(one, other),
            Mark = Place(range.Given),
        };
    }

    private Figure Map(int[] rival)
    {
        IEnumerable<string> when = list.Ranges.SelectMany(range =>
            new[] { (End: range.Low, Side: "below"), (End: range.High, Side: "above") }
                .Where(each => each.End.Rival?.SequenceEqual(rival) == true)
                .Select(each => $"{range.Name} is weighted just {each.Side} {RangeList.Number(each.End)}")
        );
        return maps.RivalMap(Words.Capital(list.NameOf(rival)), rival, $"It takes over when {string.Join(", or when ", when)}.");
    }
}

using System.Text.Json;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site.PostOptimal;
using Siting.Studies.Results;

namespace Siting.Studies.Site;

/// <summary>How far one weight can move, in the user's sign, and the cells that take over at each end.</summary>
internal sealed record NamedRange(string Name, double Given, RangeEnd Low, RangeEnd High);

/// <summary>The weight ranges that are proved so far.</summary>
internal sealed class RangeList(SiteStudy study, Outcome outcome)
{
    public const string Compactness = "compactness";

    public NamedRange[] Ranges { get; } =
    [
        .. study
            .PostOptimalityOf(outcome)
            .Ranges.Select(
                (range, at) =>
                    (Name: at < study.Factors.Length ? study.Factors[at].Name : Compactness, Given: study.Weights(-1)[at])
                        is var (name, given)
                    && given < 0
                        ? new NamedRange(name, given, Mirror(range.High), Mirror(range.Low))
                        : new NamedRange(name, given, range.Low, range.High)
            ),
    ];

    /// <summary>Each once, in the order of their letters.</summary>
    public int[][] Rivals =>
        field ??= [
            .. Ranges
                .SelectMany(range => new[] { range.Low.Rival, range.High.Rival })
                .OfType<int[]>()
                .DistinctBy(cells => string.Join(' ', cells)),
        ];

    public bool IsComplete => Ranges.Length > study.Factors.Length;

    public static string Letter(int rival) => rival < 26 ? $"{(char)('A' + rival)}" : Letter((rival / 26) - 1) + Letter(rival % 26);

    public string NameOf(int[] rival) => $"rival {Letter(Array.FindIndex(Rivals, rival.SequenceEqual))}";

    public void Write(Utf8JsonWriter json, Action<int[]> writeSite)
    {
        json.WriteStartObject("weight_ranges");
        foreach ((string name, _, RangeEnd low, RangeEnd high) in Ranges)
        {
            json.WriteStartObject(name);
            foreach ((string key, RangeEnd end) in new[] { ("low", low), ("high", high) })
            {
                if (double.IsFinite(end.Weight))
                    json.WriteNumber(key, end.Weight);
                else
                    json.WriteNull(key);
            }

            foreach ((string key, RangeEnd end) in new[] { ("below", low), ("above", high) })
            {
                json.WritePropertyName(key);
                if (end.Rival is null)
                    json.WriteNullValue();
                else
                    writeSite(end.Rival);
            }

            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    public IEnumerable<Line> Describe()
    {
        int[] best = study.Sites(outcome)[0].Cells;
        string Beyond(RangeEnd end) =>
            end.Rival is not { } rival ? ""
            : rival.Intersect(best).Count() is > 0 and var shared
                ? $"{NameOf(rival)}, which gives up {(shared == best.Length ? "none" : study.SizeInWords([.. best.Except(rival)]))} of it"
            : $"{NameOf(rival)}, another place";
        if (Ranges.Length > 0)
        {
            yield return $"{(study.Site.Several is null ? "The site stays" : "The sites stay")} best while one weight moves within its range, both ends included, and the others stay as given.";
            if (Rivals is [_, ..] && Array.TrueForAll(Rivals, rival => 2 * rival.Intersect(best).Count() >= best.Length))
                yield return "Just beyond each end only the outline changes, and the place does not: every rival keeps half of the land or more.";
            IEnumerable<string[]> rows = Ranges.Select(
                string[] (range) =>
                    [range.Name, Words.Number(range.Given), Number(range.Low), Number(range.High), Beyond(range.Low), Beyond(range.High)]
            );
            foreach (Line line in Words.Table(["Weight", "Given", "From", "To", "Below that", "Above that"], rows))
                yield return line;
            if (study.Context.HasDefaultShape)
                yield return "The default cap on the perimeter stays too. To try a compactness under it, also write perimeter_slack = \"10%\".";
        }

        if (outcome.Stages[0] is { IsProved: true, Incumbent.Best: null })
            yield return "There are no weight ranges, since no site meets the cutoff at the weights as given.";
        else if (!IsComplete)
            yield return $"{(Ranges is [] ? "The" : "The other")} weight ranges are not known, since they need searches that run to a proof, with no gap.";
    }

    /// <summary>To six digits, since a range can be short.</summary>
    public static string Number(RangeEnd end) =>
        double.IsFinite(end.Weight) ? Words.InFull(double.Parse($"{end.Weight:E5}", null)) : "no end";

    private static RangeEnd Mirror(RangeEnd end) => end with { Weight = 0 - end.Weight };
}

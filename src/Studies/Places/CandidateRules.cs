using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Studies.Results;

namespace Siting.Studies.Places;

/// <summary>The keys that decide single candidates by their ids. One that must open is among the new facilities, and counts and costs as they do.</summary>
internal static class CandidateRules
{
    public const string MustOpen = "must_open",
        Barred = "barred";
    private const int MostNames = 8;

    /// <summary>Rising.</summary>
    public static int[] Read(Section? section, string key, PlaceSet candidates)
    {
        int Find(object item) =>
            (item is double number ? $"{number:0.###############}" : item as string) is not { } id
                ? throw section!.Wrong(key, "a list of ids, such as [\"Oakmere\"]")
            : Array.IndexOf(candidates.Ids, id) is >= 0 and int place ? place
            : throw section!.Error(
                key,
                $"{key} names {TextFile.Quote(id)}, which is not among the candidates.",
                $"Did you mean {TextFile.Quote(Spelling.Nearest(id, candidates.Ids))}?"
            );
        return section?.Raw(key) is { } given ? [.. (given as List<object> ?? [given]).Select(Find).Distinct().Order()] : [];
    }

    /// <param name="existing">The candidates that have such a facility.</param>
    /// <param name="count">Of the new facilities. Null if there is no limit.</param>
    public static int[] Required(Section? section, PlaceSet candidates, int[] barred, int[] existing, int? count)
    {
        int[] required = Read(section, MustOpen, candidates);
        if (required.Intersect(barred).ToArray() is [var both, ..])
            throw section!.Error(MustOpen, $"{TextFile.Quote(candidates.Ids[both])} must open, and is barred.", "Keep one of the two.");
        if (required.Intersect(existing).ToArray() is [var built, ..])
            throw section!.Error(
                MustOpen,
                $"{TextFile.Quote(candidates.Ids[built])} has such a facility already, which stays open.",
                $"Take it out of {MustOpen}."
            );
        return required.Length > count
            ? throw section!.Error(
                "count",
                $"count is {count}, but {Words.Count(required.Length, "candidate")} must open.",
                "Raise it, or leave more to the search."
            )
            : required;
    }

    /// <param name="existing">The candidates that can get no further facility in any case.</param>
    public static void CheckBarred(Section root, PlaceSet candidates, int[] barred, int[] existing)
    {
        if (barred.Intersect(existing).ToArray() is [var built, ..])
            throw root.Error(
                Barred,
                $"{TextFile.Quote(candidates.Ids[built])} exists, and so stays open.",
                "To close it, change its existing column."
            );
    }

    /// <summary>Sentences for the report's question, each after a space.</summary>
    public static string InWords(PlaceSet candidates, int[] required, int[] barred)
    {
        string Names(int[] some) => Words.List(some.Distinct().Select(place => candidates.Ids[place]), MostNames);
        return (required is [] ? "" : $" Given beforehand, and not chosen by the search: {Names(required)}.")
            + (barred is [] ? "" : $" Barred: {Names(barred)}.");
    }

    /// <summary>The rules that a plan's new facilities break.</summary>
    public static IEnumerable<string> Broken(PlaceSet candidates, int[] opened, int[] required, int[] barred) =>
        [
            .. required.Except(opened).Select(place => $"{TextFile.Quote(candidates.Ids[place])} must open."),
            .. opened.Intersect(barred).Select(place => $"{TextFile.Quote(candidates.Ids[place])} is barred."),
        ];
}

namespace Siting.Formats;

internal static class Spelling
{
    /// <summary>The known word that takes the fewest edits to reach.</summary>
    public static string Nearest(string word, IEnumerable<string> known) => known.MinBy(other => Distance(word.ToLowerInvariant(), other))!;

    /// <summary>Whether a word is likely a slip for a known one, or that word cut short or added to. Both are in small letters.</summary>
    public static bool IsClose(string word, string known) =>
        known.Length >= 5
        && (
            word.Contains(known, StringComparison.Ordinal)
            || (word.Length >= 3 && word.AsSpan().CommonPrefixLength(known) >= Math.Min(word.Length, 5))
            || (Math.Abs(word.Length - known.Length) <= 2 && Distance(word, known) <= (known.Length > 5 ? 2 : 1))
        );

    private static int Distance(string word, string other)
    {
        int[] edits = [.. Enumerable.Range(0, other.Length + 1)];
        foreach (char letter in word)
        {
            int diagonal = edits[0]++;
            for (int i = 1; i <= other.Length; i++)
                (diagonal, edits[i]) = (
                    edits[i],
                    Math.Min(Math.Min(edits[i], edits[i - 1]) + 1, diagonal + (letter == other[i - 1] ? 0 : 1))
                );
        }

        return edits[^1];
    }
}

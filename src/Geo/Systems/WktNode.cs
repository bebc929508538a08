using System.Globalization;
using System.Text;

namespace Siting.Geo.Systems;

/// <summary>Well-known text as a tree. ProjNET's own reader rejects many of the spellings that real .prj files have.</summary>
internal sealed class WktNode
{
    private const int DeepestNesting = 16;

    private WktNode(string keyword) => Keyword = keyword.ToUpperInvariant();

    public string Keyword { get; }

    public List<string> Values { get; } = [];

    public List<WktNode> Children { get; } = [];

    /// <summary>As it was written.</summary>
    public string Text { get; private set; } = "";

    public string Name => Values.Count > 0 ? Values[0] : "";

    /// <summary>Such as EPSG:2100. Null if it cites no authority.</summary>
    public string? Code =>
        Child("AUTHORITY", "ID") is { Values: [var authority, var code, ..] } ? $"{authority.ToUpperInvariant()}:{code}" : null;

    /// <summary>The first node of a text. Null if the brackets do not match.</summary>
    public static WktNode? Parse(string text)
    {
        int at = 0;
        string keyword = Word(text, ref at);
        return Read(text, keyword, ref at, 0);
    }

    /// <summary>Names differ in case, spaces and underscores from program to program.</summary>
    public static string Fold(string name)
    {
        var folded = new StringBuilder(name.Length);
        foreach (char letter in name)
        {
            if (char.IsLetterOrDigit(letter))
                folded.Append(char.ToLowerInvariant(letter));
        }

        return folded.ToString();
    }

    public WktNode? Child(params string[] keywords) => Children.Find(child => Array.IndexOf(keywords, child.Keyword) >= 0);

    public double Number(int index) =>
        index < Values.Count && double.TryParse(Values[index], NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? number
            : double.NaN;

    private static WktNode? Read(string text, string keyword, ref int at, int depth)
    {
        int start = at - keyword.Length;
        if (keyword == "" || depth > DeepestNesting || Next(text, ref at) is not ('[' or '('))
            return null;
        var node = new WktNode(keyword);
        for (at++; Next(text, ref at) is not (']' or ')');)
        {
            if (Next(text, ref at) == '"')
            {
                // A quote inside a name is doubled.
                int end = text.IndexOf('"', at + 1);
                while (end >= 0 && text.AsSpan(end).StartsWith("\"\""))
                    end = text.IndexOf('"', end + 2);
                if (end < 0)
                    return null;
                node.Values.Add(text[(at + 1)..end]);
                at = end + 1;
                continue;
            }

            string word = Word(text, ref at);
            int after = at;
            if (word != "" && Next(text, ref after) is not ('[' or '('))
                node.Values.Add(word);
            else if (Read(text, word, ref at, depth + 1) is { } child)
                node.Children.Add(child);
            else
                return null;
        }

        node.Text = text[start..++at];
        return node;
    }

    private static char? Next(string text, ref int at)
    {
        while (at < text.Length && (text[at] == ',' || char.IsWhiteSpace(text[at])))
            at++;
        return at < text.Length ? text[at] : null;
    }

    private static string Word(string text, ref int at)
    {
        Next(text, ref at);
        int start = at;
        while (at < text.Length && !char.IsWhiteSpace(text[at]) && !",[]()\"".Contains(text[at]))
            at++;
        return text[start..at];
    }
}

using System.Globalization;
using System.Text.RegularExpressions;

namespace Siting.Geo.Projections;

/// <summary>Well-known text as a tree. ProjNET's own reader rejects many of the spellings that real .prj files have.</summary>
internal sealed partial record WktNode(string Keyword, List<string> Values, List<WktNode> Children)
{
    private const int DeepestNesting = 16;

    public string Name => Values.FirstOrDefault() ?? "";

    /// <summary>Null if the brackets do not match.</summary>
    public static WktNode? Parse(string text)
    {
        var open = new Stack<WktNode>();
        foreach (Match token in Token().Matches(text))
        {
            if (token.Groups["keyword"].Success)
            {
                var node = new WktNode(token.Groups["keyword"].Value.ToUpperInvariant(), [], []);
                if (open.TryPeek(out WktNode? parent))
                    parent.Children.Add(node);
                open.Push(node);
            }
            else if (open.Count is 0 or > DeepestNesting)
            {
                return null;
            }
            else if (token.Value is not ("]" or ")"))
            {
                open.Peek().Values.Add(token.Value.Trim('"'));
            }
            else if (open.Pop() is var closed && open.Count == 0)
            {
                return closed;
            }
        }

        return null;
    }

    /// <summary>Names differ in case, spaces and underscores from program to program.</summary>
    public static string Fold(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    public WktNode? Child(params string[] keywords) => Children.Find(child => keywords.Contains(child.Keyword));

    /// <summary>As WKT 1, where a node's values come before its children, and only an authority's code is a number in quotes.</summary>
    public override string ToString()
    {
        IEnumerable<string> values = Values.Select(
            (value, at) => at == 0 && Keyword != "TOWGS84" || Keyword == "AUTHORITY" ? $"\"{value}\"" : value
        );
        return $"{Keyword}[{string.Join(',', values.Concat(Children.Select(child => child.ToString())))}]";
    }

    public double Number(int index) =>
        double.TryParse(Values.ElementAtOrDefault(index), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? number
            : double.NaN;

    [GeneratedRegex("""(?<keyword>[A-Za-z_0-9]+)\s*[\[(]|"[^"]*"|[\])]|[^\s,\[\]()"]+""")]
    private static partial Regex Token();
}

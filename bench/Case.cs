using System.IO.Enumeration;
using System.Text.Json.Nodes;

namespace Siting.Bench;

/// <summary>A problem file, with what an expected.json beside it says about it.</summary>
internal sealed record Case(string Path, JsonNode? Reference)
{
    public string Name => System.IO.Path.GetFileNameWithoutExtension(Path);

    public static IEnumerable<Case> Find(string folder, string[] patterns, string? tier)
    {
        string listing = System.IO.Path.Combine(folder, "expected.json");
        IEnumerable<Case> cases = File.Exists(listing)
            ? JsonNode
                .Parse(File.ReadAllText(listing))!
                .AsObject()
                .Select(pair => new Case(System.IO.Path.Combine(folder, pair.Key + ".toml"), pair.Value))
            : Directory.GetFiles(folder, "*.toml").Order().Select(path => new Case(path, null));
        return cases.Where(one =>
            (tier is null || one.Reference?["tier"]?.GetValue<string>() == tier)
            && (patterns.Length == 0 || patterns.Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, one.Name)))
        );
    }

    /// <summary>A case's text with whole paths, so that a changed copy can lie anywhere.</summary>
    public static string Movable(string folder, string name) =>
        File.ReadAllText(System.IO.Path.Combine(folder, $"{name}.toml"))
            .Replace("\"../", $"\"{folder.Replace('\\', '/')}/../", StringComparison.Ordinal);

    /// <summary>The best valid solution known before this run.</summary>
    public double? BestKnown(bool maximises) => Reference?[maximises ? "lower" : "upper"]?.GetValue<double>();
}

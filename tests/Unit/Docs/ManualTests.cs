using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Docs;

/// <summary>Follows the manual as a reader would.</summary>
public sealed partial class ManualTests
{
    [Fact]
    public void TheReference_NamesEveryKey()
    {
        string reference = File.ReadAllText(Manual.At("docs/problem-file.md"));
        IEnumerable<(string Path, JsonNode)> keys = Schemas
            .Node("problem")["definitions"]
            .AsObject()
            .SelectMany(model => Schemas.Keys(model.Value, ""));
        Assert.All(keys, key => Assert.Matches($@"`\[*{key.Path.Split('.')[^1]}\]*`", reference));
    }

    [Fact]
    public void Links_LeadSomewhere()
    {
        foreach (string page in Manual.Pages)
        {
            foreach (Match link in LocalLink().Matches(File.ReadAllText(Manual.At(page))))
            {
                string target =
                    link.Groups[1].Length == 0
                        ? Manual.At(page)
                        : Path.Combine(Path.GetDirectoryName(Manual.At(page)), link.Groups[1].Value);
                static string Anchor(string heading) =>
                    string.Concat(
                        heading
                            .TrimStart('#', ' ')
                            .ToLowerInvariant()
                            .Replace(' ', '-')
                            .Where(letter => letter == '-' || char.IsLetterOrDigit(letter))
                    );
                Assert.True(
                    Path.Exists(target)
                        && (
                            link.Groups[2].Length == 0
                            || File.ReadLines(target).Any(line => line.StartsWith('#') && Anchor(line) == link.Groups[2].Value)
                        ),
                    $"{page}: {link}"
                );
            }
        }
    }

    [GeneratedRegex(@"\]\((?!https?:)([^)#]*)#?([^)]*)\)")]
    private static partial Regex LocalLink();
}

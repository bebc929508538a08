using System.Reflection;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using Siting.Tests.Support;

namespace Siting.Tests.Promises;

public class ArchitectureTests
{
    private static readonly Dictionary<string, string[]> References = new()
    {
        ["Cli"] = ["Seed"],
        ["Library"] = ["Seed"],
        ["Seed"] = ["Formats", "Node"],
        ["Node"] = ["Messages"],
        ["Messages"] = ["SearchCore"],
        ["Formats"] = ["Suitability"],
        ["Suitability"] = ["SearchCore"],
        ["SearchCore"] = [],
    };

    internal static IEnumerable<Assembly> Assemblies =>
        References.Keys.Select(project => Assembly.Load(project == "Cli" ? "siting" : $"Siting.{project}"));

    [Fact]
    public void ProjectReferences_RunOneWay()
    {
        static string[] Referenced(string project) =>
            [
                .. XDocument
                    .Load(project)
                    .Descendants("ProjectReference")
                    .Select(reference => Path.GetFileNameWithoutExtension((string)reference.Attribute("Include")))
                    .Order(),
            ];
        IEnumerable<string> projects = Directory.GetDirectories(Source("")).SelectMany(folder => Directory.GetFiles(folder, "*.csproj"));
        Assert.Equal(References, projects.ToDictionary(Path.GetFileNameWithoutExtension, Referenced));
    }

    [Theory]
    [InlineData("SearchCore", @"\b(File|Directory|Stopwatch|DateTime|Console)\.|\bAkka\b")]
    [InlineData("SearchCore/Engine", @"SearchCore\.(Site|Cover|Undesirable)")]
    [InlineData("Suitability", @"\b(File|Directory)\.")]
    [InlineData("Messages", @"\.(Site|Cover|Undesirable)\b")]
    [InlineData("Node", @"\.(Site|Cover|Undesirable)\b")]
    [InlineData("Seed", @"\.(Site|Cover|Undesirable)\b")]
    public void AProject_KnowsNothingOfWhatItMustNot(string folder, string pattern)
    {
        string[] files =
        [
            .. Directory
                .GetFiles(Source(folder), "*.cs", SearchOption.AllDirectories)
                .Where(file => !file.Split(Path.DirectorySeparatorChar).Contains("obj")),
        ];
        Assert.NotEmpty(files);
        Assert.All(files, file => Assert.DoesNotMatch(pattern, File.ReadAllText(file)));
    }

    [Fact]
    public void TheNotices_NameEveryPackageThatIsShipped()
    {
        string notices = File.ReadAllText(Path.Combine(Tools.Repository, "THIRD-PARTY-NOTICES.txt"));
        JsonObject libraries = JsonNode
            .Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "siting.deps.json")))["libraries"]
            .AsObject();
        string[] packages = [.. libraries.Where(library => (string)library.Value["type"] == "package").Select(library => library.Key)];
        Assert.Contains(packages, package => package.StartsWith("Akka/", StringComparison.Ordinal));
        Assert.All(packages, package => Assert.Contains(package.Split('/')[0].Split(".runtime.")[0], notices));
    }

    private static string Source(string folder) => Path.Combine(Tools.Repository, "src", folder);
}

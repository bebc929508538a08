using System.Reflection;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Promises;

public class ArchitectureTests
{
    private const string AModel = @"\b(SearchCore\.Models|Studies\.(Site|Cover|Undesirable))\b",
        BehindTheLibrary =
            @"Siting\.(Messages|Seed\.(Dispatch|Local|Storage))|\b(ClusterClient|SeedHost|NodeHost|ProblemFile|IStudy|ResultFolder)\b";

    private static readonly Dictionary<string, string[]> References = new()
    {
        ["Cli"] = ["Web"],
        ["Web"] = ["Library"],
        ["Library"] = ["Seed", "Studies"],
        ["Seed"] = ["Node"],
        ["Node"] = ["Transport"],
        ["Transport"] = ["Messages"],
        ["Messages"] = ["SearchCore"],
        ["Studies"] = ["Checker", "Formats", "SearchCore"],
        ["Formats"] = ["Geo"],
        ["Geo"] = [],
        ["Checker"] = [],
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
    [InlineData("SearchCore/Engine", AModel)]
    [InlineData("Geo", @"\b(File|Directory)\.")]
    [InlineData("Messages", AModel)]
    [InlineData("Transport", AModel)]
    [InlineData("Node", AModel)]
    [InlineData("Seed", AModel)]
    [InlineData("Seed", @"\bConsole\.")]
    [InlineData("Seed/Dispatch", @"\b(File|Directory)\.|\.Storage\b")]
    [InlineData("Studies/Results", AModel)]
    [InlineData("Studies/Report", AModel)]
    [InlineData("Web", BehindTheLibrary)]
    [InlineData("Cli", BehindTheLibrary)]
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
    public void OnlyWeb_NeedsAspNet_AndNoProjectNeedsOrTools()
    {
        static string[] Naming(string text) =>
            [.. References.Keys.Where(name => File.ReadAllText(Source($"{name}/{name}.csproj")).Contains(text))];
        Assert.Equal(["Web"], Naming("AspNetCore"));
        Assert.Empty(Naming("OrTools"));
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

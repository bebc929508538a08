using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Siting.Library;
using Siting.Tests.Support;

namespace Siting.Tests.Docs;

/// <summary>Follows the manual as a reader would.</summary>
public sealed partial class ManualTests : IDisposable
{
    private readonly TestLab lab = new();

    public static TheoryData<string> PagesWithCommands =>
        [.. Pages.Where(page => Commands(page).Any(line => line.StartsWith("siting ", StringComparison.Ordinal)))];

    private static IEnumerable<string> Pages =>
        Directory.GetFiles(At("docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}").Concat(["README.md", "CONTRIBUTING.md"]);

    [SkippableTheory]
    [MemberData(nameof(PagesWithCommands))]
    public void Commands_RunInTheOrderOfTheirPage(string page)
    {
        // What the pages take the reader to have.
        Running.Siting("init", "site", lab.Files.Root);
        foreach (string layer in new[] { "mask", "cost", "slope", "soil" })
            lab.Files.Write(layer, "1 1 1\n1 1 1\n1 1 1\n");
        lab.Files.Write("userprovided", "AREAmin 2\nAREAmax 2\n");

        string folder = lab.Files.Root;
        foreach (string written in Commands(page))
        {
            if (written.StartsWith("cd ", StringComparison.Ordinal))
                folder = Path.Combine(folder, written[3..]);
            if (!written.StartsWith("siting ", StringComparison.Ordinal))
                continue;
            string line = AnyJoinString().Replace(written, "@lab/join.txt").Replace("192.168.1.20", "127.0.0.1"),
                command = line.Split(' ')[1];
            Running running = lab.Keep(InShell($"exec {line}{(command == "seed" ? " --port 0" : "")}", folder));
            if (command is "seed" or "node")
                running.WaitFor(
                    command == "node" ? "Joined the seed"
                    : line.Contains("--standby") ? "Standing by"
                    : "is ready"
                );
            else
                Assert.True(running.Wait().ExitCode == 0, $"{written}\n{running.Said}");
        }
    }

    [SkippableTheory]
    [InlineData("python", "python3")]
    [InlineData("r", "Rscript")]
    public async Task Scripts_GetTheOptimum(string language, string interpreter)
    {
        Running.Siting("init", "site", lab.Files["landfill"]);
        lab.Files.Write("script", Blocks("docs/scripting.md", language).Single());
        Finished run = lab.Keep(InShell($"{Tools.Find(interpreter)} script", lab.Files.Root)).Wait();
        Answer expected = await Problem.Load(lab.Files["landfill/problem.toml"]).SolveAsync();
        Assert.True(
            run.Output.StartsWith($"optimal {Math.Floor(expected.Objective.Value)}", StringComparison.Ordinal),
            run.Output + run.Errors
        );
    }

    [Fact]
    public void TheTutorialsText_IsInTheExample_OrCanBeAddedToIt()
    {
        string example = File.ReadAllText(Tools.Example("landfill"));
        foreach (string block in Blocks("docs/tutorial.md", "toml").Where(block => !block.Split('\n').All(example.Contains)))
            Assert.Empty(Problem.Parse($"{example}\n{block}", Tools.Example("landfill", "")).Warnings);
    }

    [Fact]
    public void TheReference_NamesEveryKey()
    {
        string reference = File.ReadAllText(At("docs/problem-file.md"));
        IEnumerable<(string Path, JsonNode)> keys = Schemas
            .Node("problem")["definitions"]
            .AsObject()
            .SelectMany(model => Schemas.Keys(model.Value, ""));
        Assert.All(keys, key => Assert.Matches($@"`\[*{key.Path.Split('.')[^1]}\]*`", reference));
    }

    [Fact]
    public void Links_LeadSomewhere()
    {
        foreach (string page in Pages)
        {
            foreach (Match link in LocalLink().Matches(File.ReadAllText(At(page))))
            {
                string target = link.Groups[1].Length == 0 ? At(page) : Path.Combine(Path.GetDirectoryName(At(page)), link.Groups[1].Value);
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

    public void Dispose() => lab.Dispose();

    private static string At(string page) => Path.Combine(Tools.Repository, page);

    private static IEnumerable<string> Blocks(string page, string language) =>
        File.ReadAllText(At(page)).Split($"```{language}\n").Skip(1).Select(rest => rest.Split("```")[0]);

    private static IEnumerable<string> Commands(string page) =>
        Blocks(page, "sh").SelectMany(block => block.Split('\n')).Select(line => line.Split(" #")[0].Trim());

    private static Running InShell(string line, string folder) =>
        new(Tools.Find("sh"), ["-c", line], folder, ("PATH", $"{AppContext.BaseDirectory}:{Environment.GetEnvironmentVariable("PATH")}"));

    [GeneratedRegex(@"\bJOIN\b|siting://\S+")]
    private static partial Regex AnyJoinString();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]*)#?([^)]*)\)")]
    private static partial Regex LocalLink();
}

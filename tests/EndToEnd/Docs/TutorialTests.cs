using System.Text.RegularExpressions;
using Siting.Tests.EndToEnd.Outputs;
using Siting.Tests.Support;

namespace Siting.Tests.EndToEnd.Docs;

/// <summary>Follows each tutorial: runs its commands, makes its edits, finds what it quotes, and prints its report.</summary>
public sealed partial class TutorialTests : IDisposable
{
    private readonly Scratch files = new();
    private string folder,
        said;

    public TutorialTests() => folder = files.Root;

    private string ProblemFile => Path.Combine(folder, "problem.toml");

    [SkippableTheory]
    [InlineData("landfill", "the objective is 18,110.92")]
    [InlineData("clinics", "69,150 (95.7%)")]
    [InlineData("waste", "the least impact is 136,244")]
    public async Task ATutorial_LeadsToItsPrintedReport(string study, string onTheFirstPage)
    {
        foreach (Match block in Block().Matches(File.ReadAllText(Manual.At($"docs/tutorial-{study}.md"))))
        {
            Action<string[]> follow = block.Groups[1].Value switch
            {
                "sh" => Run,
                "diff" => Edit,
                "toml" => lines => Assert.Contains(string.Join('\n', lines), File.ReadAllText(ProblemFile)),
                _ => lines =>
                    Assert.All(lines.SelectMany(line => line.Split('…')), part => Assert.Contains(OnOneLine(part), OnOneLine(said))),
            };
            follow(block.Groups[2].Value.TrimEnd('\n').Split('\n'));
        }

        Paper printed = await Paper.PrintAsync(Path.Combine(folder, "hearing", "report.html"), "A4", 1280);
        Assert.Contains(onTheFirstPage, OnOneLine(printed.Text));
    }

    public void Dispose() => files.Dispose();

    private static string OnOneLine(string text) => string.Join(' ', text.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries));

    [GeneratedRegex(@"```(\w+)\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();

    private void Run(string[] lines)
    {
        said = "";
        foreach (string line in lines)
        {
            if (line.StartsWith("cd ", StringComparison.Ordinal))
            {
                folder = Path.Combine(folder, line[3..]);
                continue;
            }

            using Running running = Manual.InShell(line, folder);
            Finished run = running.Wait();
            bool isRefuted = Array.Exists(["Proved impossible", "does not hold", "breaks the rules"], run.Output.Contains);
            Assert.Equal((line, isRefuted ? 3 : 0), (line, run.ExitCode));
            Assert.DoesNotContain("warning", run.Errors);
            said += run.Output;
        }
    }

    // Lines that follow none go at the end of the file.
    private void Edit(string[] lines)
    {
        string Without(char sign) => string.Join('\n', lines.Where(line => line[0] != sign).Select(line => line[1..]));
        (string text, string before) = (File.ReadAllText(ProblemFile), Without('+'));
        Assert.True(before == "" || text.Split(before).Length == 2, $"The problem file must have this once: {before}");
        File.WriteAllText(ProblemFile, before == "" ? $"{text}\n{Without('-')}\n" : text.Replace(before, Without('-')));
    }
}

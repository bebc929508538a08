using System.Text.RegularExpressions;
using Siting.Tests.Support;

namespace Siting.Tests.Cluster;

/// <summary>Follows the manual as a reader would.</summary>
public sealed partial class ManualTests : IDisposable
{
    private readonly TestLab lab = new();

    /// <summary>The tutorials have edits between their commands, and a test of their own.</summary>
    public static TheoryData<string> PagesWithCommands =>
        [
            .. Manual.Pages.Where(page =>
                !page.Contains("tutorial") && Commands(page).Any(line => line.StartsWith("siting ", StringComparison.Ordinal))
            ),
        ];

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
            string more = command switch
            {
                "seed" => " --port 0",
                "explore" => " --no-browser",
                _ => "",
            };
            Running running = lab.Keep(Manual.InShell($"exec {line}{more}", folder));
            if (command == "explore")
                running.WaitFor("The workbench is at");
            else if (command is "seed" or "node")
                running.WaitFor(
                    command == "node" ? "Joined the seed"
                    : line.Contains("--standby") ? "Standing by"
                    : "is ready"
                );
            else
                Assert.True(running.Wait().ExitCode == 0, $"{written}\n{running.Said}");
        }
    }

    public void Dispose() => lab.Dispose();

    private static IEnumerable<string> Commands(string page) =>
        Manual.Blocks(page, "sh").SelectMany(block => block.Split('\n')).Select(line => line.Split(" #")[0].Trim());

    [GeneratedRegex(@"\bJOIN\b|siting://\S+")]
    private static partial Regex AnyJoinString();
}

using System.CommandLine;
using Siting.Cli;
using Siting.Cli.Cluster;
using Siting.Cli.Help;
using Siting.Studies.Problems;
using Siting.Tests.Support;

namespace Siting.Tests.Cli;

/// <summary>What the program suggests can be typed as it stands.</summary>
public sealed class HintTests
{
    [Theory]
    [InlineData("slove x", "\"slove\" is no command. Did you mean \"solve\"?")]
    [InlineData("p.toml", "siting solve p.toml")]
    [InlineData("solve --thread 2 p.toml", "\"--thread\" is no flag of solve. The nearest is --threads.")]
    [InlineData("solve p.toml --gap=7", "--gap is \"7\"")]
    public void AWrongWord_IsNamed(string line, string expected) =>
        Assert.Contains(expected, UsageError.Explain(new SitingCommand().Parse(line), line.Split(' ')));

    [Fact]
    public void EveryValueThatIsOffered_IsAccepted()
    {
        foreach (Option option in new SolveCommand().Options.Where(option => option.ValueType != typeof(bool)))
        {
            string line = $"solve p.toml {option.Name} ";
            foreach (
                string offer in new SitingCommand()
                    .Parse(line)
                    .GetCompletions()
                    .Select(item => item.Label)
                    .Where(label => char.IsLetter(label[0]))
            )
                Assert.Empty(new SitingCommand().Parse(line + offer).Errors);
        }
    }

    [Theory]
    [InlineData("@lab/join.txt", null, " --join @lab/join.txt")]
    [InlineData("@my lab/join.txt", null, " --join '@my lab/join.txt'")]
    [InlineData("siting://secret@127.0.0.1:1", null, " --join JOIN")]
    [InlineData(null, "@lab/join.txt", "")]
    [InlineData("@lab/join.txt", "@lab/join.txt", "")]
    [InlineData("@other.txt", "@lab/join.txt", " --join @other.txt")]
    public void AHint_NamesTheClusterAsItWasGiven(string? given, string? usual, string expected) =>
        Assert.Equal(OperatingSystem.IsWindows() ? expected.Replace("'", "") : expected, JoinHint.Of(given, usual).Replace("\"", ""));

    [Theory]
    [InlineData("lab/clinics/problem.toml", "clinics")]
    [InlineData("lab/clinics/north.toml", "north")]
    public void AJob_IsNamedSoThatItCanBeToldApart(string path, string name) => Assert.Equal(name, ProblemPath.Label(path));

    [Fact]
    public void OnACluster_HintsCarryTheJoinFile_AndTheDefaultFolderStays()
    {
        using var lab = new TestLab();
        lab.StartSeed();
        Finished Run(params string[] words)
        {
            using var running = new Running(Running.SitingPath, words, lab.Files.Root);
            return running.Wait();
        }

        lab.Files.Write("clinics/towns.csv", "id,x,y\nA,0,0");
        lab.Files.Write("clinics/problem.toml", "model = 'cover'\ndemand = 'towns.csv'\nlevel1 = { count = 1, radius = 1 }");
        var job = Run("solve", "clinics/problem.toml", "--detach", "--json", "--join", "@seed/join.txt").Json;
        Assert.Equal("clinics", (string)job["name"]);
        Assert.Matches("--wait --join \"?@seed/join.txt", Run("result", (string)job["id"], "--join", "@seed/join.txt").Errors);
        Assert.True(File.Exists(lab.Files["problem-result/result.json"]));
        Assert.Matches("siting status --join \"?@seed/join.txt", Run("cancel", "nosuch", "--join", "@seed/join.txt").Errors);
        Assert.Contains("write @seed/join.txt", Run("status", "--join", "seed/join.txt").Errors);
    }
}

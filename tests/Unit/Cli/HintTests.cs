using System.CommandLine;
using Siting.Cli;
using Siting.Cli.Cluster;
using Siting.Cli.Help;
using Siting.Studies.Problems;

namespace Siting.Tests.Unit.Cli;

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
}

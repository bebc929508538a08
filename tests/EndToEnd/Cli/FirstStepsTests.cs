using System.CommandLine;
using System.CommandLine.Parsing;
using Siting.Cli;
using Siting.Cli.Cluster;
using Siting.Cli.Help;
using Siting.Tests.Support;

namespace Siting.Tests.EndToEnd.Cli;

public sealed class FirstStepsTests : IDisposable
{
    private readonly Scratch files = new();

    [Theory]
    [InlineData("site")]
    [InlineData("cover")]
    [InlineData("access")]
    [InlineData("roads")]
    [InlineData("undesirable")]
    public void Init_WritesAProblemThatSolves_WithPlainTextInAPipe(string model)
    {
        string problem = (string)Running.Siting("init", model, files["my study"], "--json").Json["problem"];
        Assert.Equal(Schemas.Node("problem").ToJsonString(), Running.Siting("schema", "problem").Json.ToJsonString());
        Assert.True(File.Exists(Path.Combine(files["my study"], File.ReadLines(problem).First().Split(' ')[1])));

        Finished run = Running.Siting("solve", problem, "--out", files["out"]);
        Assert.StartsWith("Proved", run.Output);
        Assert.DoesNotContain('\e', run.Output + run.Errors);
        Assert.Equal("", run.Errors);
    }

    [Fact]
    public void Init_OverwritesNothing()
    {
        files.Write("villages.csv", "mine");
        Finished run = Running.Siting("init", "cover", files.Root);
        Assert.Equal((2, "mine"), (run.ExitCode, File.ReadAllText(Assert.Single(Directory.GetFiles(files.Root)))));
        Assert.Contains("villages.csv: this exists already", run.Errors);
    }

    [Fact]
    public void Help_OfEveryCommand_HasExamplesOfItThatParse()
    {
        var root = new SitingCommand();
        foreach (Command command in root.Subcommands)
        {
            Assert.NotEmpty(HelpWithExamples.Examples(command));
            foreach (string example in HelpWithExamples.Examples(command))
            {
                ParseResult parsed = root.Parse(example, new ParserConfiguration { ResponseFileTokenReplacer = null });
                Command first = parsed.RootCommandResult.Children.OfType<CommandResult>().Single().Command;
                Assert.Equal((command, 0), (first, parsed.Errors.Count));
            }
        }

        Assert.Contains("Examples:\n  siting prepare problem.toml", Running.Siting("prepare", "--help").Output);
        Assert.Contains(
            "standby",
            root.Subcommands.OfType<SeedCommand>().Single().Options.Single(flag => flag.Name == "--host").Description
        );
        Assert.StartsWith(typeof(SitingCommand).Assembly.GetName().Version.ToString(3), Running.Siting("--version").Output);
    }

    [SkippableTheory]
    [InlineData("so", "solve")]
    [InlineData("solve p.toml --ti", "--time-limit")]
    [InlineData("solve p.toml --restarts a", "always auto")]
    [InlineData("init u", "undesirable")]
    [InlineData("solve ", "")]
    public void Completion_InBash_OffersWhatFits(string typed, string offered)
    {
        const string Script = """
            source <("$0" completion bash)
            COMP_LINE="$0 $1" COMP_POINT=$((${#0} + 1 + ${#1})) COMP_WORDS=("$0" "${1##* }") COMP_CWORD=1
            _siting
            echo "${COMPREPLY[@]}"
            """;
        Assert.Equal(offered, Tools.Run("bash", "-c", Script, Running.SitingPath, typed).Output.Trim());
    }

    public void Dispose() => files.Dispose();
}

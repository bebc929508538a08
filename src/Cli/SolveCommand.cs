using System.CommandLine;
using Siting.Formats.Problems;

namespace Siting.Cli;

internal sealed class SolveCommand : SolvingCommand
{
    private readonly Argument<string> problem = Flags.Problem();

    public SolveCommand()
        : base("solve", "Solve a problem file, here or with --join on a cluster. Ctrl-C stops the search and writes the best answer.") =>
        Arguments.Add(problem);

    protected override string ProblemName(ParseResult parsed) => Path.GetFileNameWithoutExtension(parsed.GetRequiredValue(problem));

    protected override string JobName(ParseResult parsed) => ProblemPath.Label(parsed.GetRequiredValue(problem));

    protected override IStudy Read(ParseResult parsed) =>
        ProblemFile.Read(parsed.GetRequiredValue(problem), Program.Warn, Console.Error.WriteLine);
}

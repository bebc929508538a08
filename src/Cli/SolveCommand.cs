using System.CommandLine;
using Siting.Library;

namespace Siting.Cli;

internal sealed class SolveCommand : SolvingCommand
{
    private readonly Argument<string> problem = Flags.Problem();
    private readonly Option<bool> certificate = new("--certificate") { Description = "Also write a proof that siting verify checks." };

    public SolveCommand()
        : base("solve", "Solve a problem file, here or with --join on a cluster. Ctrl-C stops the search and writes the best answer.")
    {
        Arguments.Add(problem);
        Options.Add(certificate);
    }

    protected override bool WantsCertificate(ParseResult parsed) => parsed.GetValue(certificate);

    protected override Problem Read(ParseResult parsed, CancellationToken stop) =>
        Problem.Load(parsed.GetRequiredValue(problem), Program.Warn, Console.Error.WriteLine, stop);
}

using System.CommandLine;
using Siting.Library;

namespace Siting.Cli;

internal sealed class SitecompCommand : SolvingCommand
{
    private readonly Argument<string> mask = new("MASK") { Description = "Rows of 0 and 1, with no header." };
    private readonly Argument<string[]> factors = new("FACTOR")
    {
        Description = "Rows of values, with no header.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<string> options = new("--options")
    {
        Description = "The option file.",
        HelpName = "FILE",
        Required = true,
    };
    private readonly Option<bool> toml = new("--toml") { Description = "Print the same problem as a problem file, without solving it." };

    public SitecompCommand()
        : base("sitecomp", "Run the command line and option file of Kao's 1996 program.")
    {
        Arguments.Add(mask);
        Arguments.Add(factors);
        Options.Add(options);
        Options.Add(toml);
    }

    protected override Problem Read(ParseResult parsed, CancellationToken stop) =>
        Problem.Translated("sitecomp", $"{Path.GetFileName(parsed.GetRequiredValue(options))} as --toml", Translate(parsed), Program.Warn);

    protected override Task<ExitCode> Run(ParseResult parsed)
    {
        if (!parsed.GetValue(toml))
            return base.Run(parsed);
        if (WantsJson(parsed))
            JsonOutput.Print(new() { ["toml"] = Translate(parsed) });
        else
            Console.Write(Translate(parsed));
        return Task.FromResult(ExitCode.Answer);
    }

    private string Translate(ParseResult parsed) =>
        DataFiles.SitecompToToml(
            parsed.GetRequiredValue(mask),
            parsed.GetRequiredValue(factors),
            parsed.GetRequiredValue(options),
            Program.Warn
        );
}

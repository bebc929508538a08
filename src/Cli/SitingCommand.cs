using System.CommandLine;
using System.CommandLine.Help;
using Siting.Cli.Cluster;
using Siting.Cli.Help;

namespace Siting.Cli;

/// <summary>The program's commands.</summary>
internal sealed class SitingCommand : RootCommand
{
    public SitingCommand()
        : base("Finds where to put things, with a proof or an honest gap.")
    {
        Command[] commands =
        [
            new InitCommand(),
            new SolveCommand(),
            new ExploreCommand(),
            new PrepareCommand(),
            new EvaluateCommand(),
            new VerifyCommand(),
            new InspectCommand(),
            new SitecompCommand(),
            new SeedCommand(),
            new NodeCommand(),
            new StatusCommand(),
            new ResultCommand(),
            new CancelCommand(),
            new ResumeCommand(),
            new ForgetCommand(),
            new DrainCommand(),
            new ServiceCommand(),
            PrintCommand.Schema(),
            PrintCommand.Completion(),
        ];
        foreach (Command command in commands)
            Subcommands.Add(command);
        HelpOption help = Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);
    }
}

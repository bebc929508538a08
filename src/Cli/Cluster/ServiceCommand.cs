using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.Json.Nodes;
using Siting.Formats;
using Siting.Library.Hosting.Services;

namespace Siting.Cli.Cluster;

internal sealed class ServiceCommand : Command
{
    private static readonly string[] Roles = ["node", "seed"];
    private readonly Option<bool> print = new("--print") { Description = "Only show what it would do." };

    public ServiceCommand()
        : base("service", "Run a node or a seed whenever this PC is on, as a systemd unit or a Windows service.")
    {
        var install = new Command("install", "Install and start it, with the flags given. Run again, it replaces them.");
        foreach (MemberCommand member in new MemberCommand[] { new NodeCommand(), new SeedCommand() })
        {
            member.Options.Add(print);
            member.SetAction(parsed => Install(member, parsed));
            install.Subcommands.Add(member);
        }

        Subcommands.Add(install);
        Subcommands.Add(ForEachRole("remove", "Stop it, and delete its join string. A seed's folder stays.", Remove));
        Subcommands.Add(ForEachRole("status", "Say whether it is installed and running.", Report));
    }

    // Run by "dotnet siting.dll", the process is not the program.
    private static string[] ProgramWords() =>
        Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
            ? [Environment.ProcessPath!, Environment.GetCommandLineArgs()[0]]
            : [Environment.ProcessPath!];

    private static string? FullPath(ParseResult parsed, string flag) =>
        Given(parsed).FirstOrDefault(given => given.Option.Name == flag)?.Tokens[0].Value is { } path
            ? InputException.Reading(flag, () => Path.GetFullPath(path))
            : null;

    private static IEnumerable<OptionResult> Given(ParseResult parsed) =>
        parsed.CommandResult.Children.OfType<OptionResult>().Where(given => !given.Implicit);

    private static IEnumerable<string> Words(OptionResult given, ParseResult parsed) =>
        given.Option.Name switch
        {
            "--print" or "--json" or "--join" or "--as-service" => [],
            "--new-token" or "--new-node-token" => throw new InputException(
                given.Option.Name,
                "a service would void the join string at each start.",
                "Stop the service, run the seed once by hand with this flag, and install it again."
            ),
            "--data" or "--config" => [given.Option.Name, FullPath(parsed, given.Option.Name)!],
            _ => [given.Option.Name, .. given.Tokens.Select(token => token.Value)],
        };

    private Command ForEachRole(string name, string description, Action<ServiceManager, ParseResult> act)
    {
        var verb = new Command(name, description);
        foreach (string role in Roles)
        {
            var command = new Command(role, $"The {role}'s service.") { print, Flags.Json() };
            command.SetAction(parsed => act(ServiceManager.Here(role), parsed));
            verb.Subcommands.Add(command);
        }

        return verb;
    }

    private void Install(MemberCommand member, ParseResult parsed)
    {
        // Mistakes in the settings show now, and not in a log.
        member.Cluster.Setup(parsed, _ => { }).ToInstallation();
        var spec = new ServiceSpec(
            ProgramWords(),
            [.. Given(parsed).SelectMany(given => Words(given, parsed))],
            member.Joins(parsed) ? member.Cluster.Join(parsed) : null,
            FullPath(parsed, "--data"),
            FullPath(parsed, "--config")
        );
        if (member is NodeCommand && spec.Join is { IsForNodes: false })
            Program.Warn("this join string has all rights. A lent PC needs only the one in node-join.txt in the seed's folder.");
        ServiceManager manager = ServiceManager.Here(member.Name);
        Take(manager, manager.Installation(spec), parsed);
    }

    private void Remove(ServiceManager manager, ParseResult parsed) => Take(manager, [.. manager.Removal], parsed);

    private void Report(ServiceManager manager, ParseResult parsed) => Take(manager, parsed.GetValue(print) ? [manager.Query] : [], parsed);

    private void Take(ServiceManager manager, ServiceStep[] steps, ParseResult parsed)
    {
        bool asJson = parsed.GetValue<bool>("--json"),
            onlyShows = parsed.GetValue(print);
        foreach (ServiceStep step in steps)
        {
            if (!onlyShows)
                step.Do();
            else if (!asJson)
                Console.WriteLine(step.Describe());
        }

        string? state = onlyShows ? null : manager.State(manager.Query.Do());
        if (asJson)
            JsonOutput.Print(
                new()
                {
                    ["service"] = manager.Name,
                    ["state"] = state,
                    ["steps"] = new JsonArray([.. steps.Select(step => step.Describe())]),
                }
            );
        else if (state is not null)
            Console.WriteLine(
                $"The service {manager.Name} {(state == "failed" ? "has" : "is")} {state}.{(state == ServiceManager.NotInstalled ? "" : $" Its log is {manager.LogPlace}")}"
            );
    }
}

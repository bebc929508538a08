using System.CommandLine;
using System.Globalization;
using Siting.Formats;
using Siting.Library;
using Siting.Library.Hosting;
using Siting.Transport;

namespace Siting.Cli.Cluster;

/// <summary>The flags of every command that talks to a cluster.</summary>
internal sealed class ClusterFlags
{
    public const string JoinVariable = "SITING_JOIN";

    private readonly Option<string?> join = new("--join")
    {
        Description = $"The join string, or @FILE that holds it. Default: {JoinVariable}.",
        HelpName = "JOIN",
    };
    private readonly Option<string?> config = new("--config")
    {
        Description = "HOCON settings that override the built-in ones.",
        HelpName = "FILE",
    };

    public ClusterFlags(Command command)
    {
        command.Options.Add(join);
        command.Options.Add(config);
    }

    public static Option<string?> Host(string otherwise) =>
        new("--host") { Description = $"This PC's address on the network. Default: {otherwise}.", HelpName = "ADDR" };

    public static Option<int?> Port(string name, string description) =>
        Flags.Parsed<int>(name, "N", description, "a port from 0 to 65535", text =>
            ushort.TryParse(text, CultureInfo.InvariantCulture, out ushort port) ? port : null
        );

    public static void LogWithTime(string line) => Console.Error.WriteLine($"{DateTime.Now:yyyy-MM-dd HH:mm:ss} {line}");

    public bool IsGiven(ParseResult parsed) => parsed.GetValue(join) is not null;

    public bool IsKnown(ParseResult parsed) => IsGiven(parsed) || Environment.GetEnvironmentVariable(JoinVariable) is { Length: > 0 };

    /// <summary>The file that holds the join string, if it is given that way.</summary>
    public string? JoinFile(ParseResult parsed) => Text(parsed) is ['@', .. string path] ? path : null;

    /// <exception cref="InputException">There is none, or it is malformed. The message never repeats a token.</exception>
    public JoinString Join(ParseResult parsed)
    {
        string? file = JoinFile(parsed);
        string text = file is null ? Text(parsed) : InputException.Reading(file, () => File.ReadAllText(file));
        return JoinString.Parse(text)
            ?? throw new InputException(
                file ?? (IsGiven(parsed) ? "--join" : JoinVariable),
                "this is no join string.",
                file is null && File.Exists(text)
                    ? $"To read it from that file, write @{text}"
                    : "It looks like siting://TOKEN@HOST:PORT. "
                        + "Copy the whole line from join.txt in the seed's folder, or name that file as @FILE."
            );
    }

    public ClusterSetup Setup(ParseResult parsed, Action<string> log) => new(log, parsed.GetValue(config));

    public ClusterConnection Connect(ParseResult parsed) => new(Join(parsed), Setup(parsed, Console.Error.WriteLine));

    private string Text(ParseResult parsed) =>
        IsKnown(parsed)
            ? parsed.GetValue(join) ?? Environment.GetEnvironmentVariable(JoinVariable)!
            : throw new InputException(
                "--join",
                "no cluster is named.",
                $"Give the join string that the seed printed, or @FILE, or set {JoinVariable}."
            );
}

using System.CommandLine;
using System.Globalization;
using System.Reflection;
using System.Text;
using Akka.Configuration;
using Siting.Formats;
using Siting.Formats.Problems;
using Siting.Messages;
using Siting.Node.Transport;
using Siting.Seed.Clients;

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

    /// <summary>The release and a hash of its sources.</summary>
    public static string Build
    {
        get
        {
            Assembly program = typeof(ClusterFlags).Assembly;
            string hashes = program.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == "SourceHashes").Value!;
            return $"{program.GetName().Version!.ToString(3)}-{Blob.Of(Encoding.ASCII.GetBytes(string.Concat(hashes.Split(' ').Order(StringComparer.Ordinal)))).Hash[..12]}";
        }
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

    public Installation Installation(ParseResult parsed, Action<string> log)
    {
        var installation = new Installation(Build, [.. ProblemFile.Formats.Select(format => format.Model)], log);
        if (parsed.GetValue(config) is not { } path)
            return installation;
        string text = InputException.Reading(path, () => File.ReadAllText(path));
        try
        {
            installation = installation with { Overrides = ConfigurationFactory.ParseString(text) };
            installation.CheckOverrides();
            return installation;
        }
        catch (Exception error)
        {
            throw new InputException(
                path,
                $"these settings cannot be used ({error.Message.TrimEnd('.')}).",
                "Compare them with the files under hocon/."
            );
        }
    }

    public ClusterClient Client(ParseResult parsed) => new(Join(parsed), Installation(parsed, Console.Error.WriteLine));

    private string Text(ParseResult parsed) =>
        IsKnown(parsed)
            ? parsed.GetValue(join) ?? Environment.GetEnvironmentVariable(JoinVariable)!
            : throw new InputException(
                "--join",
                "no cluster is named.",
                $"Give the join string that the seed printed, or @FILE, or set {JoinVariable}."
            );
}

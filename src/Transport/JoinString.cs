using System.Globalization;
using System.Text.RegularExpressions;

namespace Siting.Transport;

/// <summary>An address exactly as its owner advertises it. Akka compares host names as text.</summary>
internal sealed partial record HostPort(string Host, int Port)
{
    public static HostPort? Parse(string? text) =>
        Pattern().Match(text ?? "") is { Success: true } match
        && int.Parse(match.Groups["port"].Value, CultureInfo.InvariantCulture) is > 0 and < 65536 and int port
            ? new HostPort(match.Groups["host"].Value, port)
            : null;

    public override string ToString() => Host.Contains(':', StringComparison.Ordinal) ? $"[{Host}]:{Port}" : $"{Host}:{Port}";

    [GeneratedRegex(@"^(?:\[(?<host>[0-9a-fA-F:.]+)\]|(?<host>[A-Za-z0-9._-]+)):(?<port>[0-9]{1,5})$")]
    private static partial Regex Pattern();
}

/// <summary>Where a cluster is, and the secret that admits to it. It is no record, so that printing one shows no token.</summary>
/// <param name="seeds">The seed, and then its standby if it has one.</param>
internal sealed partial class JoinString(string token, IReadOnlyList<HostPort> seeds)
{
    public string Token { get; } = token;

    public IReadOnlyList<HostPort> Seeds { get; } = seeds;

    /// <summary>It lets a node search, and nothing else.</summary>
    public bool IsForNodes => Tokens.IsForNodes(Token);

    public static JoinString? Parse(string text)
    {
        Match match = Pattern().Match(text.Trim());
        HostPort?[] seeds = [.. match.Groups["seeds"].Value.Split('+').Select(HostPort.Parse)];
        return match.Success && !seeds.Contains(null) ? new JoinString(match.Groups["token"].Value, [.. seeds.OfType<HostPort>()]) : null;
    }

    public string Reveal() => $"siting://{Token}@{string.Join('+', Seeds)}";

    [GeneratedRegex("^siting://(?<token>[0-9A-Za-z]+)@(?<seeds>.+)$")]
    private static partial Regex Pattern();
}

namespace Siting.Transport;

internal enum TransportTrouble
{
    /// <summary>It may pass, so it is worth waiting.</summary>
    Unreachable,
    Refused,

    /// <summary>The user asked for something that cannot be.</summary>
    Mistake,
}

/// <summary>Something between this process and the seed, told with its cause and its cure.</summary>
internal sealed class TransportException(TransportTrouble trouble, string message, string? command = null) : Exception(message)
{
    public TransportTrouble Trouble { get; } = trouble;

    /// <summary>The seed itself said so, so the connection is sound.</summary>
    public bool WasAnswered { get; init; }

    /// <summary>The command that the message leads up to. Only the client knows how that is to name the cluster.</summary>
    public string? Command { get; } = command;
}

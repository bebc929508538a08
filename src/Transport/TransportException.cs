namespace Siting.Node.Transport;

internal enum ClusterTrouble
{
    /// <summary>It may pass, so it is worth waiting.</summary>
    Unreachable,
    Refused,

    /// <summary>The user asked for something that cannot be.</summary>
    Mistake,
}

/// <summary>Something between this process and the seed, told with its cause and its cure.</summary>
internal sealed class ClusterException(ClusterTrouble trouble, string message) : Exception(message)
{
    public ClusterTrouble Trouble { get; } = trouble;
}

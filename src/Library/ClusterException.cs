using Siting.Transport;

namespace Siting.Library;

/// <summary>Why a cluster did not do as it was asked.</summary>
public enum ClusterTrouble
{
    /// <summary>The seed does not answer. That may pass.</summary>
    Unreachable,

    /// <summary>The seed refuses, as for a wrong token or another build, or the job has failed.</summary>
    Refused,

    /// <summary>What was asked for cannot be, such as a job that does not exist.</summary>
    Mistake,
}

/// <summary>Something between this program and the seed, told with its cause and its cure.</summary>
public sealed class ClusterException : Exception
{
    private readonly TransportException error;

    internal ClusterException(TransportException error) => this.error = error;

    /// <summary>Its kind.</summary>
    public ClusterTrouble Trouble => Enum.Parse<ClusterTrouble>(error.Trouble.ToString());

    /// <inheritdoc/>
    public override string Message => Explain("");

    /// <param name="joinHint">What a suggested command must end in to reach the same cluster.</param>
    internal string Explain(string joinHint) => error.Command is null ? error.Message : $"{error.Message} {error.Command}{joinHint}";
}

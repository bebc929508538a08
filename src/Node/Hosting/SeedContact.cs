using System.Diagnostics;
using Siting.Messages;
using Siting.Transport;

namespace Siting.Node.Hosting;

/// <summary>How one joining of a node stands with the seed. The agent writes it, and any thread may read it.</summary>
/// <param name="OwnHost">This PC's address.</param>
/// <param name="OnAccepted">Told each of the ledger's answers, and the one before it.</param>
internal sealed record SeedContact(HostPort Seed, string OwnHost, Action<OfferAccepted, OfferAccepted?> OnAccepted)
{
    // Joining again costs both sides far more than waiting does, so a seed that is only slow must not cause it.
    private const int PatienceWhileConnected = 6,
        PatienceWhileJoining = 18;
    private long lastHeard = Stopwatch.GetTimestamp();

    /// <summary>Null until it is first offered work.</summary>
    public OfferAccepted? LastAnswer { get; private set; }

    /// <summary>The seed has let it into the cluster, though it may not be up yet.</summary>
    public bool IsMember { get; set; }

    /// <summary>The connection has broken since the last answer.</summary>
    public bool WasCut { get; set; }

    /// <summary>The seed has given this member up.</summary>
    public bool IsDismissed { get; set; }

    public TimeSpan Silence => Stopwatch.GetElapsedTime(Volatile.Read(ref lastHeard));

    public void Hear(OfferAccepted accepted)
    {
        Volatile.Write(ref lastHeard, Stopwatch.GetTimestamp());
        WasCut = false;
        OnAccepted(accepted, LastAnswer);
        LastAnswer = accepted;
    }

    /// <param name="patience">For a seed whose connection has broken.</param>
    public bool IsLost(TimeSpan patience) =>
        IsDismissed
        || Silence
            > patience
                * (
                    WasCut ? (LastAnswer is null ? 2 : 1)
                    : IsMember && LastAnswer is null ? PatienceWhileJoining
                    : PatienceWhileConnected
                );
}

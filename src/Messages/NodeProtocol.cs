namespace Siting.Messages;

/// <summary>Ledger to node, for each offer of threads. A node that hears none for long starts afresh.</summary>
/// <param name="Jobs">Those of which the ledger believes the node to hold work.</param>
/// <param name="Standby">Where to look if the seed is lost.</param>
internal sealed record OfferAccepted(string[] Jobs, string? Standby) : IWireMessage
{
    /// <summary>What the seed calls it, which tells it from others of its name.</summary>
    public string Name { get; init; } = "";

    public bool IsDrained { get; init; }
}

/// <summary>Node to ledger, last of all. If it is lost, the seed notices the silence.</summary>
internal sealed record NodeLeaving(string Node) : IWireMessage;

/// <summary>A part of a message that is too large for a frame. If one is lost, so is that message.</summary>
/// <param name="Message">Drawn at random for each message that is split.</param>
internal sealed record Fragment(long Message, int Index, int Count, byte[] Data) : IWireMessage;

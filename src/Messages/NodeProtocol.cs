namespace Siting.Messages;

/// <summary>Ledger to node, for each offer of threads. A node that hears none for long starts afresh.</summary>
/// <param name="Leases">How much work the ledger believes the node to hold.</param>
/// <param name="Standby">Where to look if the seed is lost.</param>
internal sealed record OfferAccepted(int Leases, string? Standby) : IWireMessage;

/// <summary>Node to ledger, last of all. If it is lost, the seed notices the silence.</summary>
internal sealed record NodeLeaving(string Node) : IWireMessage;

/// <summary>A part of a message that is too large for a frame. If one is lost, so is that message.</summary>
/// <param name="Message">Drawn at random for each message that is split.</param>
internal sealed record Fragment(long Message, int Index, int Count, byte[] Data) : IWireMessage;

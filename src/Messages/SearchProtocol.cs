using Siting.SearchCore.Engine;

namespace Siting.Messages;

/// <summary>Marks what may travel between processes. Any message may be lost, repeated or late without harm to a proof.</summary>
internal interface IWireMessage;

/// <summary>Where a subtree runs.</summary>
/// <param name="Node">One incarnation of a node. A node that rejoins draws a new one.</param>
internal sealed record SubtreeAddress(string Node, LeaseId Lease);

/// <summary>From the ledger to one subtree actor.</summary>
internal interface IToSubtree : IWireMessage
{
    SubtreeAddress To { get; }
}

/// <summary>Why a node offers no thread.</summary>
internal enum Absence
{
    None,
    OutsideHours,
    InUse,
    Drained,
    Leaving,
}

internal static class Absences
{
    public static string? Words(this Absence absence) =>
        absence switch
        {
            Absence.OutsideHours => "outside hours",
            Absence.InUse => "in use",
            Absence.Drained => "drained",
            Absence.Leaving => "leaving",
            _ => null,
        };
}

/// <summary>A job's weight in the sharing of threads. The numbers are stored.</summary>
internal enum JobPriority : byte
{
    Low = 1,
    Normal = 4,
    High = 16,
}

/// <summary>Node to ledger, now and then: this many threads want work. Zero asks for all work to be recalled.</summary>
internal sealed record OfferThreads(string Node, string Name, int Threads) : IWireMessage
{
    public Absence Absence { get; init; }

    /// <summary>Its PC's address.</summary>
    public string Host { get; init; } = "";
}

/// <summary>Ledger to subtree: search this branch. Repeated until the first report arrives.</summary>
/// <param name="Quantum">The effort after which the subtree hands its open branches back.</param>
/// <param name="ReportInterval">How often it reports when it has no news.</param>
internal sealed record GrantWork(
    SubtreeAddress To,
    Branch Root,
    byte[][] Incumbent,
    SearchRules Rules,
    long Quantum,
    TimeSpan ReportInterval
) : IToSubtree
{
    /// <summary>Sets the length of its turns, where it shares a thread with another job.</summary>
    public JobPriority Priority { get; init; } = JobPriority.Normal;

    /// <summary>The node is to let go of all other jobs first, since it has too little memory for several.</summary>
    public bool TakesOneJob { get; init; }

    /// <summary>The job's searches that are running. The node may let go of the others.</summary>
    public int[] OpenStages { get; init; } = [];

    /// <summary>No branch waits, so it is to search around the best solution until it is recalled.</summary>
    public bool IsScout { get; init; }
}

/// <summary>Ledger to subtree, for an idle thread: release your shallowest branch. If it is lost, the ledger asks again.</summary>
internal sealed record ShareWork(SubtreeAddress To) : IToSubtree;

/// <summary>Ledger to subtree: hand everything back. If it is lost, the lease is revoked as last reported.</summary>
internal sealed record RecallWork(SubtreeAddress To) : IToSubtree;

/// <summary>Subtree to ledger. Repeated until answered, and the next is sent only then, so that none is skipped.</summary>
/// <param name="Holder">Drawn at random by the subtree actor.</param>
internal sealed record ReportWork(SubtreeAddress From, long Holder, long Sequence, SubtreeReport Report) : IWireMessage;

/// <summary>Ledger to subtree. If it is lost, the report is repeated and accepted again.</summary>
internal sealed record ReportAccepted(SubtreeAddress To, long Holder, long Sequence) : IToSubtree;

/// <summary>Ledger to subtree: your lease is over, so stop. If it is lost, the next report draws another.</summary>
internal sealed record LeaseEnded(SubtreeAddress To, long Holder) : IToSubtree;

internal enum FailureKind
{
    /// <summary>The search threw. The branch is tried again, a few times.</summary>
    Fault,

    /// <summary>The search contradicted itself, so nothing that it proves can be trusted.</summary>
    BrokenInvariant,
    OutOfMemory,

    /// <summary>The problem could not be fetched.</summary>
    Transfer,
}

/// <summary>Subtree to ledger: the search threw. If it is lost, the lease expires and the branch is tried again.</summary>
/// <param name="Branch">The decisions of the branch at which it did.</param>
internal sealed record WorkFailed(SubtreeAddress From, FailureKind Kind, byte[] Branch, string Error) : IWireMessage
{
    /// <summary>For a lack of memory: other jobs held some of it.</summary>
    public bool SharedMemory { get; init; }

    /// <summary>For a lack of memory: the job needs more bytes than this. Zero if that is unknown.</summary>
    public long NeedsOver { get; init; }
}

/// <summary>Ledger to all nodes, by publication. A loss only delays pruning.</summary>
internal sealed record IncumbentImproved(SearchId Search, byte[] Choices) : IWireMessage;

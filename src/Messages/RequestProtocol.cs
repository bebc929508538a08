using System.Security.Cryptography;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;

namespace Siting.Messages;

/// <summary>From a client, a node or the standby to the seed. Each draws one reply, and may be repeated.</summary>
internal interface IRequest : IWireMessage;

/// <summary>
/// A request or its reply, encrypted with a key that only the full join string gives. Akka does not say on which connection a
/// message came, so this is how the seed tells a client from a node.
/// </summary>
internal sealed record SealedMessage(byte[] Bytes) : IRequest;

/// <summary>Names bytes by their SHA-256 hash. They move in chunks, and the receiver checks the whole.</summary>
internal sealed record Blob(string Hash, int Length)
{
    public const int ChunkBytes = 64 * 1024;

    public int Chunks => Math.Max(1, (Length + ChunkBytes - 1) / ChunkBytes);

    public static Blob Of(byte[] bytes) => new(Convert.ToHexStringLower(SHA256.HashData(bytes)), bytes.Length);

    public Range Chunk(int index) => (index * ChunkBytes)..(int)Math.Min(Length, (index + 1L) * ChunkBytes);
}

/// <summary>Draws <see cref="ChunkFetched"/>.</summary>
internal sealed record FetchChunk(Blob Blob, int Index) : IRequest;

internal sealed record ChunkFetched(byte[] Data) : IWireMessage;

/// <summary>Draws <see cref="RequestDone"/>.</summary>
internal sealed record PutChunk(Blob Blob, int Index, byte[] Data) : IRequest;

/// <summary>Stands in for any reply that is too large for a frame.</summary>
internal sealed record LargeReply(Blob Reply) : IWireMessage;

internal sealed record RequestDone : IWireMessage;

internal enum Refusal
{
    /// <summary>What was asked for has expired or is not ready. Starting over may help.</summary>
    TryAgain,

    /// <summary>The user asked for something that cannot be.</summary>
    Mistake,
    SeedFailed,

    /// <summary>It came from a join string that only lets a node search.</summary>
    NotAllowed,
}

/// <param name="Command">The command that the reason leads up to.</param>
internal sealed record RequestRefused(Refusal Kind, string Reason, string? Command = null) : IWireMessage;

/// <summary>From a node that was granted work. Draws <see cref="SearchFetched"/>.</summary>
internal sealed record FetchSearch(SearchId Search) : IRequest;

/// <param name="EarlierStages">The solutions of each search before this one.</param>
internal sealed record SearchFetched(string Model, Blob Problem, byte[][][] EarlierStages) : IWireMessage;

/// <summary>What never changes about a job.</summary>
/// <param name="Id">Drawn by the client, so that a repeated submission makes one job.</param>
/// <param name="Maximises">The user's objective is the search's, negated.</param>
/// <param name="Context">What the outputs need besides the problem.</param>
internal sealed record JobHeader(string Id, string Name, string Model, bool Maximises, Blob Problem, Blob Context);

/// <summary>Follows the upload of both blobs. Draws <see cref="JobSummary"/> once the job is on disk.</summary>
internal sealed record SubmitJob(JobHeader Job, SearchRules Rules, TimeSpan? TimeLimit, JobPriority Priority = JobPriority.Normal)
    : IRequest;

/// <summary>Draws <see cref="JobSummary"/>.</summary>
internal sealed record DescribeJob(string Id) : IRequest;

/// <summary>Draws <see cref="JobSummary"/>, perhaps before the job has stopped.</summary>
internal sealed record CancelJob(string Id) : IRequest;

/// <summary>Draws <see cref="JobSummary"/>.</summary>
/// <param name="Gap">Null keeps the job's own.</param>
/// <param name="Priority">The same.</param>
internal sealed record ResumeJob(string Id, TimeSpan? TimeLimit, double? Gap, JobPriority? Priority = null) : IRequest;

/// <summary>Draws <see cref="RequestDone"/>.</summary>
/// <param name="IsDrained">False gives it work again.</param>
internal sealed record DrainNode(string Name, bool IsDrained) : IRequest;

/// <summary>From the standby, after the upload: its own copy of a job, to be merged. Draws <see cref="RequestDone"/>.</summary>
/// <param name="HasFiles">The problem and the context were uploaded too.</param>
internal sealed record AdoptJob(Blob Checkpoint, bool HasFiles) : IRequest;

/// <summary>From the standby, after the upload: its own record of the lab. Draws <see cref="RecordMerged"/>.</summary>
internal sealed record MergeRecord(Blob Record) : IRequest;

internal sealed record RecordMerged(byte[] Record) : IWireMessage;

/// <summary>Draws <see cref="RequestDone"/>.</summary>
internal sealed record ForgetJob(string Id) : IRequest;

/// <summary>Draws <see cref="CheckpointFetched"/>.</summary>
internal sealed record FetchCheckpoint(string Id) : IRequest;

/// <param name="Checkpoint">As on the seed's disk.</param>
/// <param name="SeedStart">As in <see cref="ClusterSummary"/>.</param>
internal sealed record CheckpointFetched(byte[] Checkpoint, string SeedStart) : IWireMessage;

/// <summary>Draws <see cref="ClusterSummary"/>.</summary>
/// <param name="Standby">Given by the standby: where it will listen if it takes over.</param>
internal sealed record DescribeCluster(string? Standby = null) : IRequest;

internal enum JobPhase
{
    /// <summary>Other jobs have the threads.</summary>
    Queued,

    /// <summary>No thread is on offer, or it fits on no node.</summary>
    Waiting,
    Running,
    Finished,
    Stopped,
    Failed,
}

/// <summary>A job as it was last saved, in the user's sign.</summary>
/// <param name="Warning">Why it failed, or why it is not being saved.</param>
internal sealed record JobSummary(
    JobHeader Job,
    JobPhase Phase,
    SolveStatus Status,
    double? Objective,
    double? Bound,
    long Branches,
    TimeSpan Searched,
    DateTime SavedAt,
    string? Warning
) : IWireMessage
{
    public double? Gap => Objective is { } objective && Bound is { } bound ? Precision.Gap(objective, bound) : null;

    /// <summary>Null where one solution is asked for.</summary>
    public Entries? Entries { get; init; }

    /// <summary>Changes with its solutions. A front can change while its objective and its number of entries stay.</summary>
    public string? AnswerHash { get; init; }

    /// <summary>Why it went back to its root, if it did and is not yet proved.</summary>
    public string? Note { get; init; }

    public JobPriority Priority { get; init; } = JobPriority.Normal;

    /// <summary>Its part of the threads' time of late.</summary>
    public double Share { get; init; }

    /// <summary>Why it has no thread. It ends the sentence "It is waiting, since".</summary>
    public string? WaitsBecause { get; init; }

    /// <summary>Nothing that was asked for is missing or unproved. The gap speaks of the first solution alone.</summary>
    public bool IsComplete => Status.IsComplete();

    public bool HasEnded => Phase is JobPhase.Finished or JobPhase.Stopped or JobPhase.Failed;
}

/// <param name="Name">Its own, with its host or a number if others have that too.</param>
/// <param name="Busy">How many of its threads hold work.</param>
internal sealed record NodeSummary(string Name, int Threads, int Busy, long Branches, long Steals)
{
    public string GivenName { get; init; } = Name;

    public string Host { get; init; } = "";

    /// <summary>Why it offers no thread, if so.</summary>
    public string? Away { get; init; }

    /// <summary>Among those of one name on one host.</summary>
    public int Number { get; init; }

    /// <summary>By any name that it could be listed under, since that changes as others come and go.</summary>
    public bool IsCalled(string name) =>
        Array.Exists([GivenName, $"{GivenName}@{Host}"], each => name == each || name == $"{each}#{Number}");
}

/// <param name="Jobs">In the order in which they were queued.</param>
/// <param name="Forgotten">The latest jobs that were deleted.</param>
internal sealed record ClusterSummary(NodeSummary[] Nodes, JobSummary[] Jobs, string? Standby, string[] Forgotten) : IWireMessage
{
    public string[] Drained { get; init; } = [];

    /// <summary>Drawn whenever a seed becomes active. After a change, it may have less than the standby has.</summary>
    public string SeedStart { get; init; } = "";

    /// <summary>Tells the standby whether its record of the lab is the same.</summary>
    public string RecordHash { get; init; } = "";
}

using Siting.Messages;
using Siting.SearchCore.Engine;

namespace Siting.Seed.Dispatch;

/// <summary>From the ledger's own process to its owner. None travels, and none is lost.</summary>
internal interface ILedgerRequest;

/// <summary>A request that draws a <see cref="LedgerReply"/> with this kind of value.</summary>
internal interface ILedgerQuery<TAnswer> : ILedgerRequest;

internal sealed record LedgerReply(object? Answer);

/// <summary>Hands a job over. The sender must not touch it again.</summary>
internal sealed record QueueJob(JobRun Run) : ILedgerRequest;

internal sealed record StopJob(string Id, bool IsOutOfMemory = false) : ILedgerRequest;

/// <summary>Takes a job back without ending it, which makes it the sender's. The answer is null if the job has ended.</summary>
internal sealed record WithdrawJob(string Id) : ILedgerQuery<JobRun?>;

/// <summary>The answer is null if the job has ended.</summary>
internal sealed record SnapshotJob(string Id) : ILedgerQuery<RunSnapshot?>;

/// <summary>The answer is null if the search has ended.</summary>
internal sealed record FindSearch(SearchId Id) : ILedgerQuery<FoundSearch?>;

internal sealed record FoundSearch(ISearch Search, Incumbent[] EarlierStages);

/// <summary>Only a cluster's singleton answers this.</summary>
internal sealed record DescribeLedger : ILedgerQuery<LedgerStatus>;

/// <param name="Jobs">Those that have not ended, by id.</param>
internal sealed record LedgerStatus(NodeSummary[] Nodes, IReadOnlyDictionary<string, JobStanding> Jobs, bool IsSearching, LabEvents Events);

using System.Collections.Concurrent;
using Siting.Messages;
using Siting.SearchCore.Engine;
using Siting.Seed.Dispatch;
using Siting.Seed.Jobs;
using Siting.Seed.Storage;
using Siting.Transport;

namespace Siting.Seed.Hosting;

/// <summary>Answers the requests of clients, nodes and the standby, on any thread and many at once.</summary>
/// <param name="standby">Notes a standby's address if one is given, and returns the one that is known.</param>
internal sealed class SeedRequestHandler(
    JobStore store,
    JobQueueing queueing,
    JobMerger merger,
    LedgerClient ledger,
    Func<HostPort?, HostPort?> standby
)
{
    private const int ForgottenShown = 100;
    private static readonly TimeSpan AdoptionWait = TimeSpan.FromSeconds(20);

    // Apart, so that half an upload is never served in place of a job's own problem, nor a client's data to a node.
    private readonly BlobCache outgoing = new(TimeSpan.FromSeconds(12)),
        forNodes = new(TimeSpan.FromSeconds(12)),
        incoming = new(TimeSpan.FromSeconds(60));
    private readonly ConcurrentDictionary<Blob, Lazy<Task>> adoptions = [];
    private readonly string start = Guid.NewGuid().ToString("N");

    public void Sweep()
    {
        outgoing.Sweep();
        forNodes.Sweep();
        incoming.Sweep();
    }

    /// <summary>Holds a large reply for its chunks to be fetched.</summary>
    public Blob Pin(byte[] reply, bool isForNode) => (isForNode ? forNodes : outgoing).Pin(reply);

    /// <summary>All that a node's join string may ask: a running search, and its problem. Null for anything else.</summary>
    public async Task<IWireMessage?> AnswerNodeAsync(IRequest request) =>
        request switch
        {
            FetchSearch fetch => await FetchSearchAsync(fetch.Search),
            FetchChunk fetch when store.LiveJobs.Any(job => job.Header.Problem == fetch.Blob) => await AnswerAsync(fetch),
            FetchChunk fetch => new ChunkFetched(
                (forNodes.Find(fetch.Blob, null) ?? throw Gone("that data"))[fetch.Blob.Chunk(fetch.Index)]
            ),
            _ => null,
        };

    public async Task<(ClusterSummary Cluster, LabEvents Events)> DescribeAsync(HostPort? askingStandby = null)
    {
        string? partner = standby(askingStandby)?.ToString();
        LedgerStatus status = await ledger.AskAsync(new DescribeLedger());
        JobSummary[] jobs = [.. store.Jobs.Select(job => Summary(job, status))];
        var cluster = new ClusterSummary(
            status.Nodes,
            jobs,
            partner,
            [.. store.Record.Forgotten.TakeLast(ForgottenShown).Select(LabRecord.JobOf)]
        )
        {
            Drained = store.Record.Drained,
            SeedStart = start,
            RecordHash = store.RecordHash,
        };
        return (cluster, status.Events);
    }

    /// <summary>For the holders of the full join string.</summary>
    public async Task<IWireMessage> AnswerAsync(IRequest request)
    {
        switch (request)
        {
            case FetchChunk fetch:
                return new ChunkFetched(
                    (outgoing.Find(fetch.Blob, Loader(fetch.Blob)) ?? throw Gone("that data"))[fetch.Blob.Chunk(fetch.Index)]
                );
            case PutChunk put:
                put.Data.CopyTo(incoming.Find(put.Blob, () => new byte[put.Blob.Length]).AsSpan(put.Blob.Chunk(put.Index)));
                return new RequestDone();
            case FetchSearch fetch:
                return await FetchSearchAsync(fetch.Search);
            case SubmitJob submit:
                if (!store.Has(submit.Job.Id))
                    await queueing.SubmitAsync(submit, Uploaded(submit.Job.Problem), Uploaded(submit.Job.Context));
                return await Confirm(submit.Job.Id);
            case CancelJob cancel:
                ledger.Tell(new StopJob(cancel.Id));
                return await Describe(cancel.Id);
            case ResumeJob resume:
                await queueing.ResumeAsync(resume);
                return await Describe(resume.Id);
            case ForgetJob forget:
                await store.ForgetAsync(forget.Id);
                return new RequestDone();
            case FetchCheckpoint fetch:
                return new CheckpointFetched(await store.ReadCheckpointAsync(fetch.Id), start);
            case DrainNode drain:
                await DrainAsync(drain);
                return new RequestDone();
            case AdoptJob adopt:
                await AdoptAsync(adopt);
                return new RequestDone();
            case MergeRecord merge:
                return new RecordMerged((await merger.MergeAsync(LabRecord.Decode(Uploaded(merge.Record)))).Encode());
            case DescribeJob describe:
                return await Describe(describe.Id);
            case DescribeCluster describe:
                return (await DescribeAsync(HostPort.Parse(describe.Standby))).Cluster;
            default:
                throw new NotSupportedException($"The seed does not know {request.GetType().Name}.");
        }
    }

    private static TransportException Gone(string what) =>
        new(TransportTrouble.Unreachable, $"the seed no longer holds {what}. Try again.");

    // A job that is not the singleton's is on its way there, or to its last save.
    private static JobSummary Summary(StoredJob job, LedgerStatus status) =>
        job.Summary is var saved && saved.HasEnded ? saved
        : status.Jobs.TryGetValue(job.Header.Id, out JobStanding? standing)
            ? saved with
            {
                Phase = standing.Phase,
                Share = standing.Share,
                WaitsBecause = standing.WaitsBecause,
            }
        : saved with { Phase = JobPhase.Running };

    // Opening a large job takes longer than a request may, so the standby asks again until the merge is done.
    private async Task AdoptAsync(AdoptJob request)
    {
        Checkpoint theirs = Checkpoint.Decode(Uploaded(request.Checkpoint));
        (byte[], byte[])? files = request.HasFiles ? (Uploaded(theirs.Header.Problem), Uploaded(theirs.Header.Context)) : null;
        Task merging = adoptions.GetOrAdd(request.Checkpoint, new Lazy<Task>(() => Task.Run(() => merger.AdoptAsync(theirs, files)))).Value;
        if (await Task.WhenAny(merging, Task.Delay(AdoptionWait)) != merging)
            throw new TransportException(TransportTrouble.Unreachable, "the seed is still merging it.");
        adoptions.TryRemove(request.Checkpoint, out _);
        await merging;
    }

    private async Task DrainAsync(DrainNode request)
    {
        NodeSummary[] called = [.. (await ledger.AskAsync(new DescribeLedger())).Nodes.Where(node => node.IsCalled(request.Name))];
        if (called.Length == 0 && !store.Record.Drained.Contains(request.Name))
            throw new TransportException(
                TransportTrouble.Mistake,
                $"there is no node \"{LogText.Printable(request.Name)}\". For the list, run:",
                "siting status"
            );

        // A node may have been drained by another of its names.
        await store.ChangeRecordAsync(record =>
            record.WithDrained(
                request.IsDrained
                    ? record.Drained.Union([request.Name])
                    : record.Drained.Where(name => name != request.Name && !called.Any(node => node.IsCalled(name)))
            )
        );
    }

    private byte[] Uploaded(Blob blob) =>
        incoming.Find(blob, null) is { } bytes && Blob.Of(bytes) == blob ? bytes : throw Gone("the upload");

    private async Task<JobSummary> Describe(string id) => Summary(store.Find(id), await ledger.AskAsync(new DescribeLedger()));

    // The job is on disk, so a singleton that is slow to answer must not make the client submit it again.
    private async Task<JobSummary> Confirm(string id)
    {
        try
        {
            return await Describe(id);
        }
        catch (TransportException)
        {
            return store.Find(id).Summary;
        }
    }

    private async Task<SearchFetched> FetchSearchAsync(SearchId wanted)
    {
        FoundSearch found = await ledger.AskAsync(new FindSearch(wanted)) ?? throw Gone("that search");
        JobHeader job = store.Find(wanted.Job).Header;
        return new SearchFetched(job.Model, job.Problem, [.. found.EarlierStages.Select(stage => stage.SharedChoices())]);
    }

    private Func<byte[]>? Loader(Blob blob) =>
        store.Jobs.FirstOrDefault(job => job.Header.Problem == blob || job.Header.Context == blob) is { Header: var header } owner
            ? () => header.Problem == blob ? owner.Folder.ReadProblem(header) : owner.Folder.ReadContext(header)
            : null;
}

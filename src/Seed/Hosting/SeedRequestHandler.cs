using Akka.Actor;
using Siting.Messages;
using Siting.SearchCore.Engine;
using Siting.Seed.Dispatch;
using Siting.Seed.Storage;
using Siting.Transport;

namespace Siting.Seed.Hosting;

/// <summary>Answers the requests of clients, nodes and the standby, on any thread and many at once.</summary>
/// <param name="standby">Notes a standby's address if one is given, and returns the one that is known.</param>
internal sealed class SeedRequestHandler(JobStore store, LedgerClient ledger, Fragments codec, Func<HostPort?, HostPort?> standby)
{
    // Apart, so that half an upload is never served in place of a job's own problem.
    private readonly BlobCache outgoing = new(TimeSpan.FromSeconds(12)),
        incoming = new(TimeSpan.FromSeconds(60));

    public void Sweep()
    {
        outgoing.Sweep();
        incoming.Sweep();
    }

    public async Task<IWireMessage> AnswerAsync(IRequest request)
    {
        try
        {
            IWireMessage reply = await Answer(request);
            return reply is not ChunkFetched && codec.Encode(reply) is { Length: > Blob.ChunkBytes } large
                ? new LargeReply(outgoing.Pin(large))
                : reply;
        }
        catch (TransportException error)
        {
            return new RequestRefused(
                error.Trouble == TransportTrouble.Mistake ? Refusal.Mistake : Refusal.TryAgain,
                error.Message,
                error.Command
            );
        }
        catch (Exception error)
        {
            string reason =
                error is StorageException ? $"on the seed, {error.Message}"
                : DurableFile.IsDiskTrouble(error)
                    ? $"the seed cannot write to its disk ({error.Message.TrimEnd('.')}). Free some space there."
                : $"the seed failed, and it is not your input's fault. Please report this: {error}";
            return new RequestRefused(Refusal.SeedFailed, reason);
        }
    }

    public async Task<(ClusterSummary Cluster, LabEvents Events)> DescribeAsync(HostPort? askingStandby = null)
    {
        string? partner = standby(askingStandby)?.ToString();
        LedgerStatus status = await ledger.AskAsync(new DescribeLedger());
        return (
            new ClusterSummary(status.Nodes, [.. store.Jobs.Select(job => Summary(job, status))], partner, store.Forgotten),
            status.Events
        );
    }

    private static TransportException Gone(string what) =>
        new(TransportTrouble.Unreachable, $"the seed no longer holds {what}. Try again.");

    private static JobSummary Summary(StoredJob job, LedgerStatus status)
    {
        bool isEnding = job.Last is not null;
        JobSummary saved = job.Summary;
        if (saved.HasEnded || (job.Header.Id != status.CurrentJob && !isEnding))
            return saved;
        return saved with { Phase = isEnding || status.HasThreads ? JobPhase.Running : JobPhase.Waiting };
    }

    private async Task<IWireMessage> Answer(IRequest request)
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
                return await Brief(fetch.Search);
            case SubmitJob submit:
                if (!store.Has(submit.Job.Id))
                    await store.SubmitAsync(submit, Uploaded(submit.Job.Problem), Uploaded(submit.Job.Context), ledger);
                return await Confirm(submit.Job.Id);
            case CancelJob cancel:
                ledger.Tell(new StopJob(cancel.Id));
                return await Describe(cancel.Id);
            case ResumeJob resume:
                await store.ResumeAsync(resume, ledger);
                return await Describe(resume.Id);
            case ForgetJob forget:
                await store.ForgetAsync(forget.Id);
                return new RequestDone();
            case FetchCheckpoint fetch:
                return new CheckpointFetched(await store.ReadCheckpointAsync(fetch.Id));
            case DescribeJob describe:
                return await Describe(describe.Id);
            case DescribeCluster describe:
                return (await DescribeAsync(HostPort.Parse(describe.Standby))).Cluster;
            default:
                throw new NotSupportedException($"The seed does not know {request.GetType().Name}.");
        }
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

    private async Task<SearchFetched> Brief(SearchId wanted)
    {
        FoundSearch found = await ledger.AskAsync(new FindSearch(wanted)) ?? throw Gone("that search");
        JobHeader job = store.Find(wanted.Job).Header;
        return new SearchFetched(job.Model, job.Problem, [.. found.EarlierStages.Select(stage => stage.Choices())]);
    }

    private Func<byte[]>? Loader(Blob blob) =>
        store.Jobs.FirstOrDefault(job => job.Header.Problem == blob || job.Header.Context == blob) is { Header: var header } owner
            ? () => header.Problem == blob ? owner.Folder.ReadProblem(header) : owner.Folder.ReadContext(header)
            : null;
}

/// <summary>Answers each request on the thread pool, so that a slow disk holds up no other.</summary>
internal sealed class SeedRequestActor(SeedRequestHandler handler) : UntypedActor
{
    protected override void OnReceive(object message)
    {
        if (message is IRequest request)
            Task.Run(() => handler.AnswerAsync(request)).PipeTo(Sender);
    }
}

using Akka.Actor;
using Siting.Formats;
using Siting.Messages;
using Siting.Node.Transport;
using Siting.SearchCore.Engine;
using Siting.Seed.Dispatch;
using Siting.Seed.Storage;

namespace Siting.Seed.Hosting;

/// <summary>Answers the requests of clients, nodes and the standby.</summary>
/// <param name="standby">Notes a standby's address if one is given, and returns the one that is known.</param>
internal sealed class Desk(JobStore store, IActorRef ledger, Fragments codec, Func<HostPort?, HostPort?> standby)
{
    // Apart, so that half an upload is never served in place of a job's own problem.
    private readonly BlobShelf outgoing = new(TimeSpan.FromSeconds(12)),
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
        catch (ClusterException error)
        {
            return new RequestRefused(error.Trouble == ClusterTrouble.Mistake ? Refusal.Mistake : Refusal.TryAgain, error.Message);
        }
        catch (Exception error)
        {
            string reason =
                error is InputException ? $"on the seed, {error.Message}"
                : DurableFile.IsDiskTrouble(error)
                    ? $"the seed cannot write to its disk ({error.Message.TrimEnd('.')}). Free some space there."
                : $"the seed failed, and it is not your input's fault. Please report this: {error}";
            return new RequestRefused(Refusal.SeedFailed, reason);
        }
    }

    public Task<ClusterSummary> DescribeAsync(HostPort? askingStandby = null)
    {
        string? partner = standby(askingStandby)?.ToString();
        return LedgerActor.Run(ledger, dispatcher => new ClusterSummary(
            [
                .. dispatcher
                    .Workers.Values.Select(worker => new NodeSummary(
                        worker.Name,
                        worker.Threads,
                        Math.Min(worker.Threads, worker.Leases),
                        worker.Done.Branches,
                        worker.Done.Steals
                    ))
                    .OrderBy(node => node.Name, StringComparer.Ordinal),
            ],
            [.. store.Jobs.Select(job => Summary(job, dispatcher))],
            partner,
            store.Forgotten
        ));
    }

    private static ClusterException Gone(string what) => new(ClusterTrouble.Unreachable, $"the seed no longer holds {what}. Try again.");

    private static JobSummary Summary(StoredJob job, Dispatcher dispatcher)
    {
        JobSummary saved = job.Summary;
        if (saved.HasEnded || job.Run is not { } run || (run != dispatcher.Current && !run.HasEnded))
            return saved;
        return saved with { Phase = run.HasEnded || dispatcher.UsableThreads > 0 ? JobPhase.Running : JobPhase.Waiting };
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
                return await LedgerActor.Run(ledger, dispatcher => Brief(dispatcher.Current?.Job, fetch.Search));
            case SubmitJob submit:
                if (!store.Has(submit.Job.Id))
                    await store.SubmitAsync(submit, Uploaded(submit.Job.Problem), Uploaded(submit.Job.Context));
                return await Describe(submit.Job.Id);
            case CancelJob cancel:
                if (store.Find(cancel.Id).Run is { } run)
                    await LedgerActor.Run(ledger, dispatcher => dispatcher.Stop(run));
                return await Describe(cancel.Id);
            case ResumeJob resume:
                await store.ResumeAsync(resume);
                return await Describe(resume.Id);
            case ForgetJob forget:
                await store.ForgetAsync(forget.Id);
                return new RequestDone();
            case FetchCheckpoint fetch:
                return new CheckpointFetched(await store.ReadCheckpointAsync(fetch.Id));
            case DescribeJob describe:
                return await Describe(describe.Id);
            case DescribeCluster describe:
                return await DescribeAsync(HostPort.Parse(describe.Standby));
            default:
                throw new NotSupportedException($"The desk does not know {request.GetType().Name}.");
        }
    }

    private byte[] Uploaded(Blob blob) =>
        incoming.Find(blob, null) is { } bytes && Blob.Of(bytes) == blob ? bytes : throw Gone("the upload");

    private Task<JobSummary> Describe(string id) => LedgerActor.Run(ledger, dispatcher => Summary(store.Find(id), dispatcher));

    private SearchFetched Brief(Job? current, SearchId wanted) =>
        current?.Ledger.Id == wanted
            ? new SearchFetched(
                current.Problem.Model.Name,
                store.Find(current.Id).Header.Problem,
                [.. current.EarlierStages.Select(stage => stage.Choices())]
            )
            : throw Gone("that search");

    private Func<byte[]>? Loader(Blob blob) =>
        store.Jobs.FirstOrDefault(job => job.Header.Problem == blob || job.Header.Context == blob) is { Header: var header } owner
            ? () => header.Problem == blob ? owner.Folder.ReadProblem(header) : owner.Folder.ReadContext(header)
            : null;
}

/// <summary>Answers each request on the thread pool, so that a slow disk holds up no other.</summary>
internal sealed class DeskActor(Desk desk) : UntypedActor
{
    protected override void OnReceive(object message)
    {
        if (message is IRequest request)
            Task.Run(() => desk.AnswerAsync(request)).PipeTo(Sender);
    }
}

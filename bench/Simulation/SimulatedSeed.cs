using Siting.Messages;
using Siting.SearchCore.Engine;
using Siting.Seed.Dispatch;
using Siting.Seed.Storage;

namespace Siting.Bench.Simulation;

/// <summary>The real dispatcher, checkpoint codec and merge of one seed.</summary>
internal sealed class SimulatedSeed
{
    private static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(100),
        Silence = TimeSpan.FromSeconds(10);
    private readonly SimulatedCluster cluster;
    private Dispatcher? dispatcher;
    private TimeSpan busyUntil;

    public SimulatedSeed(SimulatedCluster cluster)
    {
        this.cluster = cluster;
        Start([]);
        cluster.Time.Every(TickInterval, () =>
        {
            Call(live => live.Tick(TickInterval));
            return true;
        });
    }

    /// <summary>Ended ones too.</summary>
    public OrderedDictionary<string, JobRun> Runs { get; } = [];

    public bool IsUp => dispatcher is not null;

    public long Messages { get; private set; }

    public Dictionary<string, JobStanding> Standings() => dispatcher!.Standings();

    public byte[][] Save() => [.. Runs.Values.Select(run => Checkpoint.Of(HeaderOf(run.Job), default, run.Snapshot()).Encode())];

    public void Kill() => dispatcher = null;

    public void Start(IEnumerable<byte[]> checkpoints)
    {
        dispatcher = new Dispatcher(DispatchPolicy.Cluster(Silence), Send);
        Runs.Clear();
        foreach (byte[] checkpoint in checkpoints)
            Adopt(checkpoint);
    }

    /// <summary>Takes a job from another seed's folder, as the real seed does.</summary>
    public void Adopt(byte[] checkpoint)
    {
        Checkpoint theirs = Checkpoint.Decode(checkpoint);
        string id = theirs.Header.Id;
        Job Restore(Checkpoint saved, SearchRules rules) => new(id, cluster.DrawStart(), cluster.Problems[id], rules, saved.State);
        if (!Runs.TryGetValue(id, out JobRun? own))
        {
            Queue(new JobRun(Restore(theirs, theirs.Rules), theirs.StopAt, theirs.History) { Priority = theirs.Priority });
            return;
        }

        Call(live => live.Withdraw(id));
        Queue(cluster.Merge(Checkpoint.Of(theirs.Header, default, own.Snapshot()), theirs, Restore).Run);
    }

    /// <summary>Returns its first checkpoint.</summary>
    public byte[] Submit(JobRun run)
    {
        byte[] first = Checkpoint.Of(HeaderOf(run.Job), default, run.Snapshot()).Encode();
        Queue(run);
        return first;
    }

    /// <summary>As when the failure detector speaks, rightly or not.</summary>
    public void Suspect(SimulatedNode node) => Call(live => live.Lose(node.Id));

    public void Receive(IWireMessage message) =>
        Handle(() =>
        {
            Call(live => live.Receive(message));

            // The gateway answers each offer.
            if (message is OfferThreads)
                Handle(() => { });
        });

    private static JobHeader HeaderOf(Job job) => new(job.Id, job.Id, job.Problem.Model.Name, false, Blob.Of([]), Blob.Of([]));

    private void Queue(JobRun run)
    {
        Runs[run.Job.Id] = run;
        Call(live => live.Submit(run));
    }

    // Chores take their time, so that messages and restarts come between a chore and its result.
    private void Call(Action<Dispatcher> call)
    {
        if (dispatcher is not { } called)
            return;
        call(called);
        while (called.NextChore() is { } chore)
            cluster.Time.After(cluster.LongestChore * cluster.Random.NextDouble(), () => Call(live => live.Finish(chore.Do())));
    }

    private void Send(IWireMessage message)
    {
        if (message is GrantWork { To.Lease.Search: var search })
            cluster.Searches[search] = Runs[search.Job].Job.LedgerOf(search.Stage)!.Search;
        foreach (
            SimulatedNode node in message is IToSubtree { To.Node: var id }
                ? [cluster.Node(id)]
                : cluster.Nodes.Where(node => node.Seed == this)
        )
            Handle(() => cluster.Network.Carry(message, node.Receive));
    }

    private void Handle(Action handle)
    {
        Messages++;
        busyUntil = (busyUntil > cluster.Time.Now ? busyUntil : cluster.Time.Now) + cluster.MessageCost;
        if (cluster.MessageCost == TimeSpan.Zero)
            handle();
        else
            cluster.Time.After(busyUntil - cluster.Time.Now, handle);
    }
}

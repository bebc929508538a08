using Siting.Messages;
using Siting.SearchCore.Engine;
using Siting.Seed.Dispatch;
using Siting.Seed.Storage;

namespace Siting.Bench.Simulation;

/// <summary>The real dispatcher, ledger and checkpoint code with one job, on a simulated clock and network.</summary>
internal sealed class SimulatedCluster
{
    private static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(250),
        Silence = TimeSpan.FromSeconds(10);
    private readonly IProblem problem;
    private readonly JobHeader header;
    private readonly Dictionary<string, SimulatedNode> nodes = [];
    private Dispatcher? dispatcher;
    private TimeSpan seedBusyUntil;

    public SimulatedCluster(IProblem problem, SearchRules rules, int seed)
    {
        (this.problem, Random) = (problem, new Random(seed));
        Network = new Network(Time, Random);
        header = new JobHeader("job", "job", problem.Model.Name, false, Blob.Of([]), Blob.Of([]));
        DrawStart = Random.NextInt64;
        Run = new JobRun(new Job(header.Id, 0, problem, rules));
        Time.Every(TickInterval, () =>
        {
            Call(live => live.Tick(TickInterval));
            return true;
        });
    }

    public Timeline Time { get; } = new();

    public Random Random { get; }

    public Network Network { get; }

    public JobRun Run { get; private set; }

    public IEnumerable<SimulatedNode> Nodes => nodes.Values.Where(node => !node.IsDead);

    /// <summary>What a node would fetch from the seed.</summary>
    public Dictionary<SearchId, ISearch> Searches { get; } = [];

    public Func<long> DrawStart { get; set; }

    /// <summary>What each message in or out costs the seed, which handles one at a time.</summary>
    public TimeSpan MessageCost { get; init; }

    /// <summary>Stretches a real model's small search over the length of a storm.</summary>
    public int Slowdown { get; set; } = 1;

    public TimeSpan LongestChore { get; set; } = TimeSpan.FromMilliseconds(1);

    public long SeedMessages { get; private set; }

    public bool IsSeedUp => dispatcher is not null;

    public SimulatedNode AddNode(int threads) => nodes[$"n{nodes.Count}"] = new SimulatedNode(this, $"n{nodes.Count}", threads);

    public byte[] Save() => Checkpoint.Of(header, default, Run.Snapshot()).Encode();

    public void KillSeed() => dispatcher = null;

    public void StartSeed(byte[] checkpoint)
    {
        Checkpoint saved = Checkpoint.Decode(checkpoint);
        Run = new JobRun(saved.Restore(problem, DrawStart()), null, saved.History);
        dispatcher = new Dispatcher(DispatchPolicy.Cluster(Silence), FromSeed);
        Call(live => live.Submit(Run));
    }

    /// <summary>As when the failure detector speaks, rightly or not.</summary>
    public void Suspect(SimulatedNode node) => Call(live => live.Lose(node.Id));

    public void ToSeed(IWireMessage message) => Network.Carry(message, arrived => OnSeed(() =>
            {
                Call(live => live.Receive(arrived));

                // The gateway answers each offer.
                if (arrived is OfferThreads)
                    OnSeed(() => { });
            }));

    // Chores take their time, so that messages and restarts come between a chore and its result.
    private void Call(Action<Dispatcher> call)
    {
        if (dispatcher is not { } called)
            return;
        call(called);
        while (called.NextChore() is { } chore)
            Time.After(LongestChore * Random.NextDouble(), () => Call(live => live.Finish(chore.Do())));
    }

    private void FromSeed(IWireMessage message)
    {
        Searches[Run.Job.Ledger.Id] = Run.Job.Ledger.Search;
        foreach (SimulatedNode node in message is IToSubtree { To.Node: var id } ? [nodes[id]] : Nodes)
            OnSeed(() => Network.Carry(message, node.Receive));
    }

    private void OnSeed(Action handle)
    {
        SeedMessages++;
        seedBusyUntil = (seedBusyUntil > Time.Now ? seedBusyUntil : Time.Now) + MessageCost;
        if (MessageCost == TimeSpan.Zero)
            handle();
        else
            Time.After(seedBusyUntil - Time.Now, handle);
    }
}

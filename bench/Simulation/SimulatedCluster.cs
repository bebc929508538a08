using Siting.Messages;
using Siting.SearchCore.Engine;
using Siting.Seed.Dispatch;
using Siting.Seed.Storage;

namespace Siting.Bench.Simulation;

internal delegate (Checkpoint Saved, JobRun Run) Merging(Checkpoint own, Checkpoint theirs, Func<Checkpoint, SearchRules, Job> restore);

/// <summary>Seeds and nodes on a simulated clock and network.</summary>
internal sealed class SimulatedCluster
{
    private readonly Dictionary<string, SimulatedNode> nodes = [];

    public SimulatedCluster(int seed)
    {
        Random = new Random(seed);
        Network = new Network(Time, Random);
        DrawStart = Random.NextInt64;
        Seed = new SimulatedSeed(this);
    }

    public Timeline Time { get; } = new();

    public Random Random { get; }

    public Network Network { get; }

    /// <summary>The one that new jobs and nodes go to.</summary>
    public SimulatedSeed Seed { get; set; }

    public IEnumerable<SimulatedNode> Nodes => nodes.Values.Where(node => !node.IsDead);

    public Dictionary<string, IProblem> Problems { get; } = [];

    /// <summary>What a node would fetch from the seed.</summary>
    public Dictionary<SearchId, ISearch> Searches { get; } = [];

    public Func<long> DrawStart { get; set; }

    public Merging Merge { get; set; } = CheckpointMerge.Of;

    /// <summary>What each message in or out costs the seed, which handles one at a time.</summary>
    public TimeSpan MessageCost { get; init; }

    /// <summary>Stretches a real model's small search over the length of a storm.</summary>
    public int Slowdown { get; set; } = 1;

    public TimeSpan LongestChore { get; set; } = TimeSpan.FromMilliseconds(1);

    public SimulatedNode Node(string id) => nodes[id];

    public SimulatedNode AddNode(int threads) =>
        nodes[$"n{nodes.Count}"] = new SimulatedNode(this, $"n{nodes.Count}", threads) { Seed = Seed };

    /// <summary>A job that is yet to be submitted.</summary>
    public JobRun Prepare(
        IProblem problem,
        JobPriority priority = JobPriority.Normal,
        SearchRules? rules = null,
        TimeSpan? timeLimit = null
    )
    {
        string id = $"job{Problems.Count}";
        Problems[id] = problem;
        return new JobRun(new Job(id, DrawStart(), problem, rules ?? new SearchRules()), timeLimit) { Priority = priority };
    }

    public JobRun Submit(IProblem problem, JobPriority priority = JobPriority.Normal, TimeSpan? timeLimit = null)
    {
        JobRun run = Prepare(problem, priority, null, timeLimit);
        Seed.Submit(run);
        return run;
    }

    public void RunUntil(Func<bool> isDone)
    {
        while (!isDone())
            Time.Step();
    }

    public void RunFor(TimeSpan length)
    {
        TimeSpan end = Time.Now + length;
        RunUntil(() => Time.Now >= end);
    }
}

using Siting.Messages;
using Siting.SearchCore.Engine;
using Siting.Seed.Dispatch;

namespace Siting.Bench.Simulation;

/// <summary>
/// One seeded storm: for a minute jobs arrive, the weather is bad, nodes die, and the seed restarts or gets a rival. Then it is
/// calm until the proofs.
/// </summary>
internal sealed class FaultSchedule(int seed, params IProblem[] problems)
{
    private static readonly TimeSpan Storm = TimeSpan.FromSeconds(60),
        GiveUp = TimeSpan.FromHours(2);

    // The seed's folder every 2 s, and each job's first checkpoint, which is on disk before the job is accepted.
    private readonly List<byte[][]> folders =
    [
        [],
    ];
    private readonly List<byte[]> accepted = [];
    private SimulatedSeed? rival;

    public SimulatedCluster Cluster { get; } = new(seed);

    public int Merges { get; private set; }

    private Random Random => Cluster.Random;

    private bool IsOver =>
        Cluster.Seed.IsUp && rival is null && accepted.Count == problems.Length && Cluster.Seed.Runs.Values.All(run => run.Job.IsComplete);

    /// <summary>Returns the outcomes in the order of the problems.</summary>
    /// <param name="findFault">Called after every step, for each seed's copy of each job. It says what is wrong, or returns null.</param>
    /// <exception cref="BrokenInvariantException">A check failed. The message gives the seed that replays it.</exception>
    public Outcome[] Run(Func<Job, string?> findFault)
    {
        JobRun[] jobs = Begin();
        while (!IsOver)
        {
            Cluster.Time.Step();
            string? fault = Cluster
                .Seed.Runs.Values.Concat(rival?.Runs.Values.AsEnumerable() ?? [])
                .Select(run => run.Failure ?? findFault(run.Job))
                .FirstOrDefault(found => found is not null)
                ?? (Cluster.Time.Now > GiveUp ? "The search does not end." : null);
            if (fault is not null)
                throw new BrokenInvariantException($"Seed {seed}, at {Cluster.Time.Now}: {fault}");
        }

        return [.. jobs.Select(job => Cluster.Seed.Runs[job.Job.Id].Job.Outcome)];
    }

    private JobRun[] Begin()
    {
        Cluster.LongestChore = TimeSpan.FromSeconds(3 * Random.NextDouble() * Share(1));
        var rules = new SearchRules(Restarts: (RestartMode)(seed % 3));
        JobRun[] jobs =
        [
            .. problems.Select(problem => Cluster.Prepare(problem, Random.GetItems(Enum.GetValues<JobPriority>(), 1)[0], rules)),
        ];
        foreach (JobRun job in jobs)
            Cluster.Time.After(job == jobs[0] ? default : Storm * Random.NextDouble() / 2, () =>
                accepted.Add((rival is not null && Random.Next(2) == 0 ? rival : Cluster.Seed).Submit(job))
            );
        for (int count = Random.Next(1, 5); count > 0; count--)
            Cluster.AddNode(Random.Next(1, 4));
        Cluster.Network.Weather = new Weather(Share(0.3), Share(0.3), Share(0.2));
        Cluster.Time.Every(TimeSpan.FromSeconds(2), () =>
        {
            if (Cluster.Seed.IsUp)
                folders.Add(Cluster.Seed.Save());
            return Cluster.Time.Now < Storm;
        });
        for (int count = Random.Next(25); count > 0; count--)
            Cluster.Time.After(Storm * Random.NextDouble(), Strike);
        Cluster.Time.After(Storm, () =>
        {
            Cluster.Network.Weather = new Weather();
            Cluster.AddNode(2);
        });
        return jobs;
    }

    private double Share(double most) => Random.Next(4) == 0 ? 0 : most * Random.NextDouble();

    // The latest checkpoints may be damaged, and a standby's copy lags.
    private byte[][] OlderFolder() => folders[Math.Max(0, folders.Count - Random.Next(1, 4))];

    private void Strike()
    {
        SimulatedNode[] alive = [.. Cluster.Nodes];
        SimulatedNode node = alive.Length > 0 ? alive[Random.Next(alive.Length)] : Cluster.AddNode(1);
        void Awhile(Action<bool> set)
        {
            set(true);
            Cluster.Time.After(TimeSpan.FromSeconds(20 * Random.NextDouble() * Random.NextDouble()), () => set(false));
        }

        Action[] faults =
        [
            () => node.IsDead = true,
            () => Array.ForEach(alive, each => each.IsDead = true),
            () => Cluster.AddNode(Random.Next(1, 4)),
            () => Cluster.AddNode(Random.Next(1, 4)),
            () => node.Seed.Suspect(node),
            () => Awhile(on => node.IsFrozen = on),
            () => Awhile(on => node.IsCutOff = on),
            () => Awhile(on => Array.ForEach(alive, each => each.IsCutOff = on)),
            () => Awhile(on => node.ThreadsOnOffer = on ? 0 : 1),
            () => Awhile(RestartSeed),
            () => Awhile(Split),
        ];
        faults[Random.Next(faults.Length)]();
    }

    private void RestartSeed(bool isDown)
    {
        if (isDown)
            Cluster.Seed.Kill();
        else if (!Cluster.Seed.IsUp)
            Cluster.Seed.Start([.. OlderFolder(), .. accepted]);
    }

    // A standby that is cut off takes over with some of the nodes. When the two meet, either may step down.
    private void Split(bool isApart)
    {
        if (isApart && rival is null)
        {
            rival = new SimulatedSeed(Cluster);
            rival.Start(OlderFolder());
            foreach (SimulatedNode node in Cluster.Nodes.Where(_ => Random.Next(2) == 0))
                node.Seed = rival;
        }
        else if (!isApart && rival is not null)
        {
            (SimulatedSeed stays, SimulatedSeed goes) =
                Cluster.Seed.IsUp && Random.Next(2) == 0 ? (Cluster.Seed, rival) : (rival, Cluster.Seed);
            goes.Kill();
            Array.ForEach(goes.Save(), stays.Adopt);
            foreach (SimulatedNode node in Cluster.Nodes)
                node.Seed = stays;
            (Cluster.Seed, rival, Merges) = (stays, null, Merges + 1);
        }
    }
}

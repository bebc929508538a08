using Siting.SearchCore.Engine;

namespace Siting.Bench.Simulation;

/// <summary>One seeded storm: bad weather, dying nodes and a restarting seed for a minute, and then calm until the proof.</summary>
internal sealed class FaultSchedule
{
    private static readonly TimeSpan Storm = TimeSpan.FromSeconds(60),
        GiveUp = TimeSpan.FromHours(2);
    private readonly int seed;
    private readonly List<byte[]> checkpoints = [];

    public FaultSchedule(IProblem problem, int seed)
    {
        this.seed = seed;
        Cluster = new SimulatedCluster(problem, new SearchRules(Restarts: (RestartMode)(seed % 3)), seed);
    }

    public SimulatedCluster Cluster { get; }

    private Random Random => Cluster.Random;

    /// <param name="findFault">Called after every step. It says what is wrong with the job, or returns null.</param>
    /// <exception cref="BrokenInvariantException">A check failed. The message gives the seed that replays it.</exception>
    public Outcome Run(Func<Job, string?> findFault)
    {
        Begin();
        while (!Cluster.Run.Job.IsComplete || !Cluster.IsSeedUp)
        {
            Cluster.Time.Step();
            string? fault = Cluster.Run.Failure
                ?? findFault(Cluster.Run.Job)
                ?? (Cluster.Time.Now > GiveUp ? "The search does not end." : null);
            if (fault is not null)
                throw new BrokenInvariantException($"Seed {seed}, at {Cluster.Time.Now}: {fault}");
        }

        return Cluster.Run.Job.Outcome;
    }

    private void Begin()
    {
        Cluster.LongestChore = TimeSpan.FromSeconds(3 * Random.NextDouble() * Share(1));
        checkpoints.Add(Cluster.Save());
        Cluster.StartSeed(checkpoints[0]);
        for (int count = Random.Next(1, 5); count > 0; count--)
            Cluster.AddNode(Random.Next(1, 4));
        Cluster.Network.Weather = new Weather(Share(0.3), Share(0.3), Share(0.2));
        Cluster.Time.Every(TimeSpan.FromSeconds(2), () =>
        {
            if (Cluster.IsSeedUp)
                checkpoints.Add(Cluster.Save());
            return Cluster.Time.Now < Storm;
        });
        for (int count = Random.Next(25); count > 0; count--)
            Cluster.Time.After(Storm * Random.NextDouble(), Strike);
        Cluster.Time.After(Storm, () =>
        {
            Cluster.Network.Weather = new Weather();
            Cluster.AddNode(2);
        });
    }

    private double Share(double most) => Random.Next(4) == 0 ? 0 : most * Random.NextDouble();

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
            () => Cluster.Suspect(node),
            () => Awhile(on => node.IsFrozen = on),
            () => Awhile(on => node.IsCutOff = on),
            () => Awhile(on => Array.ForEach(alive, each => each.IsCutOff = on)),
            () => Awhile(on => node.ThreadsOnOffer = on ? 0 : 1),
            () => Awhile(RestartSeed),
        ];
        faults[Random.Next(faults.Length)]();
    }

    // The latest checkpoint may be damaged, and a standby's copy lags.
    private void RestartSeed(bool isDown)
    {
        if (isDown)
            Cluster.KillSeed();
        else
            Cluster.StartSeed(checkpoints[Math.Max(0, checkpoints.Count - Random.Next(1, 4))]);
    }
}

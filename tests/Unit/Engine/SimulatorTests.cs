using Siting.Bench.Simulation;
using Siting.Messages;
using Siting.SearchCore.Engine;
using Siting.Seed.Storage;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Engine;

public class SimulatorTests
{
    [Fact]
    public void Storms_NeverLoseTheOptimum_AndEndInTheProof()
    {
        SearchStatistics total = default;
        for (int seed = 0; seed < 1500; seed++)
            total += Weather(seed, _ => { }).Tally;
        Assert.True(total is { Steals: > 2000, Restarts: > 2000 }, $"The storms are too mild: {total}");
    }

    [Fact]
    public void StormsOfSeveralJobs_WithSeedsThatSplitAndMerge_EndInEveryProof() =>
        Assert.InRange(Enumerable.Range(0, 250).Sum(seed => Weather(seed, _ => { }, jobs: 3).Merges), 100, int.MaxValue);

    [Fact]
    public void AMergeThatTakesBranchesWithoutTheirSolutions_IsCaught() =>
        AssertCaught("is lost", cluster =>
            cluster.Merge = (own, theirs, restore) =>
                own.State.Stages.Length == theirs.State.Stages.Length
                    ? CheckpointMerge.Of(own with { State = own.State with { Open = theirs.State.Open } }, own, restore)
                    : CheckpointMerge.Of(own, theirs, restore)
        );

    [Fact]
    public void AStolenBranchThatIsDropped_IsCaught() =>
        AssertCaught("is lost", Spoil(report => report.Done.Steals > 0 ? report with { Released = [] } : report));

    [Fact]
    public void ACloseWithoutItsWitness_IsCaught() => AssertCaught("is lost", Spoil(report => report with { Witnesses = [] }));

    [Fact]
    public void ALeaseFromBeforeARestartThatIsAccepted_IsCaught() => AssertCaught("is lost", cluster => cluster.DrawStart = () => 1);

    [Fact]
    public void InAStorm_IdleThreadsScout_AndFindSolutions()
    {
        (HashSet<SubtreeAddress> scouts, int found) = ([], 0);
        IWireMessage Watch(IWireMessage message)
        {
            if (message is GrantWork { IsScout: true } grant)
                scouts.Add(grant.To);
            found += message is ReportWork work && scouts.Contains(work.From) ? work.Report.Witnesses.Length : 0;
            return message;
        }

        for (int seed = 1; seed < 200; seed += 2)
            Weather(seed, cluster => cluster.Network.Tamper = Watch);
        Assert.True(scouts.Count > 100 && found > 0, $"{scouts.Count} scouts found {found} solutions.");
    }

    [Fact]
    public void ANodeThatMistakesWhetherItScouts_LosesNothing()
    {
        for (int seed = 0; seed < 100; seed++)
            Weather(seed, cluster =>
                cluster.Network.Tamper = message =>
                    message is GrantWork grant && cluster.Random.Next(4) == 0
                        ? grant with
                        {
                            IsScout = !grant.IsScout && seed % 2 == 0,
                        }
                        : message
            );
    }

    [Fact]
    public void AStorm_RepeatsFromItsSeed() => Assert.Equal(Weather(7, _ => { }).Tally, Weather(7, _ => { }).Tally);

    private static Action<SimulatedCluster> Spoil(Func<SubtreeReport, SubtreeReport> spoil) =>
        cluster => cluster.Network.Tamper = message => message is ReportWork work ? work with { Report = spoil(work.Report) } : message;

    private static void AssertCaught(string symptom, Action<SimulatedCluster> bug) =>
        Assert.Contains(Enumerable.Range(0, 2000), seed =>
            Record.Exception(() => Weather(seed, bug)) is BrokenInvariantException { Message: var said }
            && said.StartsWith($"Seed {seed},", StringComparison.Ordinal)
            && said.Contains(symptom)
        );

    // The first job is one search, and the later ones are two and three that may run at once.
    private static (SearchStatistics Tally, int Merges) Weather(int seed, Action<SimulatedCluster> bug, int jobs = 1)
    {
        Knapsack Draw(int at) =>
            Knapsack.Draw(seed + (10_000 * at), 7 + (seed % 3), effortPerBranch: 50_000_000 << (seed % 5)) with
            {
                Improves = seed % 2 == 1,
            };
        Sacks[] problems = [.. Enumerable.Range(0, jobs).Select(job => new Sacks([.. Enumerable.Range(job * job, job + 1).Select(Draw)]))];
        var optima = problems.SelectMany(problem => problem.Each).ToDictionary(sack => sack, sack => sack.Optimum);
        string Fault(Ledger ledger) =>
            optima[(Knapsack)ledger.Search] is var (optimum, choices)
            && ledger.Incumbent.Cutoff > optimum
            && !ledger.OpenBranches.Any(branch => choices.AsSpan().StartsWith(branch.Decisions))
                ? "The optimum is lost."
            : ledger.Bound > optima[(Knapsack)ledger.Search].Objective ? "The bound is false."
            : null;
        var schedule = new FaultSchedule(seed, problems);
        bug(schedule.Cluster);
        Outcome[] outcomes = schedule.Run(job => job.Ledgers.Select(Fault).FirstOrDefault(fault => fault is not null));
        foreach ((Sacks problem, Outcome outcome) in problems.Zip(outcomes))
        {
            Assert.Equal((seed, SolveStatus.Optimal), (seed, outcome.Status));
            Assert.Equal(problem.Each.Select(sack => optima[sack].Objective), outcome.Answer.Solutions.Select(best => best.Objective));
        }

        return (outcomes[0].Tally, schedule.Merges);
    }
}

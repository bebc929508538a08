using Siting.Bench.Simulation;
using Siting.Messages;
using Siting.SearchCore.Engine;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Engine;

public class SimulatorTests
{
    [Fact]
    public void Storms_NeverLoseTheOptimum_AndEndInTheProof()
    {
        Tally total = default;
        for (int seed = 0; seed < 2000; seed++)
            total += Weather(seed, _ => { }).Tally;
        Assert.True(total is { Steals: > 2000, Restarts: > 2000 }, $"The storms are too mild: {total}");
    }

    [Fact]
    public void AStolenBranchThatIsDropped_IsCaught() =>
        AssertCaught("is lost", Spoil(report => report.Done.Steals > 0 ? report with { Released = [] } : report));

    [Fact]
    public void ACloseWithoutItsWitness_IsCaught() => AssertCaught("is lost", Spoil(report => report with { Witnesses = [] }));

    [Fact]
    public void ALeaseFromBeforeARestartThatIsAccepted_IsCaught() => AssertCaught("is lost", cluster => cluster.DrawStart = () => 1);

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

    private static Outcome Weather(int seed, Action<SimulatedCluster> bug)
    {
        var problem = Knapsack.Draw(seed, 7 + (seed % 3), effortPerBranch: 50_000_000 << (seed % 5));
        (double optimum, byte[] choices) = problem.Optimum;
        var schedule = new FaultSchedule(problem, seed);
        bug(schedule.Cluster);
        Outcome outcome = schedule.Run(job =>
            job.Ledger.Incumbent.Cutoff > optimum && !job.Ledger.OpenBranches.Any(branch => choices.AsSpan().StartsWith(branch.Decisions))
                ? "The optimum is lost."
            : job.Ledger.Bound > optimum ? "The bound is false."
            : null
        );
        Assert.Equal((seed, SolveStatus.Optimal, optimum), (seed, outcome.Status, outcome.Best.Objective));
        return outcome;
    }
}

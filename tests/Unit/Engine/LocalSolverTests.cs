using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;
using Siting.Seed.Local;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Engine;

public class LocalSolverTests
{
    [Theory]
    [InlineData(1, RestartMode.Always)]
    [InlineData(4, RestartMode.Always)]
    [InlineData(4, RestartMode.Auto)]
    [InlineData(4, RestartMode.Never)]
    internal async Task Solve_LargeTrees_ReachesTheOptimum(int threads, RestartMode restarts)
    {
        using var solver = new LocalSolver(threads);
        SearchStatistics total = default;
        for (int seed = 0; seed < 5; seed++)
        {
            if (seed == 2)
                await solver.StartActorsAsync();
            var problem = Knapsack.Draw(seed, 17);
            Outcome outcome = (await solver.SolveAsync(problem, new SearchRules(Restarts: restarts))).Outcome;
            Assert.Equal(
                (SolveStatus.Optimal, problem.Optimum.Objective, problem.Optimum.Objective),
                (outcome.Status, outcome.Best.Objective, outcome.Bound)
            );
            total += outcome.Tally;
        }

        Assert.Equal((threads > 1, restarts != RestartMode.Never), (total.Steals > 0, total.Restarts > 0));
    }

    [Fact]
    public async Task Solve_OnOneThread_RepeatsExactly_WheneverTheActorsTakeOver()
    {
        using var solver = new LocalSolver(1);
        Outcome before = (await solver.SolveAsync(Knapsack.Draw(1, 19))).Outcome;
        Task starting = solver.StartActorsAsync();
        for (int runsAfter = 0; runsAfter < 2; runsAfter += starting.IsCompleted ? 1 : 0)
        {
            Outcome again = (await solver.SolveAsync(Knapsack.Draw(1, 19))).Outcome;
            Assert.Equal(before.Tally, again.Tally);
            Assert.Equal(before.Best.Choices, again.Best.Choices);
        }

        await starting;
    }

    [Fact]
    public async Task Solve_Stopped_GivesATrueBound()
    {
        using var solver = new LocalSolver(2);
        using var stop = new CancellationTokenSource();
        var problem = Knapsack.Draw(1, 60);
        Outcome outcome = (
            await solver.SolveAsync(
                problem,
                null,
                soFar =>
                {
                    if (soFar.Outcome.Best is not null)
                        stop.Cancel();
                },
                stop.Token
            )
        ).Outcome;
        Assert.Equal(SolveStatus.Stopped, outcome.Status);
        Assert.InRange(problem.Optimum.Objective, outcome.Bound, outcome.Best.Objective);
    }

    [Fact]
    public async Task Solve_WithAGap_IsNotCalledOptimal()
    {
        using var solver = new LocalSolver(2);
        var problem = Knapsack.Draw(1, 22);
        Outcome outcome = (await solver.SolveAsync(problem, new SearchRules(Gap: 0.3))).Outcome;
        Assert.Equal(SolveStatus.WithinGap, outcome.Status);
        Assert.InRange(problem.Optimum.Objective, outcome.Bound, outcome.Best.Objective);
        Assert.InRange(Precision.Gap(outcome.Best.Objective, outcome.Bound), 1e-9, 0.3);
    }

    [Fact]
    public async Task Solve_WhenTheModelThrows_FailsLoudly()
    {
        using var solver = new LocalSolver(2);
        var error = await Assert.ThrowsAsync<BrokenInvariantException>(() => solver.SolveAsync(new Knapsack([1, 2], [1], 5)));
        Assert.Contains("IndexOutOfRange", error.Message);
    }
}

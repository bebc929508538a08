using Siting.SearchCore.Engine;
using Siting.Seed.Dispatch;
using Siting.Seed.Local;

namespace Siting.Tests.Support;

internal static class LocalSolving
{
    /// <summary>A new job, with no checkpoints.</summary>
    public static async Task<JobProgress> SolveAsync(
        this LocalSolver solver,
        IProblem problem,
        SearchRules? rules = null,
        Action<JobProgress>? progress = null,
        CancellationToken stop = default
    )
    {
        var run = new JobRun(new Job("local", Random.Shared.NextInt64(), problem, rules ?? new SearchRules()));
        return (await solver.RunAsync(run, null, progress, stop)).Conclude();
    }
}

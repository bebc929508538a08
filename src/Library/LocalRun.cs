using System.Diagnostics;
using Siting.SearchCore.Engine;
using Siting.Seed.Dispatch;
using Siting.Seed.Local;
using Siting.Studies.Results;

namespace Siting.Library;

/// <summary>One solve on this machine, with its checkpoints.</summary>
internal sealed class LocalRun(Problem problem, SolveOptions options, CancellationToken stop)
{
    private readonly Stopwatch clock = options.Clock ?? Stopwatch.StartNew();
    private readonly Action<string> log = Boundary.InCallersContext(options.Log);
    private readonly Action<SearchProgress> progress = Boundary.InCallersContext<SearchProgress>(
        options.Progress is { } told ? told.Report : null
    );

    public async Task<Answer> SolveAsync()
    {
        options.Check();
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(stop);
        if (options.TimeLimit - clock.Elapsed is { } left)
            limit.CancelAfter(left > TimeSpan.Zero ? left : TimeSpan.Zero);
        using var checkpoints = new LocalCheckpoints(options.CheckpointFolder ?? "", new JobInput(problem), Warn);
        LocalCheckpoints? saved = options.CheckpointFolder is not null && options.SavesCheckpoints ? checkpoints : null;
        JobRun run = Begin(checkpoints, isSaved: saved is not null);
        var solver = new LocalSolver(options.Threads) { FirstProgress = options.FirstProgress };
        try
        {
            return Conclude(
                await solver.RunAsync(run, saved, soFar => progress(SearchProgress.Of(ToResult(soFar))), limit.Token),
                checkpoints,
                saved
            );
        }
        finally
        {
            // The answer need not wait for the actors to stop.
            _ = Task.Run(solver.Dispose, CancellationToken.None);
        }
    }

    private Answer Conclude(RunSnapshot last, LocalCheckpoints checkpoints, LocalCheckpoints? saved)
    {
        Result result = ToResult(last.Conclude());
        if (result.RanOutOfMemory)
            Warn(Result.OutOfMemory);
        bool canGoOn = result.Outcome.Status is SolveStatus.Stopped or SolveStatus.WithinGap;
        return new Answer(result, problem.Name)
        {
            CanResume = canGoOn && !result.Outcome.IsProofTooLarge && checkpoints.IsKept && saved is not null,
            Rescue = () => checkpoints.Rescue(last),
            OnWritten = canGoOn || saved is null ? null : saved.Discard,
        };
    }

    private JobRun Begin(LocalCheckpoints checkpoints, bool isSaved)
    {
        JobRun? resumed = options.Resume ? checkpoints.Resume(options.Rules) : null;
        if (resumed is not null)
            log($"Resuming after {Words.Duration(resumed.Searched)} of search.");
        else if (options.Resume)
            log($"There is nothing to resume in {options.CheckpointFolder}, so the search starts afresh.");
        else if (isSaved && checkpoints.Exists)
            Warn($"{options.CheckpointFolder} holds a checkpoint. This run starts afresh; with --resume it would carry on.");
        return resumed ?? new JobRun(new Job("local", 0, problem.Study.Problem, options.Rules));
    }

    private Result ToResult(JobProgress job) =>
        new(problem.Study, job.Outcome, job.History, clock.Elapsed) { RanOutOfMemory = job.RanOutOfMemory };

    private void Warn(string warning) => log($"warning: {warning}");
}

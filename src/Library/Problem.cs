using System.Diagnostics;
using Siting.Formats.Problems;
using Siting.Formats.Results;
using Siting.SearchCore.Engine;
using Siting.Seed;
using Siting.Seed.Dispatch;

namespace Siting.Library;

/// <summary>A problem file with its data, read and checked. It may be solved many times, also at once.</summary>
public sealed class Problem
{
    private readonly List<string> warnings = [];
    private readonly IStudy study;

    private Problem(Func<Action<string>, IStudy> read) => study = BadInputException.From(() => read(warnings.Add));

    /// <summary>"site", "cover" or "undesirable".</summary>
    public string Model => study.Problem.Model.Name;

    /// <summary>What was doubtful in the input, and how it was understood.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>Reads a problem file.</summary>
    /// <exception cref="BadInputException">The file or its data is wrong.</exception>
    public static Problem Load(string path) => new(warn => ProblemFile.Read(path, warn));

    /// <summary>Reads the text of a problem file, whose paths are relative to a folder.</summary>
    /// <exception cref="BadInputException">The text or its data is wrong.</exception>
    public static Problem Parse(string toml, string folder) =>
        new(warn => ProblemFile.Read(new ProblemSource(Path.Combine(folder, "problem.toml"), toml), warn));

    /// <summary>Searches on this machine until the proof, the gap, the time limit or the stop.</summary>
    /// <param name="stop">Ends the search without an exception: the answer holds what was found.</param>
    /// <exception cref="ArgumentOutOfRangeException">An option is out of its range.</exception>
    public async Task<Answer> SolveAsync(SolveOptions? options = null, CancellationToken stop = default)
    {
        options ??= new SolveOptions();
        if (options.Gap is not (>= 0 and < 1) || options.TimeLimit <= TimeSpan.Zero)
            throw new ArgumentOutOfRangeException(nameof(options), "Gap is a share from 0 to below 1, and TimeLimit is above 0.");
        var clock = Stopwatch.StartNew();
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(stop);
        limit.CancelAfter(options.TimeLimit ?? Timeout.InfiniteTimeSpan);
        ExecutionContext? callers = ExecutionContext.Capture();
        Result ToResult(JobProgress job) => new(study, job.Outcome, job.History, clock.Elapsed) { RanOutOfMemory = job.RanOutOfMemory };
        void Report(JobProgress job)
        {
            void Tell(object? _) => options.Progress?.Report(SearchProgress.Of(ToResult(job)));
            if (callers is null)
                Tell(null);
            else
                ExecutionContext.Run(callers, Tell, null);
        }

        async Task<Answer> Search()
        {
            using var solver = new LocalSolver(options.Threads);
            return new Answer(ToResult(await solver.SolveAsync(study.Problem, new SearchRules(options.Gap), Report, limit.Token)));
        }

        // The caller's thread may be a window's, which the search must not need.
        return await Task.Run(() => Cultures.InvariantlyAsync(Search), CancellationToken.None).ConfigureAwait(false);
    }
}

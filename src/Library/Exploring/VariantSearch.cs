using Siting.Formats;
using Siting.Studies.Exploring;
using Siting.Studies.Report;
using Siting.Studies.Results;
using Siting.Studies.Site;

namespace Siting.Library.Exploring;

/// <summary>How the work on one variant stands.</summary>
internal sealed record VariantStatus
{
    /// <summary>Null until it has been read.</summary>
    public Problem? Problem { get; init; }

    public IExplorer? Explorer { get; init; }

    public FileStamps Inputs { get; init; } = new();

    /// <summary>The map while there is no solution.</summary>
    public LazyMapData? Blank { get; init; }

    public SearchProgress? Progress { get; init; }

    /// <summary>The best so far.</summary>
    public ShownAnswer? Shown { get; init; }

    /// <summary>Set once the search has ended.</summary>
    public Answer? Answer { get; init; }

    /// <summary>Why it could not be read or searched.</summary>
    public IReadOnlyList<string> Mistakes { get; init; } = [];

    /// <summary>The lab's job, and the last thing that the lab said of it.</summary>
    public (string Id, string Notice)? Job { get; init; }

    public NamedRange[] Ranges { get; init; } = [];

    /// <summary>Null until the ranges are sought, and empty once all are known.</summary>
    public string? RangeNote { get; init; }

    public bool HasEnded => Answer is not null || Mistakes.Count > 0;

    public bool IsProved => Answer is { IsComplete: true };
}

/// <summary>Reads one variant, searches it here or in the lab, and then finds the ranges of its weights.</summary>
/// <param name="changed">Called on any thread, whenever <see cref="Now"/> is new.</param>
internal sealed class VariantSearch(Variant variant, VariantReader reader, Action changed) : IDisposable
{
    private static readonly TimeSpan RangeLimit = TimeSpan.FromMinutes(2),
        LabMapInterval = TimeSpan.FromSeconds(3),
        FirstLook = TimeSpan.FromMilliseconds(60);
    private readonly CancellationTokenSource stop = new();
    private readonly Lock gate = new();
    private bool keepsJob;
    private OwnPlan? valued;

    public Guid Id { get; } = Guid.NewGuid();

    public Variant Variant => variant;

    public VariantStatus Now { get; private set; } = new();

    public bool IsInLab { get; private set; }

    public Task Work { get; private set; } = Task.CompletedTask;

    /// <param name="lab">Null searches here.</param>
    /// <param name="earlier">What a search of the same variant has found, to show until this one does better.</param>
    public void Start(int threads, ClusterConnection? lab, ShownAnswer? earlier = null)
    {
        (IsInLab, Now) = (lab is not null, new VariantStatus { Shown = earlier });
        CancellationToken token = stop.Token;
        Work = Boundary.StartAsync(async () =>
        {
            await RunAsync(threads, lab, token);
            return true;
        });
    }

    /// <summary>Null if there is none, or the variant has not been read.</summary>
    public OwnPlan? Value(Decision[] own) =>
        own is [] || Now is not { Problem.Study: var study, Explorer: { } explorer } ? null
        : valued is { } known && known.Decisions.SequenceEqual(own) ? known
        : valued = new OwnPlan(own, study, explorer);

    /// <summary>It keeps the best answer so far.</summary>
    public void Stop() => _ = stop.CancelAsync();

    /// <summary>The same, but a job in the lab goes on.</summary>
    public void Dispose()
    {
        keepsJob = true;
        Stop();
    }

    private async Task RunAsync(int threads, ClusterConnection? lab, CancellationToken token)
    {
        try
        {
            (Problem problem, FileStamps inputs) = await reader.ReadAsync(variant, null, token);
            IExplorer explorer = problem.Study.Explore()!;
            Update(now =>
                now with
                {
                    Problem = problem,
                    Explorer = explorer,
                    Inputs = inputs,
                    Blank = new LazyMapData(() => new PageData(explorer.Blank())),
                }
            );
            token.ThrowIfCancellationRequested();
            Answer answer = lab is null
                ? await problem.SolveAsync(
                    new SolveOptions
                    {
                        Threads = threads,
                        Progress = new Listener(Show),
                        FirstProgress = FirstLook,
                    },
                    token
                )
                : await SolveInLabAsync(problem, lab, token);
            if (!answer.IsComplete && Now.Shown?.Beats(answer.Result.Outcome) == true)
                answer = Now.Shown.Answer;
            ShownAnswer? shown = answer.Objective is null ? null : new ShownAnswer(answer, Now.Shown);
            Update(now => now with { Answer = answer, Shown = shown });
            if (answer.Status == Status.Optimal && !token.IsCancellationRequested && explorer.Ranged() is SiteStudy ranged)
                await FindRangesAsync(new Problem(ranged), answer, Math.Max(1, threads - 1), token);
        }
        catch (Exception error)
        {
            // Whatever goes wrong with one variant, the next may be fine.
            IReadOnlyList<string> mistakes = error switch
            {
                BadInputException bad => bad.Mistakes,
                ClusterException => [$"the lab cannot be used: {error.Message}"],
                OperationCanceledException => ["it was stopped before the search began."],
                _ when error.GetBaseException() is OutOfMemoryException => ["there is not enough memory for these settings."],
                _ => [$"Siting failed, and it is not your input's fault. Please report this: {error}"],
            };
            Update(now => now with { Mistakes = mistakes });
        }
    }

    private void Show(SearchProgress progress)
    {
        Result soFar = progress.SoFar!;
        ShownAnswer? shown =
            soFar.Outcome.Best is null || Now.Shown?.Shows(soFar.Outcome) == true || Now.Shown?.Beats(soFar.Outcome) == true
                ? Now.Shown
                : new ShownAnswer(new Answer(soFar, ""), null);
        Update(now => now with { Progress = progress, Shown = shown });
    }

    private async Task<Answer> SolveInLabAsync(Problem problem, ClusterConnection lab, CancellationToken token)
    {
        ClusterJob job = await lab.SubmitAsync(problem, null, CancellationToken.None);
        void Say(string notice) => Update(now => now with { Job = (job.Id, notice) });
        Say("");
        var options = new SolveOptions
        {
            Progress = new Listener(progress => Update(now => now with { Progress = progress, Job = (job.Id, "") })),
            Log = Say,
        };
        Task<Answer> ending = lab.FollowAsync(job, problem, options, cancelsOnStop: () => !keepsJob, token);
        for (
            (double?, int, int)? fetched = null;
            await Task.WhenAny(ending, Task.Delay(LabMapInterval, CancellationToken.None)) != ending;

        )
        {
            if (
                Now.Progress is not { Objective: not null } progress
                || fetched == (progress.Objective, progress.ListedCount, progress.ProvedCount)
            )
                continue;
            try
            {
                if (
                    await lab.FetchAsync(job, problem, CancellationToken.None) is { Objective: not null } soFar
                    && Now.Shown?.Beats(soFar.Result.Outcome) != true
                    && new ShownAnswer(soFar, Now.Shown) is var shown
                )
                    Update(now => now with { Shown = shown });
                fetched = (progress.Objective, progress.ListedCount, progress.ProvedCount);
            }
            catch (ClusterException)
            {
                // The wait for the job outlasts a seed that is away, and says so.
            }
        }

        return await ending;
    }

    private async Task FindRangesAsync(Problem ranged, Answer answer, int threads, CancellationToken token)
    {
        byte[] site = answer.Result.Outcome.Best!.Choices;
        void Take(Result found, bool hasEnded)
        {
            // After a tie, they may be those of another site than the one that is shown.
            bool isOfThisSite = found.Outcome.Best?.Choices.AsSpan().SequenceEqual(site) == true;
            var list = new RangeList((SiteStudy)ranged.Study, found.Outcome);
            string note =
                !hasEnded ? "Finding how far each weight can move."
                : !isOfThisSite && found.Outcome.IsComplete ? "Another site ties with this one, so no ranges are shown."
                : list.IsComplete ? ""
                : "The other ranges would take longer. To have them, add [sensitivity] with ranges = true.";
            Update(now => now with { Ranges = isOfThisSite ? list.Ranges : [], RangeNote = note });
        }

        var options = new SolveOptions
        {
            Threads = threads,
            TimeLimit = RangeLimit,
            Progress = new Listener(progress => Take(progress.SoFar!, hasEnded: false)),
        };
        Take((await ranged.SolveAsync(options, token)).Result, hasEnded: true);
    }

    private void Update(Func<VariantStatus, VariantStatus> change)
    {
        lock (gate)
            Now = change(Now);
        changed();
    }

    // Progress<T> would post its calls, which could then arrive after the answer.
    private sealed class Listener(Action<SearchProgress> hear) : IProgress<SearchProgress>
    {
        public void Report(SearchProgress value) => hear(value);
    }
}

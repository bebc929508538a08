using Siting.Formats;
using Siting.Studies.Exploring;
using Siting.Studies.Plans;
using Siting.Studies.Problems;
using Siting.Studies.Report;
using Siting.Studies.Results;
using static Siting.Library.Exploring.WorkbenchCommand;

namespace Siting.Library.Exploring;

/// <summary>An answer that is kept with its settings.</summary>
internal sealed record Pin(int Number, Draft Draft, VariantSearch Search, LazyMapData Marks);

/// <summary>
/// One study being explored. It holds all that the page shows, so a reload loses nothing, and it changes the settings and their
/// search in one step, so no answer is ever told with other settings. Any thread may call it.
/// </summary>
internal sealed class Workbench : IAsyncDisposable
{
    // Each holds its problem's costs.
    private const int MostPins = 12;
    private readonly Lock gate = new();
    private readonly SemaphoreSlim writing = new(1);
    private readonly CancellationTokenSource closing;
    private readonly VariantReader reader;
    private readonly Original original;
    private readonly DraftHistory history;
    private readonly VariantFiles files;
    private readonly ClusterConnection? lab;
    private readonly int threads;
    private readonly string title;
    private readonly LazyMapData blank;
    private readonly List<Pin> pins = [];
    private TaskCompletionSource news = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private VariantSearch search;
    private (Decision[] Of, LazyMapData Sheet) marks;
    private string? suspect;
    private long version;
    private int pinned;

    private Workbench(VariantReader reader, Problem problem, int threads, ClusterConnection? lab, CancellationTokenSource closing)
    {
        (this.reader, this.threads, this.lab, this.closing) = (reader, threads, lab, closing);
        IExplorer explorer = problem.Study.Explore()
            ?? throw new InputException(reader.Original.Path, "this model has no workbench.", "Use siting solve.");
        original = Original.Of(reader.Original, explorer);
        history = new DraftHistory(original);
        files = new VariantFiles(reader.Original.Path, reader.Original.Text);
        (title, blank) = (explorer.Title, new LazyMapData(() => new PageData(explorer.Blank())));
        marks = MarksOf(history.Now);
        search = Start(original.Apply(history.Now), null);
    }

    /// <summary>The only host that the page may fetch a background from.</summary>
    public string TileHost => original.Explorer.Tiles.Origin;

    /// <inheritdoc cref="VariantReader.Misses"/>
    public int Misses => reader.Misses;

    /// <summary>The lab's jobs that are still running.</summary>
    public string[] OpenJobs
    {
        get
        {
            lock (gate)
                return [.. Searches.Where(each => !each.Now.HasEnded).Select(each => each.Now.Job?.Id).OfType<string>()];
        }
    }

    private IEnumerable<VariantSearch> Searches => pins.Select(pin => pin.Search).Append(search).Distinct();

    /// <param name="lab">Where a search may be sent.</param>
    /// <param name="progress">Told of each step of the preparation that may take long.</param>
    /// <param name="stop">Ends such a step.</param>
    /// <exception cref="BadInputException">The file or its data is wrong.</exception>
    public static Task<Workbench> OpenAsync(
        string path,
        int threads,
        ClusterConnection? lab,
        Action<string> progress,
        CancellationToken stop
    ) =>
        Boundary.StartAsync(async () =>
        {
            var closing = CancellationTokenSource.CreateLinkedTokenSource(stop);
            var reader = new VariantReader(ProblemFile.Load(path) with { Progress = progress, Stop = closing.Token });
            var asItIs = new Variant(reader.Original.Text, reader.Original.Unsaved, new Dictionary<string, int>());
            return new Workbench(reader, (await reader.ReadAsync(asItIs, null, stop)).Problem, threads, lab, closing);
        });

    /// <summary>Waits until there is a later state than the one that the caller has, or until it is stopped.</summary>
    public async Task<WorkbenchState> StateAsync(long after = -1, CancellationToken stop = default)
    {
        Task later = Volatile.Read(ref news).Task;
        if (Interlocked.Read(ref version) == after)
            await later.WaitAsync(stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        StateWriter writer;
        lock (gate)
        {
            // The version is read first, so that a state is never older than its number.
            long current = Interlocked.Read(ref version);
            writer = new StateWriter(original, history.Now, search, [.. pins], reader.Original.Path, suspect)
            {
                Frame = new(
                    current,
                    search.Id,
                    title,
                    files.Name,
                    files.SavedAs(search.Variant),
                    history.CanUndo,
                    history.CanRedo,
                    lab is not null,
                    blank.Id,
                    marks.Sheet.Id
                ),
            };
        }

        return Boundary.Run(writer.Write);
    }

    /// <summary>Null if it is outdated.</summary>
    public string? Draw(string sheet)
    {
        LazyMapData? found;
        lock (gate)
            found = Searches
                .SelectMany(each => new[] { each.Now.Shown?.Map, each.Now.Blank })
                .Concat([blank, marks.Sheet, .. pins.Select(pin => pin.Marks)])
                .FirstOrDefault(each => each?.Id == sheet);
        return found?.Packed;
    }

    /// <summary>The whole report on the answer so far. Null if there is none.</summary>
    public string? Report() =>
        search.Now is var now && (now.Answer ?? now.Shown?.Answer) is { } answer
            ? Boundary.Run(() => ReportPage.Render(answer.Result))
            : null;

    /// <returns>What to tell the user, if anything.</returns>
    /// <exception cref="BadInputException">It was not done, and nothing has changed.</exception>
    public Task<string> DoAsync(WorkbenchCommand command) =>
        Boundary.StartAsync(async () =>
        {
            try
            {
                if (command is Save or Export)
                    return await WriteAsync(command);
                lock (gate)
                {
                    Apply(command);
                    Follow();
                }

                return "";
            }
            catch (PlanException refusal)
            {
                throw new BadInputException([Words.Capital(refusal.Message)]);
            }
            finally
            {
                Tell();
            }
        });

    /// <summary>Jobs in the lab go on.</summary>
    public async ValueTask DisposeAsync()
    {
        VariantSearch[] all;
        lock (gate)
            all = [.. Searches];
        Array.ForEach(all, each => each.Dispose());
        await closing.CancelAsync().ConfigureAwait(false);
        await Task.WhenAll(all.Where(each => !each.IsInLab).Select(each => each.Work)).ConfigureAwait(false);
        closing.Dispose();
        writing.Dispose();
    }

    private void Apply(WorkbenchCommand command)
    {
        Draft draft = history.Now;
        IExplorer explorer = search.Now.Explorer ?? original.Explorer;
        switch (command)
        {
            case SetValue set:
                history.Set(set);
                break;
            case SwitchRule rule:
                history.Switch(rule);
                break;
            case Decide(var kind, var candidate, var outline):
                Tool tool = Array.Find(explorer.Tools, each => each.Kind == kind) ?? throw new PlanException("there is no such tool.");
                history.Push(explorer.Decide(draft.Decisions, tool, candidate, outline));
                break;
            case Withdraw(var decision):
                history.Push([.. draft.Decisions.Where((_, at) => at != decision)]);
                break;
            case Adopt(null):
                history.Push(draft.Rules);
                break;
            case Adopt(int solution):
                history.Push([
                    .. draft.Rules,
                    .. search.Now.Shown?.Solutions is { } all && (uint)solution < all.Length
                        ? explorer.Adopt(all[solution])
                        : throw new PlanException("there is no answer to start from yet."),
                ]);
                break;
            case Undo or Redo:
                history.Move(command is Undo ? -1 : 1);
                break;
            case StartOver:
                history.Push(original.First);
                break;
            case GoBack(var number):
                history.Push(Find(number).Draft with { Changed = null });
                break;
            case PinAnswer:
                Keep(search);
                break;
            case Unpin(var number):
                Pin gone = Find(number);
                pins.Remove(gone);
                Release(gone.Search);
                break;
            case StopSearch:
                search.Stop();
                break;
            case SearchAgain(var inLab):
                Restart(inLab);
                break;
        }
    }

    private Pin Find(int number) => pins.Find(pin => pin.Number == number) ?? throw new PlanException("there is no such pin.");

    private void Keep(VariantSearch kept)
    {
        if (pins.Exists(pin => pin.Search == kept))
            return;
        CheckRoom();
        pins.Add(new Pin(++pinned, history.Now, kept, marks.Sheet));
    }

    private void CheckRoom()
    {
        if (pins.Count == MostPins)
            throw new PlanException($"at most {MostPins} answers can be pinned. Remove one.");
    }

    // A search in the lab is pinned, so that it goes on while the user tries other settings.
    private void Restart(bool inLab)
    {
        if (inLab && lab is null)
            throw new PlanException("no lab is named. Start the workbench with --join.");
        if (inLab)
            CheckRoom();
        Replace(Start(original.Apply(history.Now), inLab ? lab : null, search.Now.Inputs.AreCurrent ? search.Now.Shown : null));
        if (inLab)
            Keep(search);
    }

    // Brings the search and the marks in line with the draft.
    private void Follow()
    {
        Draft draft = history.Now;
        if (marks.Of != draft.Decisions)
            marks = MarksOf(draft);
        Variant variant = original.Apply(draft);
        if (variant.Text == search.Variant.Text)
            return;

        // Trouble is shown beside the control that began it, until it is over.
        bool wasTroubled = search.Now is { Mistakes.Count: > 0 } or { Answer.Status: Status.Infeasible };
        suspect = wasTroubled && suspect is not null ? suspect : draft.Changed;
        Replace(
            pins.Select(pin => pin.Search)
                .LastOrDefault(kept =>
                    kept.Variant.Text == variant.Text
                    && kept.Now.Inputs.AreCurrent
                    && (kept.Now.IsProved || kept is { IsInLab: true, Now.HasEnded: false })
                )
                ?? Start(variant, null)
        );
    }

    private void Replace(VariantSearch next)
    {
        (VariantSearch before, search) = (search, next);
        Release(before);
    }

    private void Release(VariantSearch other)
    {
        if (other != search && !(other.IsInLab && Searches.Contains(other)))
            other.Stop();
    }

    private VariantSearch Start(Variant variant, ClusterConnection? where, ShownAnswer? earlier = null)
    {
        var started = new VariantSearch(variant, reader, Tell);
        started.Start(threads, where, earlier);
        return started;
    }

    private (Decision[], LazyMapData) MarksOf(Draft draft) =>
        (draft.Decisions, new LazyMapData(() => new PageData { Marks = original.Explorer.Marks(draft.Decisions) }));

    private async Task<string> WriteAsync(WorkbenchCommand command)
    {
        await writing.WaitAsync(closing.Token);
        try
        {
            VariantSearch shown = search;
            (Variant variant, VariantStatus now) = (shown.Variant, shown.Now);
            return command is Export(var name)
                ? await ExportAsync(variant, now, shown.Value(history.Now.Own), name)
                : SaveAs(variant, now, ((Save)command).Name);
        }
        finally
        {
            writing.Release();
        }
    }

    private string SaveAs(Variant variant, VariantStatus now, string name)
    {
        if (now is { Problem: null, Mistakes.Count: > 0 })
            throw new PlanException("these settings have a mistake, so the file could not be solved. Mend it, or undo.");
        lock (gate)
        {
            string saved = $"Saved {Words.List(files.Save(variant, name))}.";
            if (pins.Count + history.Now.Own.Length > 0)
                saved += " A problem file holds no pins, and no plan of your own. Export writes that plan beside the report.";
            if (now.Inputs.AreCurrent)
                return saved;
            Restart(inLab: false);
            return $"{saved} Its data has changed on the disk, so it is being solved again.";
        }
    }

    // It is read once more under its new name, which the report gives.
    private async Task<string> ExportAsync(Variant variant, VariantStatus now, OwnPlan? own, string name)
    {
        Result found = (now.Shown ?? throw new PlanException("there is no answer to export.")).Answer.Result;
        Problem named = (await reader.ReadAsync(variant, $"{VariantFiles.Checked(name)}.toml", closing.Token)).Problem;

        // Only now, or a file could change between this test and that reading.
        if (!now.Inputs.AreCurrent)
        {
            lock (gate)
                Restart(inLab: false);
            throw new PlanException("the data has changed on the disk, so it is being solved again. Export the new answer.");
        }

        List<string> warnings = [];
        string folder = files.Export(
            variant,
            new Answer(new Result(named.Study, found.Outcome, found.History, found.Elapsed), named.Name),
            own?.Json,
            name,
            warnings.Add
        );
        return string.Join(
            ' ',
            [
                $"Wrote report.html and the GIS files to {folder}.",
                .. own is null ? Array.Empty<string>() : [$"Your own plan is there as {VariantFiles.OwnPlanFile}, for siting evaluate."],
                .. now.IsProved ? Array.Empty<string>() : ["The answer is not proved, and the report says so."],
                .. warnings,
            ]
        );
    }

    private void Tell()
    {
        Interlocked.Increment(ref version);
        Interlocked.Exchange(ref news, new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();
    }
}

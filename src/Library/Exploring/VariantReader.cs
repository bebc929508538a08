using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Studies.Problems;

namespace Siting.Library.Exploring;

/// <summary>Reads one problem's variants in turn, and prepares only what has changed. Any thread may call it.</summary>
internal sealed class VariantReader(ProblemFile original)
{
    private readonly TaskFactory inTurn = new(new ConcurrentExclusiveSchedulerPair().ExclusiveScheduler);
    private readonly ReadingCache cache = new();

    public ProblemFile Original => original;

    /// <inheritdoc cref="ReadingCache.Misses"/>
    public int Misses => cache.Misses;

    /// <param name="name">Of the file that it is taken to be in.</param>
    /// <param name="stop">Only ends the wait for its turn: the next variant needs what this one prepares.</param>
    /// <exception cref="BadInputException">The variant or its data is wrong.</exception>
    public Task<(Problem Problem, FileStamps Inputs)> ReadAsync(Variant variant, string? name, CancellationToken stop)
    {
        string path = name is null ? original.Path : Path.Combine(Path.GetDirectoryName(original.Path) ?? "", name);
        ProblemFile file = original with { Path = path, Text = variant.Text, Unsaved = variant.Files, Cache = cache };

        // The readers' own parallel work must not wait for this turn to end.
        return inTurn.StartNew(() => (new Problem(file), cache.Stamps), stop, TaskCreationOptions.HideScheduler, inTurn.Scheduler!);
    }
}

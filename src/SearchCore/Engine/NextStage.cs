namespace Siting.SearchCore.Engine;

/// <summary>All that it takes to open a job's next search, on any thread.</summary>
/// <param name="Kept">Solutions from before the job started over. The search takes those that meet its rules.</param>
internal sealed record NextStage(IProblem Problem, SearchRules Rules, SearchId Id, Incumbent[] Finished, byte[][] Kept)
{
    /// <summary>Null if there is no further search.</summary>
    public Ledger? Open()
    {
        if (Problem.NextSearch(Finished) is not { } search)
            return null;
        Incumbent incumbent = Kept.Select(search.TryValue)
            .OfType<Solution>()
            .Aggregate(search.EmptyIncumbent, (known, more) => known.Merge(more));
        return new Ledger(Id, search, Rules, incumbent, [search.Root]);
    }
}

namespace Siting.SearchCore.Engine;

/// <summary>All that it takes to open a job's next search, on any thread.</summary>
/// <param name="Earlier">The searches before it.</param>
/// <param name="Kept">Solutions from before the job started over. The search takes those that meet its rules.</param>
internal sealed record NextStage(IProblem Problem, SearchRules Rules, SearchId Id, Stage[] Earlier, byte[][] Kept)
{
    /// <summary>It does not rest on the earlier searches, which may go on meanwhile.</summary>
    public bool Overlaps { get; init; }

    /// <summary>Null if there is no further search.</summary>
    public Ledger? Open()
    {
        if (Problem.Begin(Earlier) is not var (search, open))
            return Overlaps ? throw new BrokenInvariantException("A search that may overlap exists.") : null;
        return new Ledger(Id, search, Rules, search.EmptyIncumbent.WithFeasible(search, Kept), open);
    }
}

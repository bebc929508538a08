namespace Siting.SearchCore.Models.Site.Heuristics;

/// <summary>Keeps heuristics to a fifth of the effort that the search has spent.</summary>
internal sealed class EffortBudget
{
    private long credit;

    public bool HasRoom => credit >= 0;

    public void Earn(long searchEffort) => credit += searchEffort / 5;

    public void Charge(long effort) => credit -= effort;

    public void Reset() => credit = 0;
}

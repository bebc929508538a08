using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Site.Lists;

/// <summary>The best distinct sites, which may overlap.</summary>
/// <param name="OnlyTies">Leaves out those that are worse than the best.</param>
internal sealed record BestOf(int Count, bool OnlyTies = false) : Listing
{
    internal override void Write(BinaryWriter writer)
    {
        writer.Write((byte)0);
        writer.Write(Count);
        writer.Write(OnlyTies);
    }

    internal override int Length(SiteProblem problem, IReadOnlyList<Incumbent> begun) =>
        OnlyTies && begun is [{ Best: not null }, ..] ? 2 : 1;

    // Ties are sought once the best objective is known, which as a cutoff prunes far more than a list that is not yet full.
    internal override ISearch NextSearch(SiteProblem problem, IReadOnlyList<Incumbent> finished) =>
        finished is [{ Best: { } best }]
            ? problem.Search(Count, [best], problem.Objective(SiteProblem.CellsOf(best)))
            : problem.Search(OnlyTies ? 1 : Count);

    internal override Conclusion Conclude(SiteProblem problem, IReadOnlyList<Stage> stages) =>
        new(stages[^1].Incumbent.Solutions, Math.Min(stages[0].Bound, stages[^1].Incumbent.Best?.Objective ?? double.PositiveInfinity));

    internal override Entries? CountEntries(IReadOnlyList<Stage> stages) =>
        Count == 1 ? null : EntriesFrom(stages, stages.Count - 1, OnlyTies ? null : Count);
}

using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Site.Lists;

/// <summary>Each site is the best that shares no cell with those before it, and keeps its distance from them.</summary>
/// <param name="OnlyTies">Ends at the first that is worse than the best.</param>
internal sealed record Shortlist(int Count, Spacing Spacing = default, bool OnlyTies = false) : Listing
{
    internal static Shortlist Read(BinaryReader reader, bool isSkewed)
    {
        var list = new Shortlist(reader.ReadInt32(), new Spacing(reader.ReadDouble(), reader.ReadDouble()), reader.ReadBoolean());
        return isSkewed ? list with { Spacing = list.Spacing with { Skew = reader.ReadDouble() } } : list;
    }

    internal override void Write(BinaryWriter writer)
    {
        writer.Write((byte)(Spacing.Skew == 0 ? 1 : 5));
        writer.Write(Count);
        writer.Write(Spacing.Rows);
        writer.Write(Spacing.Columns);
        writer.Write(OnlyTies);
        if (Spacing.Skew != 0)
            writer.Write(Spacing.Skew);
    }

    internal override int Length(SiteProblem problem, IReadOnlyList<Incumbent> begun) =>
        Math.Min(Count, begun.TakeWhile(stage => stage.Best is not null).Count() + 1);

    internal override ISearch NextSearch(SiteProblem problem, IReadOnlyList<Incumbent> finished)
    {
        if (finished.Count == 0)
            return problem.Search();

        double[] costs = [.. problem.Costs];
        foreach (Incumbent earlier in finished)
            Spacing.CloseAround(SiteProblem.CellsOf(earlier.Best!), costs, problem.Columns);
        return (problem with { Costs = costs }).Search(cutoff: OnlyTies ? problem.Objective(SiteProblem.CellsOf(finished[0].Best!)) : null);
    }

    internal override Entries? CountEntries(IReadOnlyList<Stage> stages) =>
        Count == 1 ? null : EntriesFrom(stages, 0, OnlyTies ? null : Count);
}

using System.Runtime.CompilerServices;
using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Site.Lists;

/// <summary>
/// Lin and Kao's heuristic: the exact search, inside the rectangle of coarse blocks whose open cells score most. If that
/// holds no site the next is tried, and after the last the whole area.
/// </summary>
/// <param name="BlockSide">Cells along a block's side.</param>
/// <param name="MaxSide">In blocks.</param>
/// <param name="Maximises">The costs are scores, negated. Otherwise a cell scores the worst open cost, less its own, plus 1.</param>
internal sealed record TwoStage(int BlockSide, int MaxBlocks, int MaxSide, double MinOpenShare, bool Maximises) : Listing
{
    private const long EffortOfTheBound = 300_000_000;
    private static readonly ConditionalWeakTable<SiteProblem, Block[]> Ranked = [];
    private static readonly ConditionalWeakTable<SiteProblem, StrongBox<double>> Bounds = [];

    /// <summary>The best rectangles that have enough open cells, best first. Ties go by reading order, and then by size.</summary>
    public IReadOnlyList<Block> Rectangles(SiteProblem problem) => Ranked.GetValue(problem, whole => SubareaRanking.Rank(this, whole));

    internal override void Write(BinaryWriter writer)
    {
        writer.Write((byte)4);
        writer.Write(BlockSide);
        writer.Write(MaxBlocks);
        writer.Write(MaxSide);
        writer.Write(MinOpenShare);
        writer.Write(Maximises);
    }

    internal override int Length(SiteProblem problem, IReadOnlyList<Incumbent> begun) =>
        Math.Min(Rectangles(problem).Count, begun.TakeWhile(stage => stage.Best is null).Count()) + 1;

    internal override ISearch NextSearch(SiteProblem problem, IReadOnlyList<Incumbent> finished) =>
        (finished.Count < Rectangles(problem).Count ? problem.Crop(Rectangles(problem)[finished.Count]) : problem).Search();

    internal override Entries? CountEntries(IReadOnlyList<Stage> stages) => null;

    internal override Conclusion Conclude(SiteProblem problem, IReadOnlyList<Stage> stages)
    {
        if (stages.Count > Rectangles(problem).Count)
            return new Conclusion(stages[^1].Incumbent.Solutions, stages[^1].Bound);
        Block area = Rectangles(problem)[stages.Count - 1];
        int InGrid(int cell) => area.InGrid(cell, problem.Columns);
        Solution[] found =
        [
            .. stages[^1]
                .Incumbent.Solutions.Select(site => site with { Choices = Bytes.From<int>([.. SiteProblem.CellsOf(site).Select(InGrid)]) }),
        ];
        double bound = Bounds.GetValue(problem, whole => new StrongBox<double>(ShortSearch.Bound(whole.Search(), EffortOfTheBound))).Value;
        return new Conclusion(found, found.Length > 0 ? Math.Min(bound, found[0].Objective) : bound) { IsHeuristic = true };
    }
}

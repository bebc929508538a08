using System.Runtime.CompilerServices;
using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Site.Lists;

/// <summary>Rows and columns of cells. The ends are not included.</summary>
internal readonly record struct Subarea(int Top, int Left, int Bottom, int Right)
{
    public Block Block => new(Top, Bottom - 1, Left, Right - 1);
}

/// <summary>
/// Lin and Kao's heuristic: the exact search, inside the rectangle of coarse blocks whose open cells score most. If that
/// holds no site the next is tried, and after the last the whole area.
/// </summary>
/// <param name="Block">Cells along a block's side.</param>
/// <param name="MaxSide">In blocks.</param>
/// <param name="Maximises">The costs are scores, negated. Otherwise a cell scores the worst open cost, less its own, plus 1.</param>
internal sealed record TwoStage(int Block, int MaxBlocks, int MaxSide, double MinOpenShare, bool Maximises) : Listing
{
    private const int MostRectangles = 2000;
    private const long EffortOfTheBound = 300_000_000;
    private static readonly ConditionalWeakTable<SiteProblem, Subarea[]> Ranked = [];
    private static readonly ConditionalWeakTable<SiteProblem, StrongBox<double>> Bounds = [];

    /// <summary>The best rectangles that have enough open cells, best first. Ties go by reading order, and then by size.</summary>
    public IReadOnlyList<Subarea> Rectangles(SiteProblem problem) => Ranked.GetValue(problem, Rank);

    internal override void Write(BinaryWriter writer)
    {
        writer.Write((byte)4);
        writer.Write(Block);
        writer.Write(MaxBlocks);
        writer.Write(MaxSide);
        writer.Write(MinOpenShare);
        writer.Write(Maximises);
    }

    internal override int Length(SiteProblem problem, IReadOnlyList<Incumbent> begun) =>
        Math.Min(Rectangles(problem).Count, begun.TakeWhile(stage => stage.Best is null).Count()) + 1;

    internal override ISearch NextSearch(SiteProblem problem, IReadOnlyList<Incumbent> finished) =>
        (finished.Count < Rectangles(problem).Count ? problem.Crop(Rectangles(problem)[finished.Count].Block) : problem).Search();

    internal override Entries? CountEntries(IReadOnlyList<Stage> stages) => null;

    internal override Conclusion Conclude(SiteProblem problem, IReadOnlyList<Stage> stages)
    {
        if (stages.Count > Rectangles(problem).Count)
            return new Conclusion(stages[^1].Incumbent.Solutions, stages[^1].Bound);
        Subarea area = Rectangles(problem)[stages.Count - 1];
        int InGrid(int cell) => area.Block.InGrid(cell, problem.Columns);
        Solution[] found =
        [
            .. stages[^1]
                .Incumbent.Solutions.Select(site => site with { Choices = Bytes.From<int>([.. SiteProblem.CellsOf(site).Select(InGrid)]) }),
        ];
        double bound = Bounds.GetValue(problem, whole => new StrongBox<double>(BoundOfAll(whole))).Value;
        return new Conclusion(found, found.Length > 0 ? Math.Min(bound, found[0].Objective) : bound) { IsHeuristic = true };
    }

    // A short exact search of the whole area. Its ledger's bound is true wherever it stops.
    private static double BoundOfAll(SiteProblem problem)
    {
        ISearch search = problem.Search();
        var ledger = new Ledger(new SearchId("bound", 0, 0), search, new SearchRules());
        IBrancher brancher = search.CreateBrancher();
        for (long spent = 0; spent < EffortOfTheBound && ledger.Grant() is { } lease;)
        {
            var subtree = new Subtree(
                search,
                brancher,
                lease.Open[0],
                ledger.Incumbent,
                new SearchRules(Restarts: RestartMode.Never),
                quantum: 0
            );
            long pulses = 0;
            subtree.OnPulse = () =>
            {
                if (++pulses * Visit.EffortBetweenPulses > EffortOfTheBound)
                    subtree.Recall();
            };
            while (!subtree.HasEnded)
                subtree.Step();
            SubtreeReport report = subtree.TakeReport();
            ledger.Apply(lease.Id, 0, 1, report);
            spent += report.Done.Effort;
        }

        return double.IsFinite(ledger.Bound) ? ledger.Bound : search.Precision.Objective(search.Root.Bound);
    }

    private Subarea[] Rank(SiteProblem problem)
    {
        (int rows, int columns) = (((problem.Rows - 1) / Block) + 1, ((problem.Columns - 1) / Block) + 1);
        (decimal[,] scores, decimal[,] open) = SummedBlocks(problem, rows, columns);
        SiteBox? required = problem.Rules.MustInclude is [_, ..] cells ? SiteBox.Of(cells, problem.Columns) : null;

        // The worst of those kept is at the head, and a later one is worse than an equal earlier one.
        var best = new PriorityQueue<Subarea, (decimal Score, long Earliness)>();
        long order = 0;
        for (int top = 0; top < rows; top++)
        {
            for (int left = 0; left < columns; left++)
            {
                for (int height = 1; height <= Math.Min(MaxSide, rows - top); height++)
                {
                    for (int width = 1; width <= Math.Min(Math.Min(MaxSide, MaxBlocks / height), columns - left); width++)
                    {
                        decimal Within(decimal[,] sums) =>
                            sums[top + height, left + width] - sums[top, left + width] - sums[top + height, left] + sums[top, left];
                        var area = new Subarea(
                            top * Block,
                            left * Block,
                            Math.Min(problem.Rows, (top + height) * Block),
                            Math.Min(problem.Columns, (left + width) * Block)
                        );
                        int size = (area.Bottom - area.Top) * (area.Right - area.Left);
                        if (Within(open) < Math.Max(problem.Shape.MinCells, (decimal)MinOpenShare * size))
                            continue;
                        if (
                            required is var (down, across, _)
                            && (
                                down.First.Min < area.Top
                                || down.Last.Max >= area.Bottom
                                || across.First.Min < area.Left
                                || across.Last.Max >= area.Right
                            )
                        )
                            continue;
                        if (best.Count < MostRectangles)
                            best.Enqueue(area, (Within(scores), --order));
                        else
                            best.EnqueueDequeue(area, (Within(scores), --order));
                    }
                }
            }
        }

        return [.. best.UnorderedItems.OrderByDescending(item => item.Priority).Select(item => item.Element)];
    }

    // In decimal, so that equal rectangles tie wherever they lie. Scores too large for that are scaled down.
    private (decimal[,] Scores, decimal[,] Open) SummedBlocks(SiteProblem problem, int rows, int columns)
    {
        double[] costs = [.. problem.Costs.Where(double.IsFinite).DefaultIfEmpty(0)];
        (double offset, double scale) = (Maximises ? 0 : costs.Max() + 1, Math.Min(1, 1e15 / (1 + Math.Max(costs.Max(), -costs.Min()))));
        (decimal[,] scores, decimal[,] open) = (new decimal[rows + 1, columns + 1], new decimal[rows + 1, columns + 1]);
        for (int cell = 0; cell < problem.Costs.Length; cell++)
        {
            if (!problem.IsOpen(cell))
                continue;
            (int row, int column) = ((cell / problem.Columns / Block) + 1, (cell % problem.Columns / Block) + 1);
            scores[row, column] += Math.Round((decimal)((offset - problem.Costs[cell]) * scale), 10);
            open[row, column]++;
        }

        foreach (decimal[,] sums in new[] { scores, open })
        {
            for (int row = 1; row <= rows; row++)
            {
                for (int column = 1; column <= columns; column++)
                    sums[row, column] += sums[row - 1, column] + sums[row, column - 1] - sums[row - 1, column - 1];
            }
        }

        return (scores, open);
    }
}

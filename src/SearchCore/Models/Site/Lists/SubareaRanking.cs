namespace Siting.SearchCore.Models.Site.Lists;

/// <summary>The first of Lin and Kao's two stages: rectangles of coarse blocks, by what their open cells score.</summary>
internal static class SubareaRanking
{
    private const int MostRectangles = 2000;

    public static Block[] Rank(TwoStage method, SiteProblem problem)
    {
        int side = method.BlockSide;
        (int rows, int columns) = (((problem.Rows - 1) / side) + 1, ((problem.Columns - 1) / side) + 1);
        (decimal[,] scores, decimal[,] open) = SummedBlocks(method, problem, rows, columns);
        Block? required = problem.Rules.MustInclude is [_, ..] cells ? SiteBox.Of(cells, problem.Columns).Block : null;

        // The worst of those kept is at the head, and a later one is worse than an equal earlier one.
        var best = new PriorityQueue<Block, (decimal Score, long Earliness)>();
        long order = 0;
        for (int top = 0; top < rows; top++)
        {
            for (int left = 0; left < columns; left++)
            {
                for (int height = 1; height <= Math.Min(method.MaxSide, rows - top); height++)
                {
                    for (int width = 1; width <= Math.Min(Math.Min(method.MaxSide, method.MaxBlocks / height), columns - left); width++)
                    {
                        decimal Within(decimal[,] sums) =>
                            sums[top + height, left + width] - sums[top, left + width] - sums[top + height, left] + sums[top, left];
                        var area = new Block(
                            top * side,
                            Math.Min(problem.Rows, (top + height) * side) - 1,
                            left * side,
                            Math.Min(problem.Columns, (left + width) * side) - 1
                        );
                        int size = (area.Bottom - area.Top + 1) * (area.Right - area.Left + 1);
                        if (Within(open) < Math.Max(problem.Shape.MinCells, (decimal)method.MinOpenShare * size))
                            continue;
                        if (required is { } block && area.Around(block) != area)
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
    private static (decimal[,] Scores, decimal[,] Open) SummedBlocks(TwoStage method, SiteProblem problem, int rows, int columns)
    {
        int side = method.BlockSide;
        double[] costs = [.. problem.Costs.Where(double.IsFinite).DefaultIfEmpty(0)];
        (double offset, double scale) = (
            method.Maximises ? 0 : costs.Max() + 1,
            Math.Min(1, 1e15 / (1 + Math.Max(costs.Max(), -costs.Min())))
        );
        (decimal[,] scores, decimal[,] open) = (new decimal[rows + 1, columns + 1], new decimal[rows + 1, columns + 1]);
        for (int cell = 0; cell < problem.Costs.Length; cell++)
        {
            if (!problem.IsOpen(cell))
                continue;
            (int row, int column) = ((cell / problem.Columns / side) + 1, (cell % problem.Columns / side) + 1);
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

using Google.OrTools.LinearSolver;
using Siting.SearchCore.Models.Site;

namespace Siting.Bench.Peers;

/// <summary>The model of Kao (1996) and Liu and Kao (2013). It has no rule that the site is one piece.</summary>
internal static class SitePeer
{
    public static PeerAnswer Solve(SiteProblem problem, Mip mip)
    {
        SiteShape shape = problem.Shape;
        Variable?[] chosen = [.. problem.Costs.Select(cost => double.IsFinite(cost) ? mip.Binary(cost) : null)];
        Variable? At(int row, int column) =>
            (uint)row < problem.Rows && (uint)column < problem.Columns ? chosen[(row * problem.Columns) + column] : null;

        // A cell outside the site counts its site neighbours to the left and above. An extra row and column count the rim.
        List<(Variable?, double)> edges = [];
        for (int row = 0; row <= problem.Rows; row++)
        {
            for (int column = 0; column <= problem.Columns; column++)
            {
                if ((At(row, column - 1) ?? At(row - 1, column)) is null)
                    continue;
                Variable count = mip.Continuous(shape.Compactness);
                mip.Row(
                    0,
                    double.PositiveInfinity,
                    [(At(row, column), 2), (At(row, column - 1), -1), (At(row - 1, column), -1), (count, 1)]
                );
                edges.Add((count, 1));
            }
        }

        mip.Row(shape.MinCells, shape.MaxCells, chosen.Select(cell => (cell, 1.0)));
        if (shape.Cap(shape.MaxCells) != SiteShape.NoCap)
            mip.Row(0, shape.Cap(shape.MaxCells), edges);
        mip.Solve();
        int[] site = mip.HasSolution ? [.. Enumerable.Range(0, chosen.Length).Where(cell => chosen[cell]?.SolutionValue() > 0.5)] : [];
        return mip.Answer(problem.HalfPerimeterIfAllowed(site) is null ? null : problem.Objective(site).Value);
    }
}

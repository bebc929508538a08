using Siting.SearchCore.Engine;
using Siting.SearchCore.Linear;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Cover;

/// <summary>Solves a small matrix's relaxation by the simplex method, which closes the ties that rough prices only near.</summary>
internal static class SimplexRelaxation
{
    /// <summary>Its rows are the needs, the cuts, the two counts and any budget, and its columns the matrix's variables.</summary>
    public static LinearProgram Build(CoverMatrix matrix, ZeroHalfCut[] cuts, Visit visit)
    {
        int columns = matrix.Facilities.Length;
        var program = new LinearProgram(
            [.. new double[columns], .. matrix.MissCosts],
            visit.Precision.Perturbation(matrix.MeanWeight, visit.ClosingBound)
        );
        for (int row = 0; row < matrix.Needs.Length; row++)
        {
            program.AddRow([.. matrix.VariablesOf(row).Select(variable => new Term(variable, 1))], 1);
            if (matrix.Needs[row].IsHard)
                program.SetBounds(matrix.MissOf(row), 0, 0);
        }

        foreach (ZeroHalfCut cut in cuts)
        {
            IEnumerable<int> variables = cut.Rows.SelectMany(matrix.VariablesOf).Concat(cut.OddVariables);
            program.AddRow([.. variables.CountBy(variable => variable).Select(term => new Term(term.Key, term.Value))], cut.Least);
        }

        for (int level = 0; level < 2; level++)
        {
            (int first, int count) = matrix.ColumnsOf(level).GetOffsetAndLength(columns);
            program.AddRow(
                [.. Enumerable.Range(first, count).Select(column => new Term(column, 1))],
                double.NegativeInfinity,
                matrix.Room[level]
            );
        }

        if (matrix.Funds is { Left: > 0 } funds)
        {
            // The row is scaled to the size of the others. Its limit is eased by more than that division can lose.
            double unit = funds.Left / Math.Max(1, matrix.Room.Max());
            program.AddRow(
                [.. funds.Costs.Select((cost, column) => new Term(column, cost / unit))],
                double.NegativeInfinity,
                (funds.Left / unit) + Rounding.Allowance(funds.Costs.Length + 4, funds.Left / unit)
            );
        }

        return program;
    }

    public static double[] Duals(LinearProgram program, int rows) =>
        [.. Enumerable.Range(0, rows).Select(row => program.Dual(row) > 0 ? program.Dual(row) : 0)];

    /// <summary>Of the matrix and the cuts of a rough iterate.</summary>
    public static Iterate Solve(Iterate rough, Visit visit)
    {
        CoverMatrix matrix = rough.Matrix;
        int columns = matrix.Facilities.Length;
        LinearProgram program = Build(matrix, rough.Cuts, visit);
        program.Solve(visit.ClosingBound - matrix.ObjectiveOffset, visit.Spend);
        visit.RaiseBound(matrix.ObjectiveOffset + program.Bound);
        float[] Values(int first, int count) =>
            [.. Enumerable.Range(first, count).Select(column => (float)Math.Clamp(program.Value(column), 0, 1))];
        double[] prices = Duals(program, rough.Prices.Length);
        return new Iterate(matrix, Values(0, columns), Values(columns, matrix.Needs.Length), prices)
        {
            Cuts = rough.Cuts,
            EstimatedBound = matrix.ObjectiveOffset + program.Bound,
        };
    }
}

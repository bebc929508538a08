using Siting.SearchCore.Engine;
using Siting.SearchCore.Linear;

namespace Siting.SearchCore.Cover;

/// <summary>Solves a small matrix's relaxation by the simplex method, which closes the ties that rough prices only near.</summary>
internal static class ExactPrices
{
    /// <summary>After the matrix's columns the program has one for each need, for missing it though its gate is met.</summary>
    public static Estimate Solve(CoverMatrix matrix, Precision precision, Visit visit)
    {
        int columns = matrix.Facilities.Length;
        var program = new LinearProgram(
            [.. new double[columns], .. matrix.Stakes],
            precision.Step > 0 ? precision.Step * 1e-4 : -matrix.Ideal * 1e-12
        );
        for (int row = 0; row < matrix.Needs.Length; row++)
        {
            Need need = matrix.Needs[row];
            IEnumerable<int> terms = [.. need.Columns, columns + row, .. need.Gate >= 0 ? [columns + need.Gate] : Array.Empty<int>()];
            program.AddRow([.. terms.Select(column => new Term(column, 1))], 1);
            if (need.IsHard)
                program.SetBounds(columns + row, 0, 0);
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

        program.Solve(visit.ClosingBound - matrix.Ideal, visit.Spend);
        visit.RaiseBound(program.Bound + (matrix.Ideal * (1 + 1e-13)));
        float[] Values(int first, int count) =>
            [.. Enumerable.Range(first, count).Select(column => (float)Math.Clamp(program.Value(column), 0, 1))];
        double[] prices = [.. Enumerable.Range(0, matrix.Needs.Length).Select(row => program.Dual(row) > 0 ? program.Dual(row) : 0)];
        return new Estimate(matrix, Values(0, columns), Values(columns, matrix.Needs.Length), prices);
    }
}

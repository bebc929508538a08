using System.Collections;
using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Cover;

/// <summary>
/// A cut on an odd number of needs. Their rows add up to at least that number. Add once more each variable that is in
/// an odd number of them, and the sum is even for every plan, so it is at least that number plus one. The terms are
/// worked out here from the matrix, so a cut is true whatever chose its rows.
/// </summary>
internal sealed class OddSet
{
    public OddSet(CoverMatrix matrix, int[] rows)
    {
        BrokenInvariantException.Unless(rows.Length % 2 == 1, "A cut has an odd number of needs.");
        int[][] variablesOfRows = Array.ConvertAll(rows, matrix.VariablesOf);
        var isOdd = new BitArray(matrix.VariableCount);
        foreach (int[] variables in variablesOfRows)
        {
            foreach (int variable in variables)
                isOdd[variable] ^= true;
        }

        List<int> odd = [];
        foreach (int[] variables in variablesOfRows)
        {
            foreach (int variable in variables)
            {
                if (isOdd[variable])
                    odd.Add(variable);
                isOdd[variable] = false;
            }
        }

        (Rows, OddVariables) = (rows, [.. odd]);
    }

    public int[] Rows { get; }

    public int[] OddVariables { get; }

    /// <summary>What the rows and the odd variables add up to, at least.</summary>
    public int Least => Rows.Length + 1;

    /// <summary>The cut on what these needs have become in a matrix, if their number is still odd.</summary>
    public static OddSet? Named(int[] needs, CoverMatrix matrix)
    {
        int[] rows = [.. needs.Select(name => matrix.Heirs[name]).Where(row => row >= 0).Order()];
        return rows.Length > 1 && rows.Length % 2 == 1 ? new OddSet(matrix, rows) : null;
    }

    public int[] NamesIn(CoverMatrix matrix) => Array.ConvertAll(Rows, row => matrix.Needs[row].Name);
}

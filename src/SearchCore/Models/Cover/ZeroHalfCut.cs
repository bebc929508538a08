using System.Collections;
using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Cover;

/// <summary>
/// A {0, 1/2}-Chvátal-Gomory cut (Caprara and Fischetti 1996), on an odd number of needs. Their rows add up to at least that number.
/// Add once more each variable that is in an odd number of them, and the sum is even for every plan, so it is at least that number
/// plus one. The terms are worked out here from the matrix, so a cut is true whatever chose its rows.
/// </summary>
internal sealed class ZeroHalfCut
{
    public ZeroHalfCut(CoverMatrix matrix, int[] rows)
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

    /// <summary>
    /// Finds the rows that a cut's needs have become in a matrix, and says whether they still make a cut. Two needs that
    /// have merged cancel out, since twice a row changes no parity.
    /// </summary>
    public static bool TryMap(int[] needs, CoverMatrix matrix, List<int> rows)
    {
        rows.Clear();
        foreach (int name in needs)
        {
            if (matrix.RowOfOriginal[name] is >= 0 and int row && !rows.Remove(row))
                rows.Add(row);
        }

        return rows.Count > 1 && rows.Count % 2 == 1;
    }

    public int[] NamesIn(CoverMatrix matrix) => Array.ConvertAll(Rows, row => matrix.Needs[row].Name);
}

namespace Siting.SearchCore.Cover;

/// <summary>The needs that a relaxation meets with little slack, and their variables that have a share. Both are numbered anew.</summary>
internal sealed class TightNeeds
{
    private const float LeastShare = 0.005f;
    private const float MostSlack = 0.4f;

    public TightNeeds(Estimate estimate, Action<long> spend)
    {
        CoverMatrix matrix = estimate.Matrix;
        float[] values = [.. estimate.Shares, .. estimate.Missed];
        var numberOfVariable = new int[values.Length];
        NumberOfRow = new int[matrix.Needs.Length];
        Array.Fill(numberOfVariable, -1);
        Array.Fill(NumberOfRow, -1);
        List<int> rows = [],
            members = [];
        List<int[]> variablesOf = [];
        List<float> shares = [],
            costs = [];
        for (int row = 0; row < matrix.Needs.Length; row++)
        {
            int[] variables = matrix.VariablesOf(row);
            spend(40 + (3 * variables.Length));
            float slack = -1;
            foreach (int variable in variables)
                slack += values[variable];

            // A need that falls short is missed by that much.
            if ((values[matrix.MissOf(row)] -= Math.Min(0, slack)) > 1 - LeastShare || slack > MostSlack)
                continue;
            members.Clear();
            float cost = Math.Max(0, slack);
            foreach (int variable in variables)
            {
                if (values[variable] < LeastShare)
                    continue;
                if (numberOfVariable[variable] < 0)
                {
                    numberOfVariable[variable] = shares.Count;
                    shares.Add(values[variable]);
                }

                members.Add(numberOfVariable[variable]);
                cost += values[variable];
            }

            if (members.Count < 2)
                continue;
            NumberOfRow[row] = rows.Count;
            rows.Add(row);
            variablesOf.Add([.. members]);
            costs.Add(cost);
        }

        (Rows, VariablesOf, Costs, Shares) = ([.. rows], [.. variablesOf], [.. costs], [.. shares]);
        NeedsOf = SparseRows.Transpose(VariablesOf, Shares.Length);
    }

    /// <summary>For each tight need, its row of the matrix.</summary>
    public int[] Rows { get; }

    /// <summary>For each row of the matrix, its number here, or -1.</summary>
    public int[] NumberOfRow { get; }

    public int[][] VariablesOf { get; }

    public int[][] NeedsOf { get; }

    /// <summary>For each tight need, its slack and the shares of its variables.</summary>
    public float[] Costs { get; }

    public float[] Shares { get; }
}

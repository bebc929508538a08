using Siting.SearchCore.Linear;

namespace Siting.SearchCore.Models.Cover;

/// <summary>The needs that an iterate meets with little slack, and their variables that are above 0. Both are numbered anew.</summary>
internal sealed class SupportGraph
{
    private const float LeastShare = 0.005f;
    private const float MostSlack = 0.4f;

    // For each row of the matrix, its number here, or -1.
    private readonly int[] numberOfRow;

    public SupportGraph(Iterate iterate, Action<long> spend)
    {
        CoverMatrix matrix = iterate.Matrix;
        float[] values = [.. iterate.Shares, .. iterate.Missed];
        var numberOfVariable = new int[values.Length];
        numberOfRow = new int[matrix.Needs.Length];
        Array.Fill(numberOfVariable, -1);
        Array.Fill(numberOfRow, -1);
        List<int> rows = [],
            variables = [],
            members = [];
        List<int[]> variablesOf = [];
        List<float> shares = [],
            costs = [];
        for (int row = 0; row < matrix.Needs.Length; row++)
        {
            matrix.ListVariables(row, variables);
            spend(40 + (3 * variables.Count));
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
            numberOfRow[row] = rows.Count;
            rows.Add(row);
            variablesOf.Add([.. members]);
            costs.Add(cost);
        }

        Rows = [.. rows];
        VariablesOf = [.. variablesOf];
        Costs = [.. costs];
        Shares = [.. shares];
        NeedsOf = IndexLists.Transpose(VariablesOf, Shares.Length);
    }

    private SupportGraph(SupportGraph whole, int[] needs)
    {
        (numberOfRow, Shares) = ([], whole.Shares);
        (Rows, VariablesOf, Costs) = (
            Array.ConvertAll(needs, need => whole.Rows[need]),
            Array.ConvertAll(needs, need => whole.VariablesOf[need]),
            Array.ConvertAll(needs, need => whole.Costs[need])
        );
        NeedsOf = IndexLists.Transpose(VariablesOf, Shares.Length);
    }

    /// <summary>For each tight need, its row of the matrix.</summary>
    public int[] Rows { get; }

    public int[][] VariablesOf { get; }

    public int[][] NeedsOf { get; }

    /// <summary>For each tight need, its slack and the shares of its variables.</summary>
    public float[] Costs { get; }

    public float[] Shares { get; }

    /// <summary>Deals the needs out at random, so that a variable of each part has about so many.</summary>
    public SupportGraph[] Deal(int needsOfAVariable, Random random)
    {
        double crowd = NeedsOf.Sum(needs => (double)needs.Length * needs.Length) / Math.Max(1, NeedsOf.Sum(needs => (long)needs.Length));
        int parts = (int)(crowd / needsOfAVariable);
        if (parts < 2)
            return [this];
        int[] dealt = [.. Enumerable.Range(0, Rows.Length)];
        random.Shuffle(dealt);
        return [.. dealt.Chunk(1 + (dealt.Length / parts)).Select(needs => new SupportGraph(this, needs))];
    }

    /// <summary>Turns rows of the matrix into their numbers here. False if one is not tight.</summary>
    public bool TryRenumber(List<int> rows)
    {
        for (int at = 0; at < rows.Count; at++)
        {
            if ((rows[at] = numberOfRow[rows[at]]) < 0)
                return false;
        }

        return true;
    }
}

using Siting.SearchCore.Linear;
using Lanes = System.Runtime.Intrinsics.Vector256<float>;

namespace Siting.SearchCore.Models.Cover;

/// <summary>
/// Multiplies by a matrix and its cuts, in all lanes at once. The cuts' rows follow the needs'. A cut is summed from the
/// sums of its needs and from its odd variables, which takes far fewer terms than its row has.
/// </summary>
internal sealed class BatchedMatrix
{
    private readonly int needCount,
        variableCount;
    private readonly SparseRows variablesOfNeeds,
        needsOfVariables;
    private readonly NeedTree? tree;
    private readonly Lanes[] needPrices;
    private SparseRows needsOfCuts = new([]),
        variablesOfCuts = new([]),
        cutsOfNeeds = new([]),
        cutsOfVariables = new([]);

    public BatchedMatrix(CoverMatrix matrix)
    {
        (needCount, variableCount) = (matrix.Needs.Length, matrix.VariableCount);
        tree = NeedTree.Of(matrix);
        int[][] byNeed = [.. Enumerable.Range(0, tree is null ? needCount : 0).Select(matrix.VariablesOf)];
        (variablesOfNeeds, needsOfVariables) = (new(byNeed), new(IndexLists.Transpose(byNeed, variableCount)));
        needPrices = new Lanes[needCount];
    }

    public ZeroHalfCut[] Cuts { get; private set; } = [];

    /// <summary>How many terms one product has.</summary>
    public long Size => (tree?.Size ?? variablesOfNeeds.Size) + needsOfCuts.Size + variablesOfCuts.Size;

    public void Use(ZeroHalfCut[] cuts)
    {
        Cuts = cuts;
        int[][] needs = Array.ConvertAll(cuts, cut => cut.Rows),
            variables = Array.ConvertAll(cuts, cut => cut.OddVariables);
        (needsOfCuts, cutsOfNeeds) = (new(needs), new(IndexLists.Transpose(needs, needCount)));
        (variablesOfCuts, cutsOfVariables) = (new(variables), new(IndexLists.Transpose(variables, variableCount)));
    }

    public void SumRows(Lanes[] shares, Lanes[] sums)
    {
        if (tree is null)
            variablesOfNeeds.Sum(shares, sums);
        else
            tree.SumRows(shares, sums);
        if (Cuts.Length == 0)
            return;
        needsOfCuts.Sum(sums, sums.AsSpan(needCount));
        variablesOfCuts.Sum(shares, sums.AsSpan(needCount), adds: true);
    }

    public void SumColumns(Lanes[] prices, Lanes[] sums)
    {
        if (Cuts.Length == 0)
        {
            SumNeeds(prices, sums);
            return;
        }

        prices.AsSpan(0, needCount).CopyTo(needPrices);
        cutsOfNeeds.Sum(prices.AsSpan(needCount), needPrices, adds: true);
        SumNeeds(needPrices, sums);
        cutsOfVariables.Sum(prices.AsSpan(needCount), sums, adds: true);
    }

    private void SumNeeds(Lanes[] prices, Lanes[] sums)
    {
        if (tree is null)
            needsOfVariables.Sum(prices, sums);
        else
            tree.SumColumns(prices, sums);
    }
}

using System.Runtime.Intrinsics;
using Siting.SearchCore.Models.Cover;

namespace Siting.Tests.Unit.Models.Cover;

public class NeedTreeTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ItsProducts_AreThoseOfTheMatrix_InFarFewerTerms(bool hasGates)
    {
        const int Columns = 400;
        var random = new Random(1);
        (double X, double Y) Anywhere() => (random.NextDouble(), random.NextDouble());
        (double X, double Y)[] sites = [.. Enumerable.Range(0, Columns).Select(_ => Anywhere())];
        Need NeedAt((double X, double Y) point, int row) =>
            new(
                row,
                [.. Enumerable.Range(0, Columns).Where(site => double.Hypot(sites[site].X - point.X, sites[site].Y - point.Y) < 0.3)],
                1,
                hasGates && row > 100 && row % 2 == 0 ? random.Next(100) : -1
            );
        Need[] needs = [.. Enumerable.Range(0, 3000).Select(row => NeedAt(Anywhere(), row))];
        var matrix = new CoverMatrix(Columns, [.. Enumerable.Range(0, Columns)], needs, (0, needs.Length), [5, 0], []);
        NeedTree tree = NeedTree.Of(matrix);

        // Whole numbers are added exactly in any order.
        Vector256<float>[] Draw(int count) =>
            [.. Enumerable.Range(0, count).Select(_ => Vector256.CreateSequence((float)random.Next(9), 1))];
        (Vector256<float>[] shares, Vector256<float>[] prices) = (Draw(matrix.VariableCount), Draw(needs.Length));
        (Vector256<float>[] rowSums, Vector256<float>[] columnSums) = (Draw(needs.Length), Draw(matrix.VariableCount));
        tree.SumRows(shares, rowSums);
        tree.SumColumns(prices, columnSums);

        (var byRow, var byColumn) = (new Vector256<float>[needs.Length], new Vector256<float>[matrix.VariableCount]);
        for (int row = 0; row < needs.Length; row++)
        {
            foreach (int variable in matrix.VariablesOf(row))
                (byRow[row], byColumn[variable]) = (byRow[row] + shares[variable], byColumn[variable] + prices[row]);
        }

        Assert.Equal(byRow, rowSums);
        Assert.Equal(byColumn, columnSums);
        Assert.InRange(tree.Size, 1, matrix.Size / 3);
    }
}

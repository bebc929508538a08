namespace Siting.SearchCore.Models.Cover;

/// <summary>Tells how far columns are from a need, by the needs that they share, since a problem need not have coordinates.</summary>
internal sealed class Districts
{
    // Samples of these sizes stand for the matrix.
    private const int ColumnsOfANeed = 6,
        NeedsOfAColumn = 16;

    private readonly CoverMatrix matrix;
    private readonly int[][] someColumns;

    public Districts(CoverMatrix matrix)
    {
        this.matrix = matrix;
        var random = new Random(1);
        bool[] isSampled =
        [
            .. matrix.NeedsOf.Select(needs =>
                needs.Length > 0 && random.Next(matrix.Needs[needs[random.Next(needs.Length)]].Columns.Length) < ColumnsOfANeed
            ),
        ];
        someColumns = Array.ConvertAll(matrix.Needs, need => Array.FindAll(need.Columns, column => isSampled[column]));
    }

    /// <summary>For each column, about what share of the needs is nearer to one need than it is.</summary>
    public double[] From(int centre, Action<long> spend)
    {
        spend((10L * ColumnsOfANeed * matrix.Needs.Length) + (4L * NeedsOfAColumn * matrix.Facilities.Length));
        int[] outward = matrix.NeedsOutwardFrom(centre, row => someColumns[row]),
            ranks = new int[outward.Length];
        for (int rank = 0; rank < outward.Length; rank++)
            ranks[outward[rank]] = rank;
        return Array.ConvertAll(matrix.NeedsOf, needs =>
        {
            (double sum, int count) = (0, 0);
            for (int at = 0; at < needs.Length; at += 1 + (needs.Length / NeedsOfAColumn))
                (sum, count) = (sum + ranks[needs[at]], count + 1);
            return sum / Math.Max(1, count) / ranks.Length;
        });
    }
}

namespace Siting.SearchCore.Models.Cover;

/// <summary>The columns that any thread's relaxations have wanted, among which good plans mostly lie.</summary>
internal sealed class CoreColumns(CoverMatrix matrix)
{
    private const float LeastShare = 0.02f;

    private readonly Lock turn = new();
    private readonly bool[] isListed = new bool[matrix.Facilities.Length];

    /// <summary>For each level, in the order in which they came. Each change makes new lists.</summary>
    public int[][] ByLevel { get; private set; } =
    [
        [],
        [],
    ];

    public bool Has(int column) => isListed[column];

    public void Add(Iterate iterate)
    {
        lock (turn)
        {
            List<int> added = [];
            for (int at = 0; at < iterate.Shares.Length; at++)
            {
                if (
                    iterate.Shares[at] >= LeastShare
                    && matrix.ColumnOf(iterate.Matrix.Facilities[at]) is >= 0 and int column
                    && !isListed[column]
                )
                    added.Add(column);
            }

            added.ForEach(column => isListed[column] = true);
            ByLevel = [.. ByLevel.Select(int[] (known, level) => [.. known, .. added.Where(column => matrix.LevelOf(column) == level)])];
        }
    }
}

namespace Siting.SearchCore.Models.Cover;

/// <summary>
/// A question that splits a branch: is this column open, or is this need met? Barring one column does little when
/// its neighbour is nearly as good, but missing a need bars the whole neighbourhood.
/// </summary>
/// <param name="Share">How far the relaxation says yes.</param>
internal readonly record struct Split(bool IsNeed, int Index, double Share)
{
    /// <summary>For shares that are all but whole. It leans to the open ones.</summary>
    public static Split OnMostFractional(float[] shares, int columns)
    {
        int most = Enumerable.Range(0, columns).MaxBy(column => shares[column] * (1.01 - shares[column]));
        return new Split(false, most, shares[most]);
    }

    /// <summary>Every question that is still open and that the shares answer neither way.</summary>
    public static List<Split> Undecided(CoverMatrix matrix, Domain domain, float[] shares, double margin)
    {
        List<Split> splits = [];
        for (int column = 0; column < shares.Length; column++)
        {
            if (domain.Columns[column] == ColumnState.Free && shares[column] > margin && shares[column] < 1 - margin)
                splits.Add(new Split(false, column, shares[column]));
        }

        var met = new double[matrix.Needs.Length];
        for (int column = 0; column < shares.Length; column++)
        {
            double share =
                domain.Columns[column] == ColumnState.Free ? shares[column]
                : domain.Columns[column] == ColumnState.Open ? 1
                : 0;
            if (share > 0)
                foreach (int row in matrix.NeedsOf[column])
                    met[row] += share;
        }

        // A need that its gate makes up for is not held to a yes, so asking would change nothing.
        for (int row = 0; row < met.Length; row++)
        {
            double allowed = matrix.Needs[row].Gate is >= 0 and int gate ? Math.Min(1, met[gate]) : 1;
            if (!domain.IsHard[row] && met[row] > margin && met[row] < allowed - margin)
                splits.Add(new Split(true, row, met[row]));
        }

        return splits;
    }

    public int Name(CoverMatrix matrix) => IsNeed ? ~matrix.Needs[Index].Name : matrix.Facilities[Index];

    public CoverBranch Apply(CoverBranch branch, CoverMatrix matrix, bool yes) =>
        !IsNeed ? (yes ? branch.Opening(matrix.Facilities[Index]) : branch.Barring(matrix.Facilities[Index]))
        : yes ? branch.Meeting(matrix.Needs[Index].Name)
        : branch.Barring(matrix.Needs[Index].Columns.Select(column => matrix.Facilities[column]));
}

namespace Siting.SearchCore.Models.Cover;

internal enum ColumnState : byte
{
    Barred,
    Free,
    Open,
}

/// <summary>A matrix together with the branch that it was made for. It serves every branch inside that one.</summary>
internal sealed class PresolvedBranch(CoverMatrix matrix, CoverBranch builtFrom)
{
    public CoverMatrix Matrix { get; } = matrix;

    public CoverBranch BuiltFrom { get; } = builtFrom;

    /// <summary>A need that goes by another's name in this matrix is not enforced, which only weakens a bound.</summary>
    public Domain DomainOf(CoverBranch branch)
    {
        var domain = new Domain(new ColumnState[Matrix.Facilities.Length], new bool[Matrix.Needs.Length]);
        for (int column = 0; column < domain.Columns.Length; column++)
            domain.Columns[column] = branch.IsFree(Matrix.Facilities[column]) ? ColumnState.Free : ColumnState.Barred;
        for (int row = 0; row < domain.IsHard.Length; row++)
            domain.IsHard[row] = Matrix.Needs[row].IsHard;
        foreach (int facility in branch.Open.AsSpan(BuiltFrom.Open.Length))
            domain.Columns[Matrix.ColumnOf(facility)] = ColumnState.Open;
        foreach (int need in branch.Met.AsSpan(BuiltFrom.Met.Length))
        {
            if (Matrix.RowOf(need) is >= 0 and int row)
                domain.IsHard[row] = true;
        }

        return domain;
    }

    /// <summary>The open facilities, and then those that a relaxation takes a good share of, the largest first.</summary>
    public IEnumerable<int> MostWantedFirst(float[] shares) =>
        BuiltFrom.Open.Concat(
            Enumerable
                .Range(0, Matrix.Facilities.Length)
                .Where(column => shares[column] > 0.25)
                .OrderByDescending(column => shares[column])
                .Select(column => Matrix.Facilities[column])
        );
}

/// <summary>A branch's decisions, by the columns and rows of one matrix.</summary>
internal sealed record Domain(ColumnState[] Columns, bool[] IsHard);

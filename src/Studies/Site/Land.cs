using Siting.Formats;

namespace Siting.Studies.Site;

/// <summary>The cells that a rule closed, of those that the rules before it left open.</summary>
internal sealed record Exclusion(string Rule, int Cells);

/// <summary>Which cells are open, and which rule closed each of the others.</summary>
/// <param name="ClosedBy">For each cell, the number of its rule from 1, or 0 if it is open.</param>
internal sealed record Land(byte[] ClosedBy, List<Exclusion> Exclusions)
{
    public const int MostRules = byte.MaxValue;

    public int OpenCells => ClosedBy.Length - Exclusions.Sum(exclusion => exclusion.Cells);

    /// <summary>Closes the open cells whose value fails a test.</summary>
    /// <param name="isAsked">The user wrote this rule, so it is listed even if it closes nothing.</param>
    public void Close(string rule, double[] values, Func<double, bool> fails, bool isAsked = true)
    {
        if (Exclusions.Count == MostRules)
            throw new InputException(rule, $"more than {MostRules} rules close land.", "Merge some of them.");
        int closed = 0;
        for (int cell = 0; cell < values.Length; cell++)
        {
            if (ClosedBy[cell] != 0 || !fails(values[cell]))
                continue;
            ClosedBy[cell] = (byte)(Exclusions.Count + 1);
            closed++;
        }

        if (closed > 0 || isAsked)
            Exclusions.Add(new Exclusion(rule, closed));
    }
}

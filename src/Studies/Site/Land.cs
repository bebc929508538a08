using Siting.Formats;

namespace Siting.Studies.Site;

/// <summary>The cells that a rule closed, of those that the rules before it left open.</summary>
internal sealed record Exclusion(string Rule, int Cells)
{
    /// <summary>The rule for a reader of the report, if that differs.</summary>
    public string? Wording { get; init; }

    /// <summary>The name of the reading that it tests, if any.</summary>
    public string? Layer { get; init; }

    /// <summary>A bit for each cell that it would close by itself. Null in a job that 1.0.0 stored.</summary>
    public int[]? Meets { get; init; }

    /// <summary>It closes gaps in the data, and the user did not write it.</summary>
    public bool IsImplied { get; init; }

    public string InWords => Wording ?? Rule;
}

/// <summary>Which cells are open, and which rule closed each of the others.</summary>
/// <param name="ClosedBy">For each cell, the number of its rule from 1, or 0 if it is open.</param>
internal sealed record Land(byte[] ClosedBy, List<Exclusion> Exclusions)
{
    public const int MostRules = byte.MaxValue;

    public int OpenCells => ClosedBy.Length - Exclusions.Sum(exclusion => exclusion.Cells);

    /// <summary>Whether a rule, counted from 0, closes a cell, even if an earlier one does too.</summary>
    public Func<int, bool> Closes(int rule) =>
        Exclusions[rule].Meets is { } bits ? cell => (bits[cell >> 5] & (1 << cell)) != 0 : cell => ClosedBy[cell] == rule + 1;

    /// <summary>For each cell that just one rule closes, the number of that rule from 1.</summary>
    public byte[] ClosedOnlyBy()
    {
        byte[] only = [.. ClosedBy];
        foreach ((int rule, Exclusion exclusion) in Exclusions.Index())
        {
            foreach ((int word, int bits) in (exclusion.Meets ?? []).Index())
            {
                for (int left = bits; left != 0; left &= left - 1)
                {
                    int cell = (word << 5) + int.TrailingZeroCount(left);
                    if (only[cell] != rule + 1)
                        only[cell] = 0;
                }
            }
        }

        return only;
    }

    /// <summary>Closes the open cells whose value fails a test.</summary>
    /// <param name="isAsked">The user wrote this rule, so it is listed even if it closes nothing.</param>
    public void Close(
        string rule,
        double[] values,
        Func<double, bool> fails,
        bool isAsked = true,
        string? wording = null,
        string? layer = null
    )
    {
        if (Exclusions.Count == MostRules)
            throw new InputException(rule, $"more than {MostRules} rules close land.", "Merge some of them.");
        int closed = 0;
        var meets = new int[(values.Length + 31) / 32];
        for (int cell = 0; cell < values.Length; cell++)
        {
            if (!fails(values[cell]))
                continue;
            meets[cell >> 5] |= 1 << cell;
            if (ClosedBy[cell] != 0)
                continue;
            ClosedBy[cell] = (byte)(Exclusions.Count + 1);
            closed++;
        }

        if (closed > 0 || isAsked)
            Exclusions.Add(
                new Exclusion(rule, closed)
                {
                    Wording = wording,
                    Layer = layer,
                    Meets = meets,
                    IsImplied = !isAsked,
                }
            );
    }
}

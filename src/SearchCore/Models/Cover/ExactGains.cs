namespace Siting.SearchCore.Models.Cover;

/// <summary>The weight that a changing set of open columns covers.</summary>
internal sealed class ExactGains(CoverMatrix matrix)
{
    private readonly int[] hits = new int[matrix.Needs.Length],
        gates = [.. matrix.Needs.Select(need => need.Gate)];

    // For a gate this grows by the weight of each need behind it that is met.
    private readonly double[] worth = [.. matrix.Needs.Select(need => need.Weight)];
    private double gained;

    public bool IsMet(int need) => hits[need] > 0;

    public void Open(int column)
    {
        foreach (int need in matrix.NeedsOf[column])
        {
            if (hits[need]++ == 0)
                Change(need, worth[need]);
        }
    }

    public void Close(int column)
    {
        foreach (int need in matrix.NeedsOf[column])
        {
            if (--hits[need] == 0)
                Change(need, -worth[need]);
        }
    }

    public double Gain(int column)
    {
        gained = 0;
        Open(column);
        double gain = gained;
        Close(column);
        return gain;
    }

    private void Change(int need, double weight)
    {
        int gate = gates[need];
        if (gate >= 0)
            worth[gate] += weight;
        if (gate < 0 || hits[gate] > 0)
            gained += weight;
    }
}

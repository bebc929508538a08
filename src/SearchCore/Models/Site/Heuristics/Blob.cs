namespace Siting.SearchCore.Models.Site.Heuristics;

/// <summary>Connected spots of a window that change one at a time, and their rim.</summary>
internal sealed class Blob(Window window)
{
    // By the eight cells around a cell, clockwise from the one above: whether its neighbours stay joined without it.
    private static readonly bool[] StaysJoined = [.. Enumerable.Range(0, 256).Select(NeighboursStayJoined)];

    private readonly int[] ring =
        [-window.Stride, 1 - window.Stride, 1, window.Stride + 1, window.Stride, window.Stride - 1, -1, -1 - window.Stride],
        rim = new int[window.Costs.Length],
        placeOnRim = new int[window.Costs.Length];
    private int rimCount;

    public byte[] IsIn { get; } = new byte[window.Costs.Length];

    /// <summary>For each spot, how many of its four neighbours are in.</summary>
    public byte[] Neighbours { get; } = new byte[window.Costs.Length];

    /// <summary>The spots that are in and have a side free.</summary>
    public ReadOnlySpan<int> Rim => rim.AsSpan(0, rimCount);

    /// <summary>Whether it surely stays in one piece if one spot leaves and another joins.</summary>
    public bool CanRemove(int spot, int added)
    {
        int around = 0;
        for (int i = 0; i < 8; i++)
            around |= (spot + ring[i] == added ? 1 : IsIn[spot + ring[i]]) << i;
        return StaysJoined[around];
    }

    /// <summary>Returns 1 if the spot joined, and -1 if it left.</summary>
    public int Toggle(int spot)
    {
        int change = IsIn[spot] == 1 ? -1 : 1;
        IsIn[spot] ^= 1;
        UpdateRim(spot);
        foreach (int step in window.Steps)
        {
            Neighbours[spot + step] = (byte)(Neighbours[spot + step] + change);
            UpdateRim(spot + step);
        }

        return change;
    }

    private static bool NeighboursStayJoined(int around)
    {
        int sides = 0,
            links = 0;
        for (int side = 0; side < 8; side += 2)
        {
            int bits = (around | (around << 8)) >> side;
            sides += bits & 1;
            if ((bits & 7) == 7)
                links++;
        }

        return sides - links <= 1;
    }

    // Places count from 1, with 0 for none.
    private void UpdateRim(int spot)
    {
        bool belongs = IsIn[spot] == 1 && Neighbours[spot] < 4;
        if (belongs == placeOnRim[spot] > 0)
            return;
        if (belongs)
        {
            rim[rimCount++] = spot;
            placeOnRim[spot] = rimCount;
            return;
        }

        int last = rim[placeOnRim[spot] - 1] = rim[--rimCount];
        placeOnRim[last] = placeOnRim[spot];
        placeOnRim[spot] = 0;
    }
}

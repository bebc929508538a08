namespace Siting.SearchCore.Models.Site;

/// <summary>Holds the warm starts of the latest branches that were handed back. Any thread may call it.</summary>
internal sealed class WarmStartCache
{
    private const long MostSpots = 3_000_000;

    private readonly Lock turn = new();
    private readonly Dictionary<long, BoxWarmStart> starts = [];
    private long first,
        next,
        spots;

    public byte[] Put(BoxWarmStart start)
    {
        lock (turn)
        {
            (starts[next], spots) = (start, spots + start.Flows!.Weight);
            while (spots > MostSpots)
                Remove(first++);
            return BitConverter.GetBytes(next++);
        }
    }

    /// <summary>Null unless the ticket's start holds for this branch. It may have been another process's ticket.</summary>
    public BoxWarmStart? Take(byte[]? ticket, SiteBranch branch, double closingBound)
    {
        lock (turn)
        {
            return
                ticket is { Length: sizeof(long) }
                && Remove(BitConverter.ToInt64(ticket)) is { } start
                && closingBound <= start.Origin.ClosingBound
                && branch.IsWithin(start.Origin.Branch)
                ? start
                : null;
        }
    }

    private BoxWarmStart? Remove(long ticket)
    {
        if (starts.Remove(ticket, out BoxWarmStart? start))
            spots -= start.Flows!.Weight;
        return start;
    }
}

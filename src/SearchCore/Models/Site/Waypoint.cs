namespace Siting.SearchCore.Models.Site;

/// <summary>A decision that the site has a cell in one of some blocks, or has none in any.</summary>
internal sealed record Waypoint(Block[] Blocks, bool IsVisited)
{
    /// <summary>The only cell that a visit can be to, if there is just one.</summary>
    public Block? OnlyCell => Blocks is [var block] && block.Top == block.Bottom && block.Left == block.Right ? block : null;

    /// <summary>Adds what waypoints say of single cells to a window's fixings. Null if the two disagree, so that no site is left.</summary>
    public static Fixing[]? Fix(Waypoint[] waypoints, Window window, Fixing[]? cells)
    {
        cells ??= window.Unfixed();
        foreach (Waypoint waypoint in waypoints.Where(waypoint => !waypoint.IsVisited || waypoint.OnlyCell is not null))
        {
            Fixing decided = waypoint.IsVisited ? Fixing.In : Fixing.Out;
            foreach (int spot in waypoint.Spots(window))
            {
                if (cells[spot] != Fixing.Free && cells[spot] != decided)
                    return null;
                cells[spot] = decided;
            }
        }

        return cells;
    }

    public IEnumerable<int> Spots(Window window)
    {
        foreach (Block block in Blocks)
        {
            for (int row = Math.Max(0, block.Top - window.Top); row <= Math.Min(window.Rows - 1, block.Bottom - window.Top); row++)
            {
                int last = Math.Min(window.Columns - 1, block.Right - window.Left);
                for (int column = Math.Max(0, block.Left - window.Left); column <= last; column++)
                    yield return window.Spot(row, column);
            }
        }
    }
}

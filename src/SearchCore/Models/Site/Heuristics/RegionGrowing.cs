namespace Siting.SearchCore.Models.Site.Heuristics;

/// <summary>Makes connected shapes by spreading over open land.</summary>
internal sealed class RegionGrowing(Terrain terrain)
{
    /// <summary>Adds neighbours, the lowest rank first, until the size is reached or the patch is used up.</summary>
    public int[] Grow(int[] start, int size, Func<int, double> rank)
    {
        List<int> site = [.. start];
        HashSet<int> seen = [.. start];
        var frontier = new PriorityQueue<int, double>();
        for (int done = 0; site.Count < size; site.Add(frontier.Dequeue()))
        {
            for (; done < site.Count; done++)
            {
                foreach (int next in Neighbours(site[done]))
                {
                    if (seen.Add(next))
                        frontier.Enqueue(next, rank(next));
                }
            }

            if (frontier.Count == 0)
                break;
        }

        return [.. site];
    }

    /// <summary>The cells with short paths between their pieces. Null if some cannot be reached within the site's size.</summary>
    public int[]? Join(int[] cells)
    {
        HashSet<int> wanted = [.. cells],
            site = [cells[0]];
        Dictionary<int, int> cameFrom = new() { [cells[0]] = -1 };
        var frontier = new PriorityQueue<int, int>([(cells[0], 0)]);
        while (wanted.Count > 0 && frontier.TryDequeue(out int cell, out int steps) && steps <= terrain.Shape.MaxCells)
        {
            if (wanted.Remove(cell))
            {
                for (int back = cell; site.Add(back);)
                    back = cameFrom[back];
                steps = 0;
            }

            foreach (int next in Neighbours(cell))
            {
                if (cameFrom.TryAdd(next, cell))
                    frontier.Enqueue(next, wanted.Contains(next) ? steps : steps + 1);
            }
        }

        return wanted.Count == 0 && site.Count <= terrain.Shape.MaxCells && site.All(cell => double.IsFinite(terrain.Costs[cell]))
            ? [.. site]
            : null;
    }

    public IEnumerable<int> Neighbours(int cell)
    {
        int columns = terrain.Columns,
            column = cell % columns;
        int[] around = [cell - columns, column > 0 ? cell - 1 : -1, column + 1 < columns ? cell + 1 : -1, cell + columns];
        return Array.FindAll(around, next => next >= 0 && next < terrain.Costs.Length && double.IsFinite(terrain.Costs[next]));
    }
}

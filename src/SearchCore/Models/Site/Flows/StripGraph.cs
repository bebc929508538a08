namespace Siting.SearchCore.Models.Site.Flows;

/// <summary>Open spots in a line, with closed ones at both ends.</summary>
internal readonly record struct Strip(int Start, int Length, Block Block);

/// <summary>
/// The strips of a window's rows, or of its columns, and which lie side by side. The strips that a connected site
/// uses are connected here, and it has a run of cells in each.
/// </summary>
internal sealed class StripGraph
{
    private readonly int[] firstLink,
        links;

    public StripGraph(Window window, bool alongColumns)
    {
        (Step, int sideways) = alongColumns ? (window.Stride, 1) : (1, window.Stride);
        double[] costs = window.Costs;
        List<Strip> strips = [];
        List<(int One, int Other)> pairs = [];
        (int lines, int length) = alongColumns ? (window.Columns, window.Rows) : (window.Rows, window.Columns);
        List<(int From, int To)> ranges = [];
        for (int line = 0, beside = 0; line < lines; line++)
        {
            int first = window.Spot(0, 0) + (line * sideways),
                endOfLineBefore = strips.Count;
            for (int at = 0; at < length; at++)
            {
                int from = at;
                while (costs[first + (at * Step)] != double.PositiveInfinity)
                    at++;
                if (at == from)
                    continue;
                while (beside < endOfLineBefore && ranges[beside].To < from)
                    beside++;
                for (int other = beside; other < endOfLineBefore && ranges[other].From < at; other++)
                    pairs.Add((strips.Count, other));
                ranges.Add((from, at - 1));
                Block block = alongColumns
                    ? new(window.Top + from, window.Top + at - 1, window.Left + line, window.Left + line)
                    : new(window.Top + line, window.Top + line, window.Left + from, window.Left + at - 1);
                strips.Add(new Strip(first + (from * Step), at - from, block));
            }

            beside = endOfLineBefore;
        }

        Strips = [.. strips];
        (firstLink, links) = (new int[Strips.Length + 1], new int[2 * pairs.Count]);
        foreach ((int one, int other) in pairs)
            (firstLink[one], firstLink[other]) = (firstLink[one] + 1, firstLink[other] + 1);
        for (int strip = 1; strip <= Strips.Length; strip++)
            firstLink[strip] += firstLink[strip - 1];
        foreach ((int one, int other) in pairs)
            (links[--firstLink[one]], links[--firstLink[other]]) = (other, one);
    }

    /// <summary>From a spot to the next in its strip.</summary>
    public int Step { get; }

    public Strip[] Strips { get; }

    public ReadOnlySpan<int> Beside(int strip) => links.AsSpan(firstLink[strip]..firstLink[strip + 1]);

    public List<int> Meeting(Block[] blocks)
    {
        List<int> meeting = [];
        for (int strip = 0; strip < Strips.Length; strip++)
        {
            foreach (Block block in blocks)
            {
                if (!block.Meets(Strips[strip].Block))
                    continue;
                meeting.Add(strip);
                break;
            }
        }

        return meeting;
    }

    /// <summary>The connected pieces among some of the strips.</summary>
    public IEnumerable<List<int>> Pieces(Func<int, bool> counts)
    {
        var isSeen = new bool[Strips.Length];
        for (int first = 0; first < Strips.Length; first++)
        {
            if (isSeen[first] || !counts(first))
                continue;
            isSeen[first] = true;
            List<int> piece = [first];
            for (int i = 0; i < piece.Count; i++)
            {
                foreach (int next in Beside(piece[i]))
                {
                    if (!isSeen[next] && counts(next))
                        piece.Add(next);
                    isSeen[next] |= counts(next);
                }
            }

            yield return piece;
        }
    }

    /// <summary>
    /// Sets of strips that are not free, no two with a strip in common, each of which every path between the two ends
    /// must use. There are as many as the cheapest path has such strips, and the one nearest <paramref name="to"/> is first.
    /// </summary>
    public List<int[]> Separators(List<int> from, List<int> to, bool[] isFree)
    {
        // A path's toll rises by one at each strip that is not free, so it meets every toll up to the least at its end.
        // After its last such strip of one toll it keeps to the strips that are gathered here before that toll's turn.
        (int[] tolls, int least) = Tolls(from, to, isFree);
        List<int[]> separators = [];
        var isMet = new bool[Strips.Length];
        List<int> rim = [.. to];
        foreach (int strip in to)
            isMet[strip] = true;
        for (int toll = least; toll > 0; toll--)
        {
            List<int> separator = [];
            for (int i = 0; i < rim.Count; i++)
            {
                if (tolls[rim[i]] == toll && !isFree[rim[i]])
                {
                    separator.Add(rim[i]);
                    continue;
                }

                foreach (int next in Beside(rim[i]))
                {
                    if (!isMet[next])
                        rim.Add(next);
                    isMet[next] = true;
                }
            }

            separators.Add([.. separator]);
            rim = separator;
        }

        return separators;
    }

    // How many strips that are not free it takes to get to each strip, as far as the nearest end. Least is 0 if there is no way.
    private (int[] Tolls, int Least) Tolls(List<int> from, List<int> to, bool[] isFree)
    {
        var tolls = new int[Strips.Length];
        Array.Fill(tolls, int.MaxValue);
        var isEnd = new bool[Strips.Length];
        foreach (int strip in to)
            isEnd[strip] = true;
        List<int> level = [],
            nextLevel = [];
        void Reach(int strip, int toll)
        {
            if (tolls[strip] != int.MaxValue)
                return;
            tolls[strip] = isFree[strip] ? toll : toll + 1;
            (isFree[strip] ? level : nextLevel).Add(strip);
        }

        foreach (int strip in from)
            Reach(strip, 0);
        for (int toll = 0; level.Count + nextLevel.Count > 0; toll++)
        {
            bool arrives = false;
            for (int i = 0; i < level.Count; i++)
            {
                arrives |= isEnd[level[i]];
                foreach (int next in Beside(level[i]))
                    Reach(next, toll);
            }

            if (arrives)
                return (tolls, toll);
            (level, nextLevel) = (nextLevel, level);
            nextLevel.Clear();
        }

        return (tolls, 0);
    }
}

using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site.Flows;

namespace Siting.SearchCore.Models.Site.Heuristics;

/// <summary>Makes one piece of a relaxed site, by cheapest paths from its largest piece to those that are worth the way.</summary>
internal static class PieceJoining
{
    /// <param name="least">Cells with more than this share count as the relaxed site's.</param>
    /// <param name="worth">The most that a path may cost for each cell that it gains.</param>
    /// <param name="edgePrice">A path also adds about one unit of half perimeter for each step.</param>
    /// <returns>The piece, and the cells of its paths.</returns>
    public static (int[] Cells, int[] Paths) Join(
        RelaxedSite relaxed,
        float least,
        double worth,
        double edgePrice,
        int columns,
        Visit visit
    )
    {
        (FlowBound bound, Window window) = (relaxed.Bound, relaxed.Bound.Window);
        int[][] pieces = [.. Patches.Pieces(relaxed.Rounded(least), columns).Select(piece => Array.ConvertAll(piece, window.SpotOf))];
        if (pieces is [])
            return ([], []);
        int spots = window.Costs.Length;
        (int[] pieceOf, int[] cameFrom, double[] tolls, bool[] isIn) = (new int[spots], new int[spots], new double[spots], new bool[spots]);
        Array.Fill(pieceOf, -1);
        Array.Fill(tolls, double.PositiveInfinity);
        foreach ((int piece, int[] own) in pieces.Index())
            Array.ForEach(own, spot => pieceOf[spot] = piece);
        List<int> site = [],
            paths = [];
        var frontier = new PriorityQueue<int, double>();
        void Take(int first)
        {
            foreach (
                int spot in isIn[first] ? []
                : pieceOf[first] < 0 ? [first]
                : pieces[pieceOf[first]]
            )
            {
                (isIn[spot], tolls[spot]) = (true, 0);
                site.Add(spot);
                frontier.Enqueue(spot, 0);
            }
        }

        Take(pieces.MaxBy(piece => piece.Length)![0]);
        for (int size = relaxed.Size, popped = 1; site.Count < size && frontier.TryDequeue(out int spot, out double toll); popped++)
        {
            if (popped % 256 == 0)
                visit.Spend(256 * 80);
            if (toll > tolls[spot])
                continue;
            if (toll > worth * (size - site.Count))
                break;
            if (!isIn[spot] && pieceOf[spot] >= 0 && toll <= worth * Math.Min(pieces[pieceOf[spot]].Length, size - site.Count))
            {
                List<int> path = [];
                for (int back = spot; !isIn[back]; back = cameFrom[back])
                    path.Add(back);
                paths.AddRange([.. path, cameFrom[path[^1]]]);
                path.ForEach(Take);
                continue;
            }

            foreach (int step in window.Steps)
            {
                int next = spot + step;
                if (window.Costs[next] == double.PositiveInfinity)
                    continue;
                double further =
                    toll
                    + (
                        pieceOf[next] >= 0
                            ? 1e-3 * edgePrice
                            : (1 - bound.Field.Shares[next]) * (Math.Max(0, bound.Excess(next)) + edgePrice)
                    );
                if (!(further < tolls[next]))
                    continue;
                (tolls[next], cameFrom[next]) = (further, spot);
                frontier.Enqueue(next, further);
            }
        }

        return ([.. site.Order().Select(window.CellOf)], [.. paths.Select(window.CellOf)]);
    }
}

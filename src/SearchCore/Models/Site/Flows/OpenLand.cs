using System.Numerics;
using Siting.SearchCore.Models.Site.Width;

namespace Siting.SearchCore.Models.Site.Flows;

/// <summary>The part of a box that a site of the branch can use, and the places that it must visit.</summary>
/// <param name="Sides">Where its top, bottom, left and right may be.</param>
/// <param name="Visits">The other places, the latest decision first.</param>
/// <param name="TakenSpots">The spots that are sure to be in it.</param>
internal sealed record OpenLand(Window Window, SiteBox Box, StripGraph Rows, Block[][] Sides, Block[][] Visits, int[] TakenSpots)
{
    private const int MostVisits = 6;

    /// <summary>
    /// Closes the avoided waypoints, and then each patch that is too small or misses a place that must be visited, which
    /// is safe since a site lies within one patch. Null if none is left.
    /// </summary>
    public static OpenLand? Of(Terrain terrain, SiteBox box, Waypoint[] waypoints)
    {
        var window = new Window(terrain, box, Vector<float>.Count);
        foreach (int spot in waypoints.Where(waypoint => !waypoint.IsVisited).SelectMany(waypoint => waypoint.Spots(window)))
            window.Costs[spot] = double.PositiveInfinity;
        if (terrain.Rules.MinWidth > 1)
            Squares.CloseNarrow(window.Costs, window.Stride, terrain.Rules.MinWidth, box.Size.Min).CopyTo(window.Costs, 0);
        Waypoint[] visited = [.. waypoints.Where(waypoint => waypoint.IsVisited).Reverse()];
        (Extent rows, Extent columns) = (box.Rows, box.Columns);
        Block all = box.Block;
        Block[][] sides =
        [
            [all with { Bottom = rows.First.Max }],
            [all with { Top = rows.Last.Min }],
            [all with { Right = columns.First.Max }],
            [all with { Left = columns.Last.Min }],
        ];
        Block[][] stops = [.. sides, .. visited.Select(waypoint => waypoint.Blocks)];

        var graph = new StripGraph(window, alongColumns: false);
        Strip[] strips = graph.Strips;
        bool Suits(List<int> patch) =>
            patch.Sum(strip => strips[strip].Length) >= box.Size.Min
            && stops.All(blocks => blocks.Any(block => patch.Exists(strip => block.Meets(strips[strip].Block))));
        var used = new Block(int.MaxValue, -1, int.MaxValue, -1);
        bool closesAny = false;
        foreach (List<int> patch in graph.Pieces(_ => true))
        {
            bool suits = Suits(patch);
            closesAny |= !suits;
            foreach ((int start, int length, Block block) in patch.Select(strip => strips[strip]))
            {
                if (suits)
                    used = used.Around(block);
                else
                    Array.Fill(window.Costs, double.PositiveInfinity, start, length);
            }
        }

        if (used.Bottom < 0)
            return null;
        return new OpenLand(
            window,
            new SiteBox(rows.Within(used.Top, used.Bottom), columns.Within(used.Left, used.Right), box.Size),
            closesAny ? new StripGraph(window, alongColumns: false) : graph,
            sides,
            [.. visited.OrderBy(waypoint => waypoint.OnlyCell is not null).Take(MostVisits).Select(waypoint => waypoint.Blocks)],
            [.. visited.Where(waypoint => waypoint.OnlyCell is not null).SelectMany(waypoint => waypoint.Spots(window)).Distinct()]
        );
    }
}

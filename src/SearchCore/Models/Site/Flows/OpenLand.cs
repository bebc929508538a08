using System.Numerics;
using Siting.SearchCore.Models.Site.Rules;
using Siting.SearchCore.Models.Site.Width;

namespace Siting.SearchCore.Models.Site.Flows;

/// <summary>The part of a box that a site of the branch can use, and the places that it must visit.</summary>
/// <param name="Sides">Where its top, bottom, left and right may be.</param>
/// <param name="Visits">The other places, the latest decision first.</param>
/// <param name="Fixings">For each spot, whether the site is sure to have it or to lack it.</param>
internal sealed record OpenLand(Window Window, SiteBox Box, StripGraph Rows, Block[][] Sides, Block[][] Visits, Fixing[] Fixings)
{
    public const int MostVisits = 6;

    /// <summary>The open spots of the last decision, if that was a visit.</summary>
    public int[] LatestVisit { get; init; } = [];

    public static Block[][] SidesOf(in SiteBox box) =>
        [
            [box.Block with { Bottom = box.Rows.First.Max }],
            [box.Block with { Top = box.Rows.Last.Min }],
            [box.Block with { Right = box.Columns.First.Max }],
            [box.Block with { Left = box.Columns.Last.Min }],
        ];

    /// <summary>
    /// Closes the cells that are too dear, avoided or fixed out, and then each patch that is too small or misses a place that must
    /// be visited, which is safe since a site lies within one patch. Null if none is left.
    /// </summary>
    public static OpenLand? Of(Terrain terrain, SiteBox box, Waypoint[] waypoints, FlowField? parent, double closingBound)
    {
        var window = new Window(terrain, box, Vector<float>.Count);
        if (
            (parent is null ? window.Unfixed() : parent.FixingsIn(window)) is not { } fixings
            || Waypoint.Fix(waypoints, window, fixings) is null
            || !RuleFixing.FixRequired(terrain.Rules.MustInclude, window, fixings)
            || !terrain.FixDearCells(box, closingBound, window, fixings)
        )
            return null;
        for (int spot = 0; spot < fixings.Length; spot++)
            window.Costs[spot] = fixings[spot] == Fixing.Out ? double.PositiveInfinity : window.Costs[spot];
        if (terrain.Rules.MinWidth > 1)
            Squares.CloseNarrow(window.Costs, window.Stride, terrain.Rules.MinWidth, box.Size.Min).CopyTo(window.Costs, 0);
        Block[][] visited = VisitsOf(terrain, waypoints);
        (Extent rows, Extent columns, Block[][] sides) = (box.Rows, box.Columns, SidesOf(box));
        Block[][] stops = [.. sides, .. visited];

        var graph = new StripGraph(window, alongColumns: false);
        (Block used, bool closesAny) = CloseUnfitPatches(graph, window, box.Size.Min, stops);

        for (int spot = 0; spot < fixings.Length; spot++)
        {
            if (window.Costs[spot] != double.PositiveInfinity)
                continue;
            if (fixings[spot] == Fixing.In)
                return null;
            fixings[spot] = Fixing.Out;
        }

        if (used.Bottom < 0)
            return null;
        return new OpenLand(
            window,
            new SiteBox(rows.Within(used.Top, used.Bottom), columns.Within(used.Left, used.Right), box.Size),
            closesAny ? new StripGraph(window, alongColumns: false) : graph,
            sides,
            [.. visited.Take(MostVisits)],
            fixings
        )
        {
            LatestVisit = waypoints is [.., { IsVisited: true } latest]
                ? [.. latest.Spots(window).Where(spot => double.IsFinite(window.Costs[spot]))]
                : [],
        };
    }

    private static Block[][] VisitsOf(Terrain terrain, Waypoint[] waypoints)
    {
        int[] required = terrain.Rules.MustInclude;
        return
        [
            .. waypoints
                .Where(waypoint => waypoint.IsVisited)
                .Reverse()
                .OrderBy(waypoint => waypoint.OnlyCell is not null)
                .Select(waypoint => waypoint.Blocks),
            .. required.Take(1).Union(required.TakeLast(1)).Select(cell => new[] { Block.Of(cell, terrain.Columns) }),
        ];
    }

    // Returns the block around the patches that are left.
    private static (Block Used, bool ClosesAny) CloseUnfitPatches(StripGraph graph, Window window, int leastCells, Block[][] stops)
    {
        Strip[] strips = graph.Strips;
        bool Suits(List<int> patch) =>
            patch.Sum(strip => strips[strip].Length) >= leastCells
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

        return (used, closesAny);
    }
}

using NetTopologySuite.Geometries;
using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Geo;
using Siting.Studies.Roads;

namespace Siting.Studies.Site.Layers;

/// <summary>The shapes that a layer was made from.</summary>
/// <param name="Values">What each was burnt in as. Null in a layer of distances.</param>
/// <param name="Fill">The value where there is none.</param>
internal sealed record LayerShapes(Geometry[] Shapes, double[]? Values = null, double Fill = 0)
{
    /// <summary>They are the centres of a raster's chosen cells, each of which is at no distance throughout.</summary>
    public bool AreCells { get; init; }
}

/// <summary>An exclusion with whole_cell, which closes a cell if any part of it meets the rule.</summary>
internal static class WholeCellRules
{
    /// <summary>1 for the cells that it closes, and 0 for the others.</summary>
    /// <param name="values">At the cells' centres.</param>
    public static double[] Apply(Section exclusion, LayerShapes? drawn, Grid grid, double[] values, Func<double, bool> excludes)
    {
        CancellationToken stop = new ProgressReporter(exclusion.Source).Stop;
        bool[] closed = Array.ConvertAll(values, value => excludes(value));
        if (drawn is null)
            throw exclusion.Error(
                "whole_cell",
                "this layer has one value for each cell, so no part of a cell differs from the rest.",
                "Remove whole_cell. It is for layers made with distance_to or vector."
            );
        if (drawn.Values is { } burnt)
        {
            new AllTouched(grid, drawn.Shapes).Close(closed, Array.ConvertAll(burnt, value => excludes(value)), excludes(drawn.Fill), stop);
        }
        else
        {
            Func<int, bool> meets = ByDistance(exclusion, new CellDistanceRange(grid, drawn.Shapes, values));
            Parallel.For(0, closed.Length, new ParallelOptions { CancellationToken = stop }, cell =>
                closed[cell] = closed[cell] || (!(drawn.AreCells && values[cell] == 0) && meets(cell))
            );
        }

        return Array.ConvertAll(closed, isClosed => isClosed ? 1.0 : 0);
    }

    private static Func<int, bool> ByDistance(Section exclusion, CellDistanceRange reach)
    {
        double? Limit(string key) => exclusion.Measure(key, Unit.Metre);
        return Limit("below") is { } below ? cell => reach.ComesWithin(cell, below - CellDistanceRange.Alike)
            : Limit("at_most") is { } most ? cell => reach.ComesWithin(cell, most + CellDistanceRange.Alike)
            : Limit("above") is { } above ? cell => reach.StraysBeyond(cell, above + CellDistanceRange.Alike)
            : Limit("at_least") is { } least ? cell => reach.StraysBeyond(cell, least - CellDistanceRange.Alike)
            : throw exclusion.Error(
                "in",
                "the parts of a cell have every distance in a range, so single values mean nothing.",
                "Use below, at_most, above or at_least."
            );
    }
}

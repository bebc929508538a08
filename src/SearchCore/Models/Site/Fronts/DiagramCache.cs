using System.Collections.Concurrent;

namespace Siting.SearchCore.Models.Site.Fronts;

/// <summary>The diagrams of one problem's shapes, which all threads share. A box and its transpose have the same one.</summary>
internal sealed class DiagramCache(SiteShape shape)
{
    // A state counts its cells in a byte. The others keep the building to seconds, and a thread's bounds to about 60 MB.
    private const int MostCells = 250,
        MostStates = 12_000_000,
        MostStatesOfABox = 2_500_000,
        MostNodes = 400_000;

    private readonly ConcurrentDictionary<(int Length, int Width), ShapeDiagram> diagrams = [];

    /// <summary>The bounding boxes that a site can have, the most compact first. Null if their shapes are too many for diagrams.</summary>
    public (int Rows, int Columns)[]? Boxes(Terrain terrain, Action<long> spend)
    {
        if (shape.MaxCells > MostCells)
            return null;
        int span = Math.Min(shape.Cap(shape.MaxCells), shape.MaxCells + 1),
            least = terrain.Rules.MinWidth;
        (int Rows, int Columns)[] boxes =
        [
            .. from rows in Enumerable.Range(1, Math.Min(span, terrain.Rows))
            from columns in Enumerable.Range(1, Math.Min(span - rows, terrain.Columns))
            where rows * columns >= shape.MinCells && Math.Min(rows, columns) >= least

            // The top cell is in the first row and reaches both ways, so a box is at most reach + 1 tall and 2 * reach + 1 wide.
            where !(rows - 1 > terrain.Rules.MaxReachY) && !(columns / 2 > terrain.Rules.MaxReachX)
            orderby rows + columns, -rows * columns
            select (rows, columns),
        ];

        // The largest go first, so that a failure comes soon.
        int states = MostStates;
        foreach ((int length, int width) in boxes.Select(Upright).Distinct().OrderByDescending(box => box.Length * box.Width))
        {
            if (
                width > ShapeDiagram.MostWidth
                || ShapeDiagram.Build(shape, length, width, Math.Min(states, MostStatesOfABox), spend)
                    is not { Nodes.Length: <= MostNodes } diagram
            )
            {
                diagrams.Clear();
                return null;
            }

            diagrams[(length, width)] = diagram;
            states -= diagram.States;
        }

        return boxes;
    }

    public ShapeDiagram Of(int rows, int columns, Action<long> spend) =>
        diagrams.GetOrAdd(Upright((rows, columns)), box => ShapeDiagram.Build(shape, box.Length, box.Width, int.MaxValue, spend)!);

    private static (int Length, int Width) Upright((int Rows, int Columns) box) =>
        (Math.Max(box.Rows, box.Columns), Math.Min(box.Rows, box.Columns));
}

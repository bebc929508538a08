using System.Numerics;
using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Site.Fronts;

/// <summary>One thread's tables of the least that each of the <see cref="Scalarisations"/> can be, on a block of land.</summary>
internal sealed class LeastSums(Terrain terrain, Scalarisations sums)
{
    private static readonly Vector<double> Never = new(double.PositiveInfinity);
    private readonly int width = sums.Width;
    private readonly Vector<double>[] bySize = new Vector<double>[terrain.Shape.MaxCells + 1];
    private Vector<double>[] cells = [],
        boxCells = [],
        completions = [];
    private Block land;

    public LeastSums Over(Block block, Visit visit)
    {
        land = block;
        int count = SpotOf(block.Bottom, block.Right) + 1;
        Reserve(ref cells, count);
        for (int spot = 0; spot < count; spot++)
            sums.OfCell(block.InGrid(spot, terrain.Columns), cells.AsSpan(spot * width, width));
        visit.Spend(25L * width * count);
        return this;
    }

    /// <summary>Over any cells of a block that are enough for a site, whatever their shape.</summary>
    public void OfAnyCells(Block block, Span<Vector<double>> least, Visit visit)
    {
        (int fewest, int area) = (terrain.Shape.MinCells, (block.Bottom - block.Top + 1) * (block.Right - block.Left + 1));
        for (int at = 0; at < width; at++)
        {
            Array.Fill(bySize, Never);
            bySize[0] = Vector<double>.Zero;
            for (int row = block.Top, seen = 1; row <= block.Bottom; row++)
            {
                for (int column = block.Left; column <= block.Right; column++, seen++)
                {
                    Vector<double> cell = cells[(SpotOf(row, column) * width) + at];
                    for (int size = Math.Min(seen, bySize.Length - 1), last = Math.Max(1, fewest - area + seen); size >= last; size--)
                        bySize[size] = Vector.MinNative(bySize[size], bySize[size - 1] + cell);
                }
            }

            least[at] = Never;
            foreach (Vector<double> sum in bySize.AsSpan(fewest))
                least[at] = Vector.MinNative(least[at], sum);
        }

        visit.Spend((long)width * area * Math.Min(bySize.Length, area - fewest + 4));
    }

    /// <summary>Finds the shortest paths from each node of a diagram, in a box at one place.</summary>
    public void Complete(ShapeDiagram diagram, Placing placing, Visit visit)
    {
        Reserve(ref boxCells, placing.Rows * placing.Columns);
        for (int cell = 0; cell < placing.Rows * placing.Columns; cell++)
        {
            (int row, int column) = placing.PlaceOf(cell);
            Array.Copy(cells, SpotOf(placing.Anchors.Top + row, placing.Anchors.Left + column) * width, boxCells, cell * width, width);
        }

        Reserve(ref completions, diagram.Nodes.Length);
        (Vector<double>[] paths, Vector<double>[] steps, int stride) = (completions, boxCells, width);
        Array.Fill(paths, Never, ShapeDiagram.None * stride, stride);
        Array.Fill(paths, Vector<double>.Zero, ShapeDiagram.Done * stride, stride);
        for (int node = ShapeDiagram.Done + 1; node < diagram.Nodes.Length; node++)
        {
            (int cell, int without, int with) = diagram.Nodes[node];
            for (int at = 0; at < stride; at++)
                paths[(node * stride) + at] = Vector.MinNative(
                    paths[(without * stride) + at],
                    paths[(with * stride) + at] + steps[(cell * stride) + at]
                );
        }

        visit.Spend(2L * stride * diagram.Nodes.Length);
    }

    public ReadOnlySpan<Vector<double>> OfBoxCell(int cell) => boxCells.AsSpan(cell * width, width);

    public ReadOnlySpan<Vector<double>> ToComplete(int node) => completions.AsSpan(node * width, width);

    /// <summary>Whether most sums are less with a node's cell than without.</summary>
    public bool FavoursTaking(int cell, int without, int with)
    {
        Vector<long> votes = Vector<long>.Zero;
        for (int at = 0; at < width; at++)
        {
            (Vector<double> taking, Vector<double> leaving) = (OfBoxCell(cell)[at] + ToComplete(with)[at], ToComplete(without)[at]);
            votes += Vector.GreaterThan(taking, leaving) - Vector.LessThan(taking, leaving);
        }

        return Vector.Sum(votes) > 0;
    }

    private int SpotOf(int row, int column) => ((row - land.Top) * (land.Right - land.Left + 1)) + column - land.Left;

    private void Reserve(ref Vector<double>[] table, int entries)
    {
        if (table.Length < entries * width)
            table = new Vector<double>[entries * width];
    }
}

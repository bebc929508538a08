using System.Runtime.CompilerServices;
using Siting.Geo.Projections;

namespace Siting.Geo;

/// <summary>A block of a grid, with three numbers for each cell, row by row.</summary>
internal readonly record struct GridBlock(int Top, int Left, int Rows, int Columns, Vector3d[] Values);

/// <summary>The ground under a georeferenced grid: how large its cells are there, and where they lie.</summary>
internal sealed class Ground(Grid grid, MapScale scale)
{
    private const int PatchSide = 256;
    private static readonly ConditionalWeakTable<Grid, Ground> Known = [];
    private readonly Placement place = grid.Placement!;

    public MapScale Scale => scale;

    /// <summary>On average. Null if its size is not known.</summary>
    public CellShape? Cell => scale.Unit?.Times(place.CellWidth, place.CellHeight);

    /// <summary>In metres. A stretch this long strays from the straight by under a thousandth of a cell.</summary>
    public double Straight => Math.Sqrt(Side * Ellipsoid.MeanRadius / 500);

    private double Side => Math.Max(Cell!.Width, Cell.Height);

    /// <summary>Without a CRS, the map unit is taken for a metre.</summary>
    public static Ground Of(Grid grid) => Known.GetValue(grid, own => new Ground(own, new MapScale(own.Crs, own.Extent())));

    /// <summary>At a place in rows and columns from the grid's corner.</summary>
    public CellShape? CellAt(double row, double column) =>
        scale.System is { } system && place.At(row, column) is var (x, y)
            ? MapScale.At(system, x, y)?.Times(place.CellWidth, place.CellHeight) ?? Cell
            : Cell;

    /// <summary>Works on each patch, side by side, with figures that follow from each cell's shape. For a map that is off scale.</summary>
    public void WithShapes(Func<CellShape, Vector3d> figures, Action<GridBlock> work) =>
        Each((row, column) => figures(CellAt(row + 0.5, column + 0.5)!), metresBetween: 20_000, work);

    /// <summary>The same, with where the middle of each cell lies in space. That is NaN off the map.</summary>
    public void WithPlaces(Action<GridBlock> work) =>
        Each((row, column) => place.At(row + 0.5, column + 0.5) is var (x, y) ? scale.System!.InSpace(x, y) : default, Straight, work);

    /// <summary>The square metres of the cells with each label. For a map that is off scale.</summary>
    public double[] Areas(byte[] labels)
    {
        // Whole square decimetres add up alike in any order.
        var sums = new long[byte.MaxValue + 1];
        WithShapes(
            shape => new Vector3d(shape.Area, 0, 0),
            patch =>
            {
                var own = new double[sums.Length];
                for (int at = 0; at < patch.Rows * patch.Columns; at++)
                    own[labels[((patch.Top + (at / patch.Columns)) * grid.Columns) + patch.Left + (at % patch.Columns)]] += patch
                        .Values[at]
                        .X;
                for (int label = 0; label < sums.Length; label++)
                    Interlocked.Add(ref sums[label], (long)Math.Round(100 * own[label]));
            }
        );
        return Array.ConvertAll(sums, sum => sum / 100.0);
    }

    // Exact figures are dear, so they are taken some way apart and interpolated, except at the rim of the map.
    private void Each(Func<int, int, Vector3d> exact, double metresBetween, Action<GridBlock> work)
    {
        int step = (int)Math.Clamp(metresBetween / Side, 1, 64),
            across = ((grid.Columns - 1) / PatchSide) + 1;
        Parallel.For(
            0,
            across * (((grid.Rows - 1) / PatchSide) + 1),
            () => new Vector3d[PatchSide * PatchSide],
            (number, _, values) =>
            {
                (int top, int left) = (number / across * PatchSide, number % across * PatchSide);
                (int rows, int columns) = (Math.Min(PatchSide, grid.Rows - top), Math.Min(PatchSide, grid.Columns - left));
                Vector3d[] Line(int row) =>
                    [.. Enumerable.Range(0, ((columns - 1) / step) + 2).Select(node => exact(top + row, left + (node * step)))];
                Vector3d[] above = [],
                    below = Line(0);
                for (int row = 0; row < rows; row++)
                {
                    if (row % step == 0)
                        (above, below) = (below, Line(row + step));
                    double down = (double)(row % step) / step;
                    for (int node = 0, column = 0; column < columns; node++)
                    {
                        Vector3d first = above[node] + ((below[node] - above[node]) * down),
                            each = (above[node + 1] + ((below[node + 1] - above[node + 1]) * down) - first) * (1.0 / step);
                        for (int along = 0; along < step && column < columns; along++, column++)
                            values[(row * columns) + column] = each.IsFinite ? first + (each * along) : exact(top + row, left + column);
                    }
                }

                work(new GridBlock(top, left, rows, columns, values));
                return values;
            },
            _ => { }
        );
    }
}

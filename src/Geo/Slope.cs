using System.Runtime.CompilerServices;
using Siting.Geo.Projections;

namespace Siting.Geo;

/// <summary>Slope in percent, by Horn's method. A cell on the rim, or beside one without data, has none.</summary>
internal static class Slope
{
    /// <param name="scale">Of the grid's map, over the study.</param>
    /// <param name="metresPerHeight">The size of the heights' unit.</param>
    public static double[] Of(Grid grid, MapScale scale, double[] heights, double metresPerHeight)
    {
        (int columns, var ground, double percent) = (grid.Columns, new Ground(grid, scale), 100 / 8.0 * metresPerHeight);
        double[] slopes = GC.AllocateUninitializedArray<double>(heights.Length);
        Array.Fill(slopes, double.NaN);
        if (scale.System is null)
        {
            (double width, double height, _, _) = ground.Cell!;
            Parallel.For(1, grid.Rows - 1, row =>
            {
                for (int cell = (row * columns) + 1; cell < ((row + 1) * columns) - 1; cell++)
                {
                    (double east, double south) = Rises(heights, cell, columns);
                    (east, south) = (east / width, south / height);
                    slopes[cell] = percent * Math.Sqrt((east * east) + (south * south));
                }
            });
            return slopes;
        }

        // Where rows and columns do not meet square on the ground, their rises are not independent.
        static Triple Weights(CellShape cell) =>
            new Triple(cell.Height * cell.Height, -2 * cell.Skew * cell.Width * cell.Height, cell.Width * cell.Width)
            * (1 / (cell.Area * cell.Area));
        ground.WithShapes(Weights, patch =>
        {
            for (int row = Math.Max(1, patch.Top); row < Math.Min(grid.Rows - 1, patch.Top + patch.Rows); row++)
            {
                for (int column = Math.Max(1, patch.Left); column < Math.Min(columns - 1, patch.Left + patch.Columns); column++)
                {
                    (double across, double down) = Rises(heights, (row * columns) + column, columns);
                    Triple weights = patch.Values[((row - patch.Top) * patch.Columns) + column - patch.Left];
                    slopes[(row * columns) + column] = percent * Math.Sqrt(weights.Dot(new(across * across, across * down, down * down)));
                }
            }
        });
        return slopes;
    }

    // Eight times the rise to the next column, and to the next row.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Across, double Down) Rises(double[] heights, int cell, int columns)
    {
        (int up, int down) = (cell - columns, cell + columns);
        return double.IsNaN(heights[cell])
            ? (double.NaN, double.NaN)
            : (
                heights[up + 1]
                    + (2 * heights[cell + 1])
                    + heights[down + 1]
                    - heights[up - 1]
                    - (2 * heights[cell - 1])
                    - heights[down - 1],
                heights[down - 1] + (2 * heights[down]) + heights[down + 1] - heights[up - 1] - (2 * heights[up]) - heights[up + 1]
            );
    }
}

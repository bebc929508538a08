using System.Runtime.CompilerServices;
using Siting.Geo.Projections;

namespace Siting.Geo;

/// <summary>Slope in percent and aspect, by Horn's method. A cell on the rim, or beside one without data, has none.</summary>
internal static class Slope
{
    public const double Flat = -1;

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
        static Vector3d Weights(CellShape cell) =>
            new Vector3d(cell.Height * cell.Height, -2 * cell.Skew * cell.Width * cell.Height, cell.Width * cell.Width)
            * (1 / (cell.Area * cell.Area));
        ground.WithShapes(Weights, patch =>
        {
            for (int row = Math.Max(1, patch.Top); row < Math.Min(grid.Rows - 1, patch.Top + patch.Rows); row++)
            {
                for (int column = Math.Max(1, patch.Left); column < Math.Min(columns - 1, patch.Left + patch.Columns); column++)
                {
                    (double across, double down) = Rises(heights, (row * columns) + column, columns);
                    Vector3d weights = patch.Values[((row - patch.Top) * patch.Columns) + column - patch.Left];
                    slopes[(row * columns) + column] = percent * Math.Sqrt(weights.Dot(new(across * across, across * down, down * down)));
                }
            }
        });
        return slopes;
    }

    /// <summary>The way that the ground falls, in degrees clockwise from the grid's north, or <see cref="Flat"/>.</summary>
    public static double[] AspectOf(Grid grid, MapScale scale, double[] heights)
    {
        (int columns, var ground) = (grid.Columns, new Ground(grid, scale));
        (int toEast, int toSouth) = (Math.Sign(grid.Placement!.CellWidth), -Math.Sign(grid.Placement.CellHeight));
        double[] aspects = GC.AllocateUninitializedArray<double>(heights.Length);
        Array.Fill(aspects, double.NaN);

        // Turns the rises along a row and a column into those to the east and the south, also where the two do not meet square.
        Vector3d Weights(CellShape cell) =>
            new(toEast * cell.Height / cell.Area, -toEast * cell.Skew * cell.Width / cell.Area, toSouth / cell.Height);
        void Fill(int row, int first, int end, Func<int, Vector3d> weightsAt)
        {
            for (int column = Math.Max(1, first); column < Math.Min(columns - 1, end) && row > 0 && row < grid.Rows - 1; column++)
            {
                ((double across, double down), Vector3d weights) = (Rises(heights, (row * columns) + column, columns), weightsAt(column));
                double degrees = double.RadiansToDegrees(Math.Atan2(-((weights.X * across) + (weights.Y * down)), weights.Z * down));

                // Equal heights that are no whole numbers leave rises of rounding alone.
                bool isFlat = Math.Abs(across) + Math.Abs(down) <= 1e-14 * Math.Abs(heights[(row * columns) + column]);
                aspects[(row * columns) + column] = isFlat ? Flat : (degrees + 360) % 360;
            }
        }

        if (scale.System is null && Weights(ground.Cell!) is var everywhere)
            Parallel.For(0, grid.Rows, row => Fill(row, 0, columns, _ => everywhere));
        else
            ground.WithShapes(Weights, patch =>
            {
                for (int row = 0; row < patch.Rows; row++)
                    Fill(patch.Top + row, patch.Left, patch.Left + patch.Columns, column =>
                        patch.Values[(row * patch.Columns) + column - patch.Left]
                    );
            });
        return aspects;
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

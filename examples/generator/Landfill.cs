using Siting.Formats.Rasters;

namespace Siting.Generator;

/// <summary>The mask and the scores of the landfill example. Scores run from 1, the best, to 100.</summary>
internal static class Landfill
{
    private const double Cell = 30;

    public static void Write(string folder)
    {
        var valley = new Valley();
        var grid = new Grid(
            (int)(Valley.Height / Cell),
            (int)(Valley.Width / Cell),
            new Placement(500_000, 5_200_000 + Valley.Height, Cell, -Cell),
            Crs.FromEpsg(32633)
        );
        void Layer(string name, Func<double, double, double> value) =>
            GeoTiffWriter.Write(
                Path.Combine(folder, name),
                grid,
                [
                    .. Enumerable
                        .Range(0, grid.Rows * grid.Columns)
                        .Select(cell =>
                            (byte)
                                Math.Round(
                                    value(((cell % grid.Columns) + 0.5) * Cell, Valley.Height - (((cell / grid.Columns) + 0.5) * Cell))
                                )
                        ),
                ]
            );
        double Slope(double x, double y) =>
            100
            / (2 * Cell)
            * double.Hypot(
                valley.Elevation(x + Cell, y) - valley.Elevation(x - Cell, y),
                valley.Elevation(x, y + Cell) - valley.Elevation(x, y - Cell)
            );
        static double Score(double share) => 1 + (99 * Math.Clamp(share, 0, 1));

        Layer("mask.tif", (x, y) =>
            Valley.Distance(x, y, valley.Streams) > 300
            && Valley.Distance(x, y, [valley.Villages]) > 1200
            && Valley.Distance(x, y, valley.Roads) > 60
            && Slope(x, y) < 25
                ? 1
                : 0
        );
        Layer("slope.tif", (x, y) => Score(Slope(x, y) / 25));
        Layer("road.tif", (x, y) => Score(Valley.Distance(x, y, valley.Roads) / 3000));
        Layer("soil.tif", (x, y) => Score(valley.Permeability(x, y)));
    }
}

using Siting.Bench.Targets;
using Siting.Formats.Rasters;
using Siting.Geo;
using Siting.Studies.Layers;

namespace Siting.Bench.Cliffs;

/// <summary>A site study as a user might pose it: three weighted scores from 1 to 100, on a real or a made-up area.</summary>
/// <param name="layers">The folder of the real areas.</param>
internal sealed class DrawnSite(Random random, string folder, string layers)
{
    private static readonly (string Name, string[] Factors)[] RealAreas =
    [
        ("spearfish", ["slope", "road", "stream"]),
        ("wake", ["slope", "cover", "built"]),
    ];

    private static readonly double[] Weights = [0.5, 1, 1, 1.5];

    /// <summary>Writes the rasters, and returns a few words on the problem and its text.</summary>
    public (string Words, string Text) Draw()
    {
        (string area, int columns, float[][] factors) = random.Chance(0.6) ? RealArea() : MadeUpArea();
        var grid = new Grid(factors[0].Length / columns, columns, new Placement(400_000, 5_300_000, 30, -30), Crs.FromEpsg(32633));
        foreach ((int at, float[] values) in factors.Index())
            GeoTiffWriter.Write(Path.Combine(folder, $"factor{at}.tif"), grid, values);

        int cells = (int)random.Scale(30, 1500);
        double side = Math.Sqrt(cells);
        string[] factorKeys = [.. factors.Select(_ => $"weight = {Weights[random.Next(Weights.Length)]}")];
        string Total(string key, double quantile) =>
            $"weight = 0\n{key} = {Math.Round(cells * BlockMean(factors[2], columns, (int)side, quantile))}";
        (string goal, string size) = ("min", $"{cells}");
        switch (random.NextDouble())
        {
            case < 0.2:
                factorKeys[2] = Total("max_total", random.Between(0.05, 0.4));
                break;
            case < 0.27:
                (size, factorKeys[2]) = ($"[{cells / 3}, {cells * 3}]", Total("min_total", 0.8));
                break;
            case < 0.34:
                (goal, size, factorKeys[2]) = ("max", $"[{cells / 3}, {cells * 3}]", Total("max_total", 0.1));
                break;
            case < 0.44:
                (goal, size) = (random.Chance(0.5) ? "min" : "max", $"[{cells * 2 / 3}, {cells}]");
                break;
        }

        List<string> keys =
        [
            $"cells = {size}",
            random.NextDouble() switch
            {
                < 0.75 => $"compactness = {Math.Round(side * random.Scale(1, 10))}",
                < 0.9 => $"perimeter_slack = '{5 * random.Next(1, 7)}%'",
                _ => $"max_half_perimeter = {Math.Ceiling(2 * side * random.Between(1.1, 1.5))}",
            },
        ];
        if (random.Chance(0.15))
            keys.Add("holes = false");
        if (random.Chance(0.15))
            keys.Add($"min_width = '{Math.Ceiling(side * random.Between(0.2, 0.5))} cells'");
        IEnumerable<string> tables = factorKeys.Select((own, at) => $"[[factor]]\nraster = 'factor{at}.tif'\n{own}\n");
        return (
            string.Join(", ", [$"{goal} on {area}", .. keys, .. factorKeys[2].Split('\n').Skip(1)]),
            $"model = 'site'\ngoal = '{goal}'\n[site]\n{string.Join('\n', keys)}\n{string.Concat(tables)}"
        );
    }

    // A limit that some compact places meet and most do not, so that it binds.
    private static double BlockMean(float[] values, int columns, int side, double quantile)
    {
        double[] means =
        [
            .. Enumerable
                .Range(0, values.Length)
                .Where(cell => !float.IsNaN(values[cell]))
                .GroupBy(cell => (cell / columns / side, cell % columns / side), cell => (double)values[cell])
                .Where(block => 2 * block.Count() > side * side)
                .Select(block => block.Average())
                .Order(),
        ];
        return means[(int)(quantile * means.Length)];
    }

    // A part of the area, so that the best place is not always the same.
    private (string Name, int Columns, float[][] Factors) RealArea()
    {
        (string name, string[] factors) = RealAreas[random.Next(RealAreas.Length)];
        Raster Read(string layer) => Raster.Read(Path.Combine(layers, name, $"{layer}.tif"));
        (Grid grid, double[] mask) = Read("mask");
        double share = Math.Min(1, random.Between(0.5, 1.2));
        (int rows, int columns) = ((int)(share * grid.Rows), (int)(share * grid.Columns));
        (int top, int left) = (random.Next(grid.Rows - rows + 1), random.Next(grid.Columns - columns + 1));
        float[] Part(double[] values) =>
            [
                .. Enumerable
                    .Range(0, rows * columns)
                    .Select(cell => ((top + (cell / columns)) * grid.Columns) + left + (cell % columns))
                    .Select(cell => mask[cell] == 1 ? (float)values[cell] : float.NaN),
            ];
        return (name, columns, [.. factors.Select(factor => Part(Read(factor).Values))]);
    }

    // Each score has broad hills, narrow hills and noise. Lakes and winding streams are closed.
    private (string Name, int Columns, float[][] Factors) MadeUpArea()
    {
        int side = (int)random.Scale(200, 1000);
        Func<int, int, double> Hills(int width) => Province.Hills(side, width, random);
        (Func<int, int, double> lakes, Func<int, int, double> streams) = (Hills(45), Hills(90));
        float[] Score()
        {
            (Func<int, int, double> broad, Func<int, int, double> narrow) = (Hills(random.Next(30, 200)), Hills(random.Next(4, 20)));
            (double rough, double noise) = (random.Between(10, 45), random.Between(0, 20));
            float At(int row, int column) =>
                lakes(row, column) > 0.8 || Math.Abs(streams(row, column) - 0.5) < 0.015
                    ? float.NaN
                    : (float)
                        Math.Round(
                            1 + ((99 - rough - noise) * broad(row, column)) + (rough * narrow(row, column)) + (noise * random.NextDouble())
                        );
            return [.. Enumerable.Range(0, side * side).Select(cell => At(cell / side, cell % side))];
        }

        return ("made-up land", side, [Score(), Score(), Score()]);
    }
}

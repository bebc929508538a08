using Siting.Formats.Rasters;
using Siting.Geo;

namespace Siting.Bench.Targets;

/// <summary>A 1,124-cell site on made-up land of 1 and of 10 million cells.</summary>
internal static class Province
{
    private static readonly int[] HillWidths = [5, 17, 60, 200];

    public static void Run(Product product, string _)
    {
        foreach ((int seed, int compactness) in new[] { (1, 300), (2, 100), (3, 1000) })
        {
            Measured Solve(int side) => product.Solve(Write(product.Folder("province"), side, seed, 1124, compactness), 300);
            (Measured small, Measured large) = (Solve(1000), Solve(3163));
            Console.WriteLine(
                $"Land {seed}, compactness {compactness}: {small.Describe()} for 1 million cells, and {large.Describe()} in {large.PeakMegabytes:0} MB for 10 million, which is {large.Seconds / small.Seconds:0.0} times as long"
            );
        }
    }

    /// <summary>Whole costs from hills of several widths and noise, with lakes and winding streams closed.</summary>
    public static string Write(string folder, int side, int seed, int cells, int compactness)
    {
        var random = new Random(seed);
        Func<int, int, double>[] hills = [.. HillWidths.Select(width => Hills(side, width, random))];
        (Func<int, int, double> lakes, Func<int, int, double> streams) = (Hills(side, 45, random), Hills(side, 90, random));
        var costs = new float[side * side];
        for (int cell = 0; cell < costs.Length; cell++)
        {
            (int row, int column) = Math.DivRem(cell, side);
            double cost = 10 * random.NextDouble();
            foreach (Func<int, int, double> hill in hills)
                cost += 50 * hill(row, column);
            costs[cell] = lakes(row, column) > 0.8 || Math.Abs(streams(row, column) - 0.5) < 0.015 ? float.NaN : (float)Math.Round(cost);
        }

        string name = $"land{side}-{seed}",
            problem = Path.Combine(folder, $"{name}.toml");
        var grid = new Grid(side, side, new Placement(400_000, 5_300_000, 30, -30), Crs.FromEpsg(32633));
        GeoTiffWriter.Write(Path.Combine(folder, $"{name}.tif"), grid, costs);
        File.WriteAllText(
            problem,
            $"model = 'site'\n[site]\ncells = {cells}\ncompactness = {compactness}\n[[factor]]\nraster = '{name}.tif'\n"
        );
        return problem;
    }

    /// <summary>Random heights from 0 to 1 on a coarse grid, joined by straight slopes.</summary>
    public static Func<int, int, double> Hills(int side, int width, Random random)
    {
        int count = (side / width) + 2;
        double[] heights = [.. Enumerable.Range(0, count * count).Select(_ => random.NextDouble())];
        return (row, column) =>
        {
            int at = (row / width * count) + (column / width);
            double Along(int first) => double.Lerp(heights[first], heights[first + 1], (double)(column % width) / width);
            return double.Lerp(Along(at), Along(at + count), (double)(row % width) / width);
        };
    }
}

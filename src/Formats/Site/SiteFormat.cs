using Siting.Formats.Problems;
using Siting.Formats.Rasters;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Site;

namespace Siting.Formats.Site;

/// <summary>Reads a site problem: its layers, and the cost of each cell that follows from them.</summary>
internal sealed class SiteFormat : IModelFormat
{
    private const double LargestCost = 1e100;

    public IModel Model => SiteProblem.SiteModel;

    public IStudy Restore(IProblem problem, byte[] context) =>
        new SiteStudy((SiteProblem)problem, StudyContext.Decode<SiteContext>(context));

    public IStudy Read(Section root, Action<string> warn)
    {
        root.Allow("model", "goal", "mask", "site", "factor");
        bool maximises = root.Choice("goal", "min", "max") == "max";
        var rules = new ShapeRules(root.Table("site") ?? throw root.Missing("site", "[site], followed by cells = 36"));
        List<FactorKeys> keys = ReadFactorKeys(root);
        string? maskPath = root.Path("mask");

        var layers = new LayerStack(warn);
        double[]? mask = maskPath is null ? null : layers.Read(maskPath, 1);
        Factor[] factors = [.. keys.Select(factor => new Factor(factor.Name, factor.Weight, layers.Read(factor.Path, factor.Band)))];
        Grid grid = layers.Grid;

        var costs = new double[grid.Rows * grid.Columns];
        List<Exclusion> exclusions = [];
        if (mask is not null)
            exclusions.Add(new Exclusion("the mask", Mask(costs, mask)));
        for (int i = 0; i < factors.Length; i++)
            exclusions.Add(
                new Exclusion($"no data in {factors[i].Name}", AddFactor(costs, factors[i], maximises ? -1 : 1, keys[i].Section, grid))
            );

        var problem = new SiteProblem(grid.Rows, grid.Columns, costs, rules.ToShape(grid, warn));
        return new SiteStudy(
            problem,
            new SiteContext(grid, maximises, factors, [.. exclusions.Where(exclusion => exclusion.Cells > 0)], rules.IsDefault)
        );
    }

    private static List<FactorKeys> ReadFactorKeys(Section root)
    {
        List<FactorKeys> factors = [];
        foreach (Section section in root.Tables("factor"))
        {
            section.Allow("name", "raster", "band", "weight");
            string path = section.Path("raster") ?? throw section.Missing("raster", "raster = \"slope.tif\"");
            string name = section.Text("name") ?? Path.GetFileNameWithoutExtension(path);
            if (factors.Exists(other => other.Name == name))
                throw section.Error("name", $"two factors are named {TextFile.Quote(name)}.", "Give each its own name.");
            factors.Add(new FactorKeys(section, name, path, section.Whole("band", 1) ?? 1, section.Number("weight") ?? 1));
        }

        return factors.Count > 0 ? factors : throw root.Missing("factor", "[[factor]], followed by raster = \"slope.tif\"");
    }

    private static int Mask(double[] costs, double[] mask)
    {
        int closed = 0;
        for (int cell = 0; cell < costs.Length; cell++)
        {
            if (mask[cell] != 0 && !double.IsNaN(mask[cell]))
                continue;
            costs[cell] = double.PositiveInfinity;
            closed++;
        }

        return closed;
    }

    private static int AddFactor(double[] costs, Factor factor, int sign, Section section, Grid grid)
    {
        int closed = 0;
        double weight = sign * factor.Weight;
        double[] values = factor.Values;
        for (int cell = 0; cell < costs.Length; cell++)
        {
            if (costs[cell] == double.PositiveInfinity)
                continue;
            double term = weight * values[cell];
            if (Math.Abs(term) > LargestCost)
                throw section.Error(
                    "weight",
                    $"the weight times the value {values[cell]} in row {cell / grid.Columns}, column {cell % grid.Columns} is too large.",
                    "Use a smaller weight."
                );
            if (double.IsNaN(term))
                closed++;
            costs[cell] = double.IsNaN(term) ? double.PositiveInfinity : costs[cell] + term;
        }

        return closed;
    }

    private sealed record FactorKeys(Section Section, string Name, string Path, int Band, double Weight);
}

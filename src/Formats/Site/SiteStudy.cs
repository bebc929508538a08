using System.Text.Json;
using Siting.Formats.Problems;
using Siting.Formats.Rasters;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Site;

namespace Siting.Formats.Site;

internal sealed record Factor(string Name, double Weight, double[] Values)
{
    public double Total(int[] cells) => cells.Sum(cell => Values[cell]);
}

/// <summary>The cells that a rule closed, of those that the rules before it left open.</summary>
internal sealed record Exclusion(string Rule, int Cells);

/// <summary>A site problem on its map.</summary>
internal sealed record SiteStudy(SiteProblem Site, Grid Grid, bool Maximises, Factor[] Factors, Exclusion[] Exclusions, bool HasDefaultShape) : IStudy
{
    public IProblem Problem => Site;

    public string InfeasibleReason => SiteSummary.WhyInfeasible(this);

    public IReadOnlyList<OutputFile> Files => [new OutputFile("sites.tif", WriteRaster)];

    public IEnumerable<string> Describe(Solution solution) => SiteSummary.Describe(this, SiteProblem.CellsOf(solution));

    public void WriteSolution(Utf8JsonWriter json, Solution solution)
    {
        int[] cells = SiteProblem.CellsOf(solution);
        json.WritePropertyName("cells");
        json.WriteRawValue($"[{string.Join(", ", cells.Select(cell => $"[{cell / Grid.Columns}, {cell % Grid.Columns}]"))}]");
        json.WriteNumber("half_perimeter", Site.HalfPerimeter(cells));
        json.WriteStartObject("factors");
        foreach (Factor factor in Factors) json.WriteNumber(factor.Name, factor.Total(cells));
        json.WriteEndObject();
    }

    // The rest is nodata, so that a GIS draws the site alone over other layers.
    private void WriteRaster(string path, Solution solution)
    {
        var cells = new byte[Grid.Rows * Grid.Columns];
        foreach (int cell in SiteProblem.CellsOf(solution)) cells[cell] = 1;
        GeoTiffWriter.Write(path, Grid, cells, noData: 0);
    }
}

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

internal sealed record SiteContext(Grid Grid, bool Maximises, Factor[] Factors, Exclusion[] Exclusions, bool HasDefaultShape);

/// <summary>A site problem on its map.</summary>
internal sealed record SiteStudy(SiteProblem Site, SiteContext Context) : IStudy
{
    public IProblem Problem => Site;

    public Grid Grid => Context.Grid;

    public Factor[] Factors => Context.Factors;

    public bool Maximises => Context.Maximises;

    public string InfeasibleReason => SiteSummary.WhyInfeasible(this);

    public IReadOnlyList<OutputFile> Files => [new OutputFile("sites.tif", WriteRaster)];

    public byte[] EncodeContext() => StudyContext.Encode(Context);

    public IEnumerable<string> Describe(Outcome outcome) => SiteSummary.Describe(this, SiteProblem.CellsOf(outcome.Best!));

    public void WriteSolution(Utf8JsonWriter json, Solution solution, Outcome outcome)
    {
        int[] cells = SiteProblem.CellsOf(solution);
        json.WritePropertyName("cells");
        json.WriteRawValue($"[{string.Join(", ", cells.Select(cell => $"[{cell / Grid.Columns}, {cell % Grid.Columns}]"))}]");
        json.WriteNumber("half_perimeter", Site.HalfPerimeter(cells));
        json.WriteStartObject("factors");
        foreach (Factor factor in Factors)
            json.WriteNumber(factor.Name, factor.Total(cells));
        json.WriteEndObject();
    }

    // The rest is nodata, so that a GIS draws the site alone over other layers.
    private void WriteRaster(string path, Outcome outcome)
    {
        var cells = new byte[Grid.Rows * Grid.Columns];
        foreach (int cell in SiteProblem.CellsOf(outcome.Best!))
            cells[cell] = 1;
        GeoTiffWriter.Write(path, Grid, cells, noData: 0);
    }
}

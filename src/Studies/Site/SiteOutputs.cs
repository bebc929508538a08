using System.Text.Json;
using Siting.Formats;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site.Lists;
using Siting.Studies.Problems;

namespace Siting.Studies.Site;

/// <summary>The sites in result.json and in files for a GIS.</summary>
internal sealed class SiteOutputs(SiteStudy study, Outcome outcome) : IOutputs
{
    public void WriteSolution(Utf8JsonWriter json, Solution solution)
    {
        ListedSite site = study.Listed(solution, outcome);
        if (study.Context.Scenarios.Length > 0)
            json.WriteString("scenario", study.Context.Scenarios[site.Stage]);
        if (study.Site.Listing is not (BestOf { Count: 1 } or TwoStage))
            json.WriteBoolean("proved", site.IsProved);
        WriteSite(json, site.Cells);
    }

    public void WriteFields(Utf8JsonWriter json)
    {
        if (study.PostOptimalityOf(outcome).Widest is > 0 and int widest)
            json.WriteNumber("widest_cells", widest);
        if (study.Site.Ranged is null || outcome.Best is null)
            return;
        new RangeList(study, outcome).Write(json, rival =>
        {
            json.WriteStartObject();
            json.WriteNumber("objective", study.ObjectiveOf(rival));
            WriteSite(json, rival);
            json.WriteEndObject();
        });
    }

    public IEnumerable<OutputFile> Files()
    {
        var rasters = new SiteRasters(study, outcome);
        return
        [
            rasters.Ranks,
            .. new SiteFeatures(study, outcome).Files,
            .. rasters.Frequency,
            .. Parcels(),
            .. new SiteProject(study, outcome).Files(),
        ];
    }

    private void WriteSite(Utf8JsonWriter json, int[] cells)
    {
        string List(int[] some) =>
            $"[{string.Join(", ", some.Select(cell => $"[{cell / study.Grid.Columns}, {cell % study.Grid.Columns}]"))}]";
        json.WritePropertyName("cells");
        json.WriteRawValue(List(cells));
        if (study.Site.Several is not null)
        {
            json.WritePropertyName("parts");
            json.WriteRawValue($"[{string.Join(", ", study.Parts(cells).Select(List))}]");
        }

        json.WriteNumber("half_perimeter", study.Site.HalfPerimeter(cells));
        json.WriteStartObject("factors");
        foreach (Factor factor in study.Factors)
            json.WriteNumber(factor.Name, factor.Total(cells));
        json.WriteEndObject();
    }

    private OutputFile[] Parcels() => study.Context.Parcels is { } parcels ? [parcels.File(study, study.Sites(outcome))] : [];
}

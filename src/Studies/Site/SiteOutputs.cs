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
        json.WritePropertyName("cells");
        json.WriteRawValue(
            $"[{string.Join(", ", site.Cells.Select(cell => $"[{cell / study.Grid.Columns}, {cell % study.Grid.Columns}]"))}]"
        );
        json.WriteNumber("half_perimeter", study.Site.HalfPerimeter(site.Cells));
        json.WriteStartObject("factors");
        foreach (Factor factor in study.Factors)
            json.WriteNumber(factor.Name, factor.Total(site.Cells));
        json.WriteEndObject();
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

    private OutputFile[] Parcels() => study.Context.Parcels is { } parcels ? [parcels.File(study, study.Sites(outcome))] : [];
}

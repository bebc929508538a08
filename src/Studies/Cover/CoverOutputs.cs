using System.Text.Json;
using Siting.Formats;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Cover;
using Siting.Studies.Problems;

namespace Siting.Studies.Cover;

/// <summary>A cover plan in result.json, in tables and in files for a GIS.</summary>
internal sealed class CoverOutputs(CoverStudy study, Outcome outcome) : IOutputs
{
    public void WriteSolution(Utf8JsonWriter json, Solution solution)
    {
        CoverPlan plan = CoverPlan.Of(solution);
        json.WriteTexts("level1", plan.Level1.Select(candidate => study.Candidates.Ids[candidate]));
        json.WriteTexts("level2", plan.Level2.Select(candidate => study.Candidates.Ids[candidate]));
    }

    public IEnumerable<OutputFile> Files() => [.. new CoverTables(study, outcome).Files, .. new CoverLayers(study, outcome).Files];
}

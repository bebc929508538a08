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
        WriteFigures(json, plan);
    }

    public void WriteFields(Utf8JsonWriter json)
    {
        WriteFigures(json, CoverPlan.Of(outcome.Best!));
        if (!study.Cover.HasCurve)
            return;
        json.WriteStartArray("curve");
        foreach (CurvePoint point in study.Curve(outcome))
        {
            json.WriteStartObject();
            json.WriteNumber("count", point.Count);
            json.WriteNumber("objective", study.InUsersSign(point.Best!.Objective));
            json.WriteNumber("bound", study.InUsersSign(point.Bound));
            json.WriteBoolean("proved", point.IsProved);
            WriteSolution(json, point.Best);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public IEnumerable<OutputFile> Files() => [.. new CoverTables(study, outcome).Files, .. new CoverLayers(study, outcome).Files];

    private void WriteFigures(Utf8JsonWriter json, CoverPlan plan)
    {
        if (study.Cover.Target is not null)
            json.WriteNumber("covered", study.Cover.Covered(plan));
        if (study.Cover.Budget is { } budget)
            json.WriteNumber("cost", budget.CostOf(plan).Value);
    }
}

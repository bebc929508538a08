using System.Text.Json;
using Siting.Formats;
using Siting.SearchCore.Engine;
using Siting.Studies.Problems;

namespace Siting.Studies.Access;

/// <summary>An access plan in result.json, in tables and in files for a GIS.</summary>
internal sealed class AccessOutputs(AccessStudy study, AccessPlans plans) : IOutputs
{
    private Allocation After => plans.After;

    public void WriteSolution(Utf8JsonWriter json, Solution solution) => Write(json, After);

    public void WriteFields(Utf8JsonWriter json)
    {
        if (!study.Access.HasCurve)
            return;
        json.WriteStartArray("curve");
        foreach (CountedPlan plan in plans.Curve)
        {
            json.WriteStartObject();
            json.WriteNumber("count", plan.Point.Count);
            json.WriteNumberOrNull("objective", plan.Point.Best?.Objective);
            json.WriteNumberOrNull("bound", AccessTables.Finite(plan.Point.Bound));
            json.WriteBoolean("proved", plan.Point.IsProved);
            if (plan.Journeys is { } journeys)
                Write(json, journeys);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public IEnumerable<OutputFile> Files()
    {
        var tables = new AccessTables(study, plans);
        return [.. tables.Files(), .. new AccessLayers(study, After, tables).Files()];
    }

    private void Write(Utf8JsonWriter json, Allocation journeys)
    {
        json.WriteTexts("open", journeys.New.Select(candidate => study.Candidates.Ids[candidate]));
        json.WriteNumber("mean", journeys.All.Mean);
        json.WriteNumber("worst", journeys.All.Worst);
    }
}

using System.Text.Json;
using Siting.Formats;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Undesirable;
using Siting.Studies.Problems;

namespace Siting.Studies.Undesirable;

/// <summary>The plans in result.json, in tables and in files for a GIS.</summary>
internal sealed class UndesirableOutputs(UndesirableStudy study, Outcome outcome) : IOutputs
{
    public void WriteSolution(Utf8JsonWriter json, Solution solution)
    {
        ListedPlan entry = study.Plans(outcome).First(plan => ReferenceEquals(plan.Value, solution));
        json.WriteNumber("cost", entry.Value.Cost);
        json.WriteNumber("impact", entry.Value.Impact);
        if (entry.Proof is { } proof)
        {
            json.WriteBoolean("proved", proof.IsEfficient);
            json.WriteNumber("cost_bound", proof.CostBound);
            json.WriteBoolean("nothing_missing_after", proof.NothingMissingAfter);
        }

        json.WriteTexts("open", entry.Plan.Open.Select(site => study.Sites.Ids[site]));
        json.WriteStartObject("loads");
        foreach (int site in entry.Plan.Open)
            json.WriteNumber(study.Sites.Ids[site], Math.Round(entry.Loads[site], 6));
        json.WriteEndObject();
        json.WriteStartObject("assignment");
        for (int user = 0; user < study.Users.Ids.Length; user++)
            json.WriteString(study.Users.Ids[user], study.Sites.Ids[entry.Plan.Assignment[user]]);
        json.WriteEndObject();
        if (!study.Undesirable.MaySplit)
            return;
        json.WriteStartObject("shares");
        foreach (IGrouping<int, Haul> own in entry.Plan.Hauls.GroupBy(haul => haul.User))
        {
            json.WriteStartObject(study.Users.Ids[own.Key]);
            foreach (Haul haul in own)
                json.WriteNumber(study.Sites.Ids[haul.Site], haul.Share);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    public IEnumerable<OutputFile> Files() =>
        [.. new UndesirableTables(study, outcome).Files, .. new UndesirableLayers(study, outcome).Files];
}

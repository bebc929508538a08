using System.Text.Json;
using System.Text.Json.Nodes;
using Siting.Formats;
using Siting.SearchCore.Models.Undesirable;
using Siting.SearchCore.Numerics;
using Siting.Studies.Plans;
using Siting.Studies.Problems;
using Siting.Studies.Results;

namespace Siting.Studies.Undesirable;

/// <summary>Values a plan of open sites and hauls. It shares no code with the search.</summary>
internal sealed class WasteEvaluator(UndesirableStudy study) : IEvaluator
{
    private readonly Func<string, int> findSite = PlanFile.Finder(study.Sites.Ids, "candidates"),
        findUser = PlanFile.Finder(study.Users.Ids, "users");
    private readonly Candidate[] sites = study.Waste.Candidates;

    /// <summary>A list of open sites, or a table of users and their sites, which may number several plans.</summary>
    public IEnumerable<JsonElement> ReadPlans(string path) =>
        PlanFile
            .Rows(path, ["site", "id"], ["user"], ["plan"])
            .GroupBy(row => row[2])
            .Select(rows =>
            {
                var assignment = new JsonObject();
                foreach (string?[] row in rows.Where(row => row[1] is { Length: > 0 }))
                {
                    if (!assignment.TryAdd(row[1]!, row[0]))
                        throw new PlanException($"the user {TextFile.Quote(row[1])} is listed twice.");
                }

                return PlanFile.Element(
                    new JsonObject
                    {
                        ["open"] = new JsonArray([.. rows.Select(row => row[0]).Distinct().Select(id => (JsonNode?)id)]),
                        ["assignment"] = assignment,
                    }
                );
            });

    /// <summary>A user that the plan does not send anywhere goes to its cheapest open site.</summary>
    public Evaluation Evaluate(JsonElement plan)
    {
        int[] open = [.. PlanFile.List(plan, "open").Select(id => findSite(id.ToString())).Distinct()];
        if (open.Length == 0)
            throw new PlanException("the plan opens no site.");
        int[] goes = [.. study.Users.Ids.Select(_ => -1)];
        if (plan.TryGetProperty("assignment", out JsonElement assignment) && assignment.ValueKind == JsonValueKind.Object)
            foreach (JsonProperty haul in assignment.EnumerateObject())
                goes[findUser(haul.Name)] = findSite(haul.Value.ToString());
        goes = [.. goes.Select((site, user) => site >= 0 ? site : open.MinBy(other => sites[other].Hauls[user]))];

        Amount hauls = Amount.Sum(goes.Select((site, user) => sites[site].Hauls[user]));
        double cost = (Amount.Sum(open.Select(site => sites[site].FixedCost)) + hauls).Value,
            impact = Amount.Sum(open.Select(site => sites[site].Impact)).Value;
        double objective = study.Waste.Question == Question.CostIncrease ? impact : cost;
        return new Evaluation(
            double.IsFinite(objective) ? objective : null,
            [("cost", cost), ("impact", impact), ("sites", open.Length)],
            [.. Broken(open, goes)]
        );
    }

    private IEnumerable<string> Broken(int[] open, int[] goes)
    {
        string Name(int site) => TextFile.Quote(study.Sites.Ids[site]);
        if (open.Length > study.Waste.MaxSites)
            yield return $"It opens {open.Length} sites, and max_sites is {study.Waste.MaxSites}.";
        foreach (int site in Enumerable.Range(0, sites.Length).Where(site => sites[site].IsExisting).Except(open))
            yield return $"The existing site {Name(site)} must stay open.";
        foreach (int site in open)
        {
            foreach (int other in sites[site].Clashes.Where(other => other > site && open.Contains(other)))
                yield return $"{Name(site)} and {Name(other)} are nearer each other than min_separation.";
            if (
                double.IsFinite(sites[site].Capacity)
                && Amount.Sum(study.Waste.Waste.Where((_, user) => goes[user] == site)) is var load
                && load.Exceeds(Amount.Of(sites[site].Capacity))
            )
                yield return $"{Name(site)} is over capacity: it gets {Words.InFull(load.Value)}, and takes {Words.InFull(sites[site].Capacity)}.";
        }

        for (int user = 0; user < goes.Length; user++)
        {
            string? fault =
                !open.Contains(goes[user]) ? "is not open"
                : double.IsInfinity(sites[goes[user]].Hauls[user]) ? "is beyond max_haul, or has no distance from it"
                : null;
            if (fault is not null)
                yield return $"{TextFile.Quote(study.Users.Ids[user])} goes to {Name(goes[user])}, which {fault}.";
        }
    }
}

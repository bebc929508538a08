using System.Text.Json;
using System.Text.Json.Nodes;
using Siting.Formats;
using Siting.Formats.Rasters;
using Siting.SearchCore.Models.Undesirable;
using Siting.SearchCore.Numerics;
using Siting.Studies.Places;
using Siting.Studies.Plans;
using Siting.Studies.Problems;
using Siting.Studies.Results;

namespace Siting.Studies.Undesirable;

/// <summary>Values a plan of open sites and hauls. It shares no code with the search.</summary>
internal sealed class UndesirableEvaluator(UndesirableStudy study) : IEvaluator
{
    // Shares are written with 16 digits, so their sums may be off by this much.
    private const double Tolerance = 1e-9;
    private readonly Func<string, int> findSite = PlanFile.Finder(study.Sites.Ids, "candidates"),
        findUser = PlanFile.Finder(study.Users.Ids, "users");
    private readonly Candidate[] sites = study.Undesirable.Candidates;

    /// <summary>A list of open sites, or a table of users and their sites, which may number several plans. With split, its waste gives the shares.</summary>
    public IEnumerable<JsonElement> ReadPlans(string path, Action<string> warn) =>
        PlanFile
            .Rows(path, warn, ["site", "id"], ["user"], ["plan"], ["waste"])
            .GroupBy(row => row[2])
            .Select(rows =>
            {
                if (rows.All(row => row[1] is null) && rows.DistinctBy(row => row[0]).Count() < rows.Count())
                    warn(
                        $"{path}: a site is listed twice, and there is no user column, so each user goes to its cheapest open site. If a column says who goes where, head it user."
                    );
                (JsonObject assignment, JsonObject shares) = ([], []);
                foreach (string?[] row in rows.Where(row => row[1] is { Length: > 0 }))
                {
                    if (
                        study.Undesirable.MaySplit
                        && CellText.Parse(row[3] ?? "") / study.Undesirable.Waste[findUser(row[1]!)] is { } share
                        && double.IsFinite(share)
                    )
                        (shares[row[1]!] ??= new JsonObject())[row[0]!] = share;
                    else if (!assignment.TryAdd(row[1]!, row[0]))
                        throw new PlanException($"the user {TextFile.Quote(row[1])} is listed twice.");
                }

                return PlanFile.Element(
                    new JsonObject
                    {
                        ["open"] = new JsonArray([.. rows.Select(row => row[0]).Distinct().Select(id => (JsonNode?)id)]),
                        ["assignment"] = assignment,
                        ["shares"] = shares,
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

        Dictionary<int, Haul[]> shared = Shares(plan);
        Haul[] hauls = [.. goes.SelectMany((site, user) => shared.GetValueOrDefault(user) ?? [new(user, site, 1)])];
        double cost =
                Amount
                    .Sum(
                        open.Select(site => sites[site].FixedCost)
                            .Concat(hauls.Select(haul => haul.Share * sites[haul.Site].Hauls[haul.User]))
                    )
                    .Value,
            impact = study.Context.CountsOnce
                ? new Headcounts(study.Context.Residents!).Total(open.SelectMany(study.Neighbours).Distinct())
                : Amount.Sum(open.Select(site => sites[site].Impact)).Value;
        double objective = study.Undesirable.Question == Question.CostIncrease ? impact : cost;
        return new Evaluation(
            double.IsFinite(objective) ? objective : null,
            [("cost", cost), ("impact", impact), ("sites", open.Length)],
            [.. Broken(open, hauls)]
        );
    }

    private Dictionary<int, Haul[]> Shares(JsonElement plan)
    {
        Dictionary<int, Haul[]> shared = [];
        if (!plan.TryGetProperty("shares", out JsonElement all) || all.ValueKind != JsonValueKind.Object)
            return shared;
        foreach (JsonProperty user in all.EnumerateObject())
        {
            shared[findUser(user.Name)] =
                user.Value.ValueKind == JsonValueKind.Object
                && user.Value.EnumerateObject()
                    .All(part =>
                        part.Value.ValueKind == JsonValueKind.Number && part.Value.TryGetDouble(out double share) && share is >= 0 and < 2
                    )
                    ?
                    [
                        .. user
                            .Value.EnumerateObject()
                            .Select(part => new Haul(findUser(user.Name), findSite(part.Name), part.Value.GetDouble()))
                            .Where(haul => haul.Share > 0),
                    ]
                    : throw new PlanException($"the shares of {TextFile.Quote(user.Name)} are not numbers from 0 to 1, by site.");
        }

        return shared;
    }

    private IEnumerable<string> Broken(int[] open, Haul[] hauls)
    {
        string Name(int site) => TextFile.Quote(study.Sites.Ids[site]);
        if (open.Length > study.Undesirable.MaxSites)
            yield return $"It opens {open.Length} sites, and max_sites is {study.Undesirable.MaxSites}.";
        foreach (int site in Enumerable.Range(0, sites.Length).Where(study.Exists).Except(open))
            yield return $"The existing site {Name(site)} must stay open.";
        foreach (string rule in CandidateRules.Broken(study.Sites, open, study.Context.Required, study.Context.Barred))
            yield return rule;
        foreach (int site in open)
        {
            foreach (int other in sites[site].Clashes.Where(other => other > site && open.Contains(other)))
                yield return $"{Name(site)} and {Name(other)} are nearer each other than min_separation.";
            if (
                double.IsFinite(sites[site].Capacity)
                && Amount.Sum(hauls.Where(haul => haul.Site == site).Select(haul => haul.Share * study.Undesirable.Waste[haul.User]))
                    is var load
                && load.Exceeds(Amount.Of(sites[site].Capacity * (study.Undesirable.MaySplit ? 1 + Tolerance : 1)))
            )
                yield return $"{Name(site)} is over capacity: it gets {Words.InFull(load.Value)}, and takes {Words.InFull(sites[site].Capacity)}.";
        }

        ILookup<int, Haul> byUser = hauls.ToLookup(haul => haul.User);
        foreach ((int user, string id) in study.Users.Ids.Index())
        {
            if (Math.Abs(byUser[user].Sum(haul => haul.Share) - 1) > Tolerance)
                yield return $"The shares of {TextFile.Quote(id)} do not add up to 1.";
            if (!study.Undesirable.MaySplit && byUser[user].Count() > 1)
                yield return $"{TextFile.Quote(id)} goes to several sites, and split is not true.";
        }

        foreach ((int user, int site, _) in hauls)
        {
            string? fault =
                !open.Contains(site) ? "is not open"
                : double.IsInfinity(sites[site].Hauls[user]) ? "is beyond max_haul, or has no distance from it"
                : null;
            if (fault is not null)
                yield return $"{TextFile.Quote(study.Users.Ids[user])} goes to {Name(site)}, which {fault}.";
        }
    }
}

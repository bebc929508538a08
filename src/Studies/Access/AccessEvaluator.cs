using System.Text.Json;
using System.Text.Json.Nodes;
using Siting.Formats;
using Siting.SearchCore.Models.Access;
using Siting.SearchCore.Numerics;
using Siting.Studies.Places;
using Siting.Studies.Plans;
using Siting.Studies.Problems;
using Siting.Studies.Results;

namespace Siting.Studies.Access;

/// <summary>Values a plan from the study's own distances. It shares no code with the search.</summary>
internal sealed class AccessEvaluator(AccessStudy study) : IEvaluator
{
    private readonly Func<string, int> find = PlanFile.Finder(study.Candidates.Ids, "candidates");

    /// <summary>A table or a list of ids. Rows of existing facilities are passed over.</summary>
    public IEnumerable<JsonElement> ReadPlans(string path, Action<string> warn) =>
        [
            PlanFile.Element(
                new JsonObject
                {
                    ["open"] = new JsonArray([
                        .. PlanFile
                            .Rows(path, warn, ["id"], ["existing"])
                            .Where(row => PlanFile.IsNew(row[0], row[1], warn))
                            .Select(row => (JsonNode)row[0]!),
                    ]),
                }
            ),
        ];

    public Evaluation Evaluate(JsonElement plan)
    {
        AccessContext context = study.Context;
        string[] ids = [.. PlanFile.List(plan, "open").Select(id => id.ToString())];
        List<string> broken = [];
        bool isOnTheCurve =
            study.Access.HasCurve
            && plan.TryGetProperty("count", out JsonElement own)
            && own.ToString() == $"{ids.Length}"
            && ids.Length < study.Count;
        if (ids.Length != study.Count && !isOnTheCurve)
            broken.Add($"It has {ids.Length} new facilities, and the count is {study.Count}.");
        broken.AddRange(CandidateRules.Broken(study.Candidates, [.. ids.Select(find)], context.Required, context.Barred));
        HashSet<int> open = [.. context.Existing];
        broken.AddRange(ids.Where(id => !open.Add(find(id))).Select(id => $"{TextFile.Quote(id)} has two facilities."));
        double limit = context.Limit ?? double.MaxValue,
            allowed = study.Access.Trips is StraightTrips && context.Limit is not null ? limit * (1 + AccessStudy.Tolerance) : limit;
        (Amount total, double worst, List<string> stranded) = (default, 0, []);
        foreach (int point in context.Points)
        {
            double trip = open.Select(candidate => context.Distances.Between(point, candidate, [context.Limit ?? 0]))
                .DefaultIfEmpty(double.PositiveInfinity)
                .Min();
            if (trip > allowed)
                stranded.Add(study.Demand.Ids[point]);
            (total, worst) = (total + (Amount.Of(context.Weights[point]) * Amount.Of(trip)), Math.Max(worst, trip));
        }

        if (stranded.Count > 0)
            broken.Add(
                $"No facility is {(context.Limit is null ? "in reach" : $"within {study.InWords(limit)}")} of {Words.List(stranded, 5)}."
            );
        return double.IsInfinity(worst)
            ? new Evaluation(null, [], broken)
            : new Evaluation(
                study.MinimisesWorst ? worst : total.Value,
                [("total", total.Value), ("mean", (total / Amount.Sum(context.Weights)).Value), ("worst", worst)],
                broken
            );
    }
}

using System.Text.Json;
using System.Text.Json.Nodes;
using Siting.Formats;
using Siting.Formats.Rasters;
using Siting.SearchCore.Models.Cover;
using Siting.SearchCore.Numerics;
using Siting.Studies.Places;
using Siting.Studies.Plans;
using Siting.Studies.Problems;
using Siting.Studies.Results;

namespace Siting.Studies.Cover;

/// <summary>Values a plan of facilities from who has whom in reach. It shares no code with the search.</summary>
internal sealed class CoverEvaluator(CoverStudy study) : IEvaluator
{
    /// <summary>A table of ids, with a level if there are two. Rows of existing facilities are passed over.</summary>
    public IEnumerable<JsonElement> ReadPlans(string path)
    {
        List<string?[]> rows = PlanFile.Rows(path, ["id"], ["level"], ["existing"]);
        static double? Number(string? cell, double whenEmpty) =>
            cell?.ToLowerInvariant() switch
            {
                null or "" => whenEmpty,
                "false" or "no" => 0,
                _ => CellText.Parse(cell),
            };
        if (rows.Find(row => Number(row[1], 1) is not (1 or 2)) is { } odd)
            throw new PlanException($"the level of {TextFile.Quote(odd[0])} is {TextFile.Quote(odd[1])}, not 1 or 2.");
        JsonArray Level(int level) =>
            [.. rows.Where(row => Number(row[1], 1) == level && Number(row[2], 0) == 0).Select(row => (JsonNode)row[0]!)];
        return [PlanFile.Element(new JsonObject { ["level1"] = Level(1), ["level2"] = Level(2) })];
    }

    public Evaluation Evaluate(JsonElement plan)
    {
        Func<string, int> find = PlanFile.Finder(study.Candidates.Ids, "candidates");
        List<string> broken = [];
        (CoverProblem problem, Amount cost, int level1) = (study.Cover, default, 0);
        bool[] Open(string level, int count, int[] existing, int[] required)
        {
            var isOpen = new bool[study.Candidates.Ids.Length];
            foreach (int candidate in existing)
                isOpen[candidate] = true;
            string[] ids =
                level == "level2" && !plan.TryGetProperty(level, out _) ? [] : [.. PlanFile.List(plan, level).Select(id => id.ToString())];
            bool isFirst = level == "level1",
                isOnTheCurve =
                    isFirst && problem.HasCurve && plan.TryGetProperty("count", out JsonElement own) && own.ToString() == $"{ids.Length}";
            level1 = isFirst ? ids.Length : level1;
            if (problem.Budget is { } budget)
                cost += Amount.Sum(ids.Select(id => budget.Costs[find(id) + (isFirst ? 0 : isOpen.Length)]));
            if (
                ids.Length > count
                || (ids.Length < count && problem.Budget is null && !isOnTheCurve && !(isFirst && problem.Target is not null))
            )
                broken.Add($"It has {Words.Count(ids.Length, $"new {study.Noun(isFirst ? 1 : 2)}")}, and the count is {count}.");
            broken.AddRange(CandidateRules.Broken(study.Candidates, [.. ids.Select(find)], required, problem.Barred));
            foreach (string id in ids)
            {
                if (isOpen[find(id)])
                    broken.Add($"{TextFile.Quote(id)} has two facilities of {level}.");
                isOpen[find(id)] = true;
            }

            return isOpen;
        }

        bool[] low = Open("level1", study.Cover.Level1Count, study.Cover.Existing.Level1, problem.Required.Level1),
            high = Open("level2", study.Cover.Level2Count, study.Cover.Existing.Level2, problem.Required.Level2);
        Amount covered = Amount.Sum(
            study
                .Cover.Demand.Where(point =>
                    (Array.Exists(point.Level1, at => low[at]) || Array.Exists(point.Level1FromLevel2, at => high[at]))
                    && (point.Level2 is null || Array.Exists(point.Level2, at => high[at]))
                )
                .Select(point => point.Weight)
        );
        Amount leftOut = Amount.Sum(study.Cover.Demand.Select(point => point.Weight)) - covered;
        if (problem.Target is { } share && (Amount.Of(share) * (covered + leftOut)).Exceeds(covered))
            broken.Add(
                $"It covers {Words.InFull(covered.Value)} of {Words.InFull((covered + leftOut).Value)}, and the target is {study.TargetInWords}."
            );
        if (problem.Budget?.Limit is { } limit && (double.IsInfinity(cost.Value) || cost.Exceeds(Amount.Of(limit))))
            broken.Add(
                double.IsInfinity(cost.Value)
                    ? "It has a facility where there is no cost."
                    : $"It costs {Words.InFull(cost.Value)}, and the budget is {Words.InFull(limit)}."
            );
        (string, double)[] spending = problem.Budget is null || double.IsInfinity(cost.Value) ? [] : [("cost", cost.Value)];
        return new Evaluation(
            problem.Target is null ? covered.Value : level1,
            [("covered", covered.Value), ("left_out", leftOut.Value), .. spending],
            broken
        );
    }
}

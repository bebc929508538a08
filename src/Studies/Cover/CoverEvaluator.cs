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
    private readonly Func<string, int> find = PlanFile.Finder(study.Candidates.Ids, "candidates");

    /// <summary>A table of ids, with a level if there are two. Rows of existing facilities are passed over.</summary>
    public IEnumerable<JsonElement> ReadPlans(string path, Action<string> warn)
    {
        List<string?[]> rows = PlanFile.Rows(path, warn, ["id"], ["level"], ["existing"]);
        static double? LevelIn(string?[] row) => row[1] is { Length: > 0 } cell ? CellText.Parse(cell) : 1;
        if (rows.Find(row => LevelIn(row) is not (1 or 2)) is { } odd)
            throw new PlanException($"the level of {TextFile.Quote(odd[0])} is {TextFile.Quote(odd[1])}, not 1 or 2.");
        JsonArray Level(int level) =>
            [.. rows.Where(row => LevelIn(row) == level && PlanFile.IsNew(row[0], row[2], warn)).Select(row => (JsonNode)row[0]!)];
        return [PlanFile.Element(new JsonObject { ["level1"] = Level(1), ["level2"] = Level(2) })];
    }

    public Evaluation Evaluate(JsonElement plan)
    {
        CoverProblem problem = study.Cover;
        int[] Listed(string level) => [.. PlanFile.List(plan, level).Select(id => find(id.ToString()))];
        int[] level1 = Listed("level1"),
            level2 = plan.TryGetProperty("level2", out _) ? Listed("level2") : [];
        bool isOnTheCurve = problem.HasCurve && plan.TryGetProperty("count", out JsonElement own) && own.ToString() == $"{level1.Length}";
        List<string> broken =
        [
            .. Broken(1, level1, mayBeFewer: isOnTheCurve || problem.Target is not null),
            .. Broken(2, level2, mayBeFewer: false),
        ];
        bool[] low = Marks([.. level1, .. problem.Existing.Level1]),
            high = Marks([.. level2, .. problem.Existing.Level2]);
        Amount cost = problem.Budget is { } budget
            ? Amount.Sum(level1.Concat(level2.Select(at => at + low.Length)).Select(at => budget.Costs[at]))
            : default;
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
            problem.Target is null ? covered.Value : level1.Length,
            [("covered", covered.Value), ("left_out", leftOut.Value), .. spending],
            broken
        );
    }

    private bool[] Marks(int[] candidates)
    {
        var isOpen = new bool[study.Candidates.Ids.Length];
        foreach (int candidate in candidates)
            isOpen[candidate] = true;
        return isOpen;
    }

    private IEnumerable<string> Broken(int level, int[] opened, bool mayBeFewer)
    {
        CoverProblem problem = study.Cover;
        (int count, int[] existing, int[] required) =
            level == 1
                ? (problem.Level1Count, problem.Existing.Level1, problem.Required.Level1)
                : (problem.Level2Count, problem.Existing.Level2, problem.Required.Level2);
        if (opened.Length > count || (opened.Length < count && problem.Budget is null && !mayBeFewer))
            yield return $"It has {Words.Count(opened.Length, $"new {study.Noun(level)}")}, and the count is {count}.";
        foreach (string rule in CandidateRules.Broken(study.Candidates, opened, required, problem.Barred))
            yield return rule;
        HashSet<int> taken = [.. existing];
        foreach (int candidate in opened.Where(candidate => !taken.Add(candidate)))
            yield return $"{TextFile.Quote(study.Candidates.Ids[candidate])} has two facilities of level{level}.";
    }
}

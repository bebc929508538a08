using System.Text.Json;
using Siting.SearchCore.Engine;
using Siting.Studies.Plans;
using Siting.Studies.Report;

namespace Siting.Library.Exploring;

/// <summary>An answer that has a solution, with the report's words and map for it.</summary>
internal sealed class ShownAnswer
{
    /// <param name="earlier">Of the same search. Its map serves on if the solution is the same.</param>
    public ShownAnswer(Answer answer, ShownAnswer? earlier)
    {
        Answer = answer;
        Brief = answer.Result.Shown.Report.Brief();
        Solutions = [.. PlanFile.List(JsonElement.Parse(answer.Utf8Json.Span), "solutions")];
        First = answer.Result.Study.CreateEvaluator().Evaluate(Solutions[0]);
        Outline = answer.Result.Shown.Report.Outline() is [_, ..] layers ? new PageData { Marks = layers }.Pack() : null;
        Map =
            earlier?.Shows(answer.Result.Outcome) == true
                ? earlier.Map
                : new LazyMapData(() => new PageData(answer.Result.Shown.Report.Overview()!));
    }

    public Answer Answer { get; }

    public Brief? Brief { get; }

    /// <summary>As result.json has them.</summary>
    public JsonElement[] Solutions { get; }

    public Evaluation First { get; }

    public LazyMapData Map { get; }

    /// <summary>To show until the map has come. Null where that is quick.</summary>
    public string? Outline { get; }

    public Evaluation[] All => field ??= [.. Solutions.Select(Answer.Result.Study.CreateEvaluator().Evaluate)];

    /// <summary>Whether it has these very solutions, with as many of a list proved.</summary>
    public bool Shows(Outcome other) =>
        Answer.Result.Outcome is var own
        && own.Entries == other.Entries
        && Choices(own).SequenceEqual(Choices(other), ArrayEquality<byte>.Comparer);

    /// <summary>Whether its one solution is better than another search's.</summary>
    public bool Beats(Outcome other) => other.Entries is null && !(other.Best?.Objective <= Answer.Result.Outcome.Best!.Objective);

    private static IEnumerable<byte[]> Choices(Outcome outcome) =>
        outcome
            .Answer.Solutions.Concat(outcome.Entries is null ? [] : outcome.Stages.SelectMany(stage => stage.Incumbent.Solutions))
            .Select(solution => solution.Choices);
}

using System.Text.Json;
using Siting.Studies.Exploring;
using Siting.Studies.Plans;
using Siting.Studies.Problems;
using Siting.Studies.Results;
using Siting.Studies.Site;

namespace Siting.Library.Exploring;

/// <summary>Values the user's own plan as `siting evaluate` does, and sets it against the answer.</summary>
internal sealed class OwnPlan
{
    private const int MostRules = 10;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);
    private readonly IStudy study;
    private readonly IExplorer explorer;
    private readonly Evaluation plan;
    private readonly string doubt;

    public OwnPlan(Decision[] own, IStudy study, IExplorer explorer)
    {
        (Decisions, this.study, this.explorer) = (own, study, explorer);
        Answer? completed = explorer.Completing(own) is { } rest
            ? new Problem(rest).SolveAsync(new() { Threads = 1, TimeLimit = Patience }).GetAwaiter().GetResult()
            : null;
        Json = completed?.Objective is null
            ? explorer.OwnPlan(own)
            : JsonElement.Parse(completed.Utf8Json.Span).GetProperty("solutions")[0];
        plan = study.CreateEvaluator().Evaluate(Json);
        doubt = completed?.Status == Status.Stopped ? $" Its hauls are the best that were found in {Words.Duration(Patience)}." : "";
    }

    public Decision[] Decisions { get; }

    /// <summary>As a solution in result.json.</summary>
    public JsonElement Json { get; }

    public OwnState Beside(VariantStatus now)
    {
        int rank = now.Shown is { Solutions.Length: > 1 } list ? explorer.RivalOf(plan, list.All) : 0;
        Evaluation? rival = rank == 0 ? now.Shown?.First : now.Shown!.All[rank];
        string best =
            now.Shown is { Solutions.Length: > 1 } ? $"number {rank + 1} of the answer"
            : now.IsProved ? "the best"
            : "the best so far";
        string[] broken =
        [
            .. plan.Broken.Take(MostRules),
            .. plan.Broken.Count > MostRules ? [$"And {plan.Broken.Count - MostRules:N0} more."] : Array.Empty<string>(),
        ];
        return new OwnState(
            $"{(broken is [] ? "It meets every rule." : "It breaks the rules.")} {Distance(rival, best)}{doubt}".Trim(),
            broken,
            [
                rival is null ? ["", "Mine"] : ["", "Mine", Words.Capital(best)],
                .. Figures(plan)
                    .Select(
                        string[] (figure) =>
                            rival is null
                                ? [figure.Name, figure.Text]
                                : [figure.Name, figure.Text, Array.Find(Figures(rival), other => other.Name == figure.Name).Text ?? ""]
                    ),
            ]
        );
    }

    /// <summary>A site's objective is also given for one cell, since a drawn site seldom has the right size.</summary>
    public static (string Name, string Text)[] Figures(Evaluation plan)
    {
        double objective = plan.Objective ?? double.NaN;
        IEnumerable<(string Name, double Value)> figures =
        [
            ("objective", objective),
            .. plan.Figures is [("cells", var cells), ..]
                ? [("objective for each cell", objective / cells)]
                : Array.Empty<(string, double)>(),
            .. plan.Figures,
        ];
        return
        [
            .. figures
                .DistinctBy(figure => figure.Name)
                .Select(figure =>
                    (Words.Capital(figure.Name.Replace('_', ' ')), double.IsFinite(figure.Value) ? Words.Number(figure.Value) : "none")
                ),
        ];
    }

    private string Distance(Evaluation? rival, string best)
    {
        if (plan.Objective is not { } own || rival?.Objective is not { } other)
            return "";
        string what = "Its objective";

        // Otherwise most of the difference would be that of the sizes.
        if (
            (plan.Figures, rival.Figures) is ([("cells", > 0 and var cells), ..], [("cells", var others), ..])
            && cells != others
            && plan.Broken.Count > 0
            && study is SiteStudy { Site.IsMean: false }
        )
            (what, own, other) = ("For each cell, its objective", own / cells, other / others);
        double loss = study.InUsersSign(own - other);
        string amount = $"{Words.Number(Math.Abs(loss))}{(other == 0 ? "" : $" ({100 * Math.Abs(loss / other):0.##}%)")}";
        return loss == 0 ? $"{what} is that of {best}."
            : loss > 0 ? $"{what} is {amount} worse than {best}."
            : $"{what} is {amount} better than {best}{(plan.Broken.Count > 0 ? ", which has to keep them" : "")}.";
    }
}

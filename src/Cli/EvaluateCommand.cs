using System.CommandLine;
using System.Text.Json.Nodes;
using Siting.Formats;
using Siting.Library;
using Siting.Studies.Results;

namespace Siting.Cli;

internal sealed class EvaluateCommand : Command
{
    private const int MostRulesShown = 20;
    private readonly Argument<string> problem = Flags.Problem();
    private readonly Argument<string> plan = new("PLAN")
    {
        Description = "A result.json, or your own plan: a raster or table of cells, or a list of ids.",
    };
    private readonly Option<string?> against = new("--against")
    {
        Description = "Compare with the first plan in this file, such as a result.",
        HelpName = "FILE",
    };
    private readonly Option<bool> json = Flags.Json();

    public EvaluateCommand()
        : base("evaluate", "Value a plan and list the rules that it breaks. The exit code is 3 if it breaks any.")
    {
        Arguments.Add(problem);
        Arguments.Add(plan);
        Options.Add(against);
        Options.Add(json);
        SetAction(parsed => (int)Run(parsed));
    }

    private static JsonObject Json(PlanEvaluation one) =>
        new()
        {
            ["valid"] = one.IsValid,
            ["objective"] = one.Objective,
            ["figures"] = new JsonObject(
                one.Figures.DistinctBy(figure => figure.Name)
                    .Select(figure => KeyValuePair.Create(figure.Name, double.IsFinite(figure.Value) ? (JsonNode?)figure.Value : null))
            ),
            ["broken"] = new JsonArray([.. one.Broken.Select(rule => (JsonNode)rule)]),
        };

    private static IEnumerable<Line> Lines(PlanEvaluation one, PlanEvaluation? other, string title)
    {
        static string Shown(double value) => double.IsFinite(value) ? Words.Number(value) : "none";
        static IEnumerable<(string Name, double Value)> Figures(PlanEvaluation each) =>
            each.Figures.Prepend(("objective", each.Objective ?? double.NaN));
        return
        [
            one.IsValid ? $"{title} meets every rule." : $"{title} breaks the rules:",
            .. one.Broken.Take(MostRulesShown).Select(rule => $"  {TextFile.Printable(rule)}"),
            .. one.Broken.Count > MostRulesShown ? [$"  And {one.Broken.Count - MostRulesShown:N0} more."] : Array.Empty<string>(),
            .. Words.Table(
                other is null ? ["", "Plan"] : ["", "Plan", "Against", "Difference"],
                Figures(one)
                    .Zip(Figures(other ?? one), string[] (own, theirs) =>
                        other is null
                            ? [own.Name, Shown(own.Value)]
                            : [own.Name, Shown(own.Value), Shown(theirs.Value), Shown(own.Value - theirs.Value)]
                    ),
                mixesUnits: true
            ),
        ];
    }

    private ExitCode Run(ParseResult parsed)
    {
        Problem loaded = Problem.LoadToEvaluate(parsed.GetRequiredValue(problem), Program.Warn);
        IReadOnlyList<PlanEvaluation> plans = loaded.Evaluate(parsed.GetRequiredValue(plan));
        PlanEvaluation? other = parsed.GetValue(against) is { } path ? loaded.Evaluate(path)[0] : null;
        if (other is { IsValid: false })
            Program.Warn($"the plan that it is set against breaks the rules: {TextFile.Printable(other.Broken[0])}");
        bool isValid = plans.All(one => one.IsValid);
        string summary = string.Join(
            Environment.NewLine,
            plans.SelectMany((one, at) => Lines(one, other, plans.Count > 1 ? $"Plan {at + 1}" : "The plan"))
        );
        if (parsed.GetValue(json))
        {
            JsonOutput.Print(
                new()
                {
                    ["model"] = loaded.Model,
                    ["valid"] = isValid,
                    ["objective"] = plans[0].Objective,
                    ["plans"] = new JsonArray([.. plans.Select(Json)]),
                    ["against"] = other is null ? null : Json(other),
                    ["summary"] = summary,
                }
            );
        }
        else
        {
            Console.WriteLine(summary);
        }

        return isValid ? ExitCode.Answer : ExitCode.Infeasible;
    }
}

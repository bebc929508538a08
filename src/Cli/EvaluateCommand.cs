using System.CommandLine;
using System.Text.Json.Nodes;
using Siting.Formats;
using Siting.Formats.Plans;
using Siting.Formats.Problems;
using Siting.Formats.Results;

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

    private static JsonObject Json(Evaluation one) =>
        new()
        {
            ["valid"] = one.Broken.Count == 0,
            ["objective"] = one.Objective,
            ["figures"] = new JsonObject(
                one.Figures.DistinctBy(figure => figure.Name)
                    .Select(figure => KeyValuePair.Create(figure.Name, double.IsFinite(figure.Value) ? (JsonNode?)figure.Value : null))
            ),
            ["broken"] = new JsonArray([.. one.Broken.Select(rule => (JsonNode)rule)]),
        };

    private static IEnumerable<Line> Lines(Evaluation one, Evaluation? other, string title)
    {
        static string Shown(double value) => double.IsFinite(value) ? Words.Number(value) : "none";
        static IEnumerable<(string Name, double Value)> Figures(Evaluation each) =>
            each.Figures.Prepend(("objective", each.Objective ?? double.NaN));
        return
        [
            one.Broken.Count == 0 ? $"{title} meets every rule." : $"{title} breaks the rules:",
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
        IStudy study = ProblemFile.Read(
            ProblemSource.Load(parsed.GetRequiredValue(problem)) with
            {
                NeedsProvenance = false,
            },
            Program.Warn
        );
        IReadOnlyList<Evaluation> plans = PlanFile.Evaluate(study, parsed.GetRequiredValue(plan));
        Evaluation? other = parsed.GetValue(against) is { } path ? PlanFile.Evaluate(study, path)[0] : null;
        bool isValid = plans.All(one => one.Broken.Count == 0);
        if (parsed.GetValue(json))
        {
            JsonOutput.Print(
                new()
                {
                    ["model"] = study.Problem.Model.Name,
                    ["valid"] = isValid,
                    ["objective"] = plans[0].Objective,
                    ["plans"] = new JsonArray([.. plans.Select(Json)]),
                    ["against"] = other is null ? null : Json(other),
                }
            );
        }
        else
        {
            foreach (Line line in plans.SelectMany((one, at) => Lines(one, other, plans.Count > 1 ? $"Plan {at + 1}" : "The plan")))
                Console.WriteLine(line);
        }

        return isValid ? ExitCode.Answer : ExitCode.Infeasible;
    }
}

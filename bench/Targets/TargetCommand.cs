using System.CommandLine;

namespace Siting.Bench.Targets;

/// <summary>Measures the targets that need no peer. Each prints its own lines.</summary>
internal sealed class TargetCommand : Command
{
    private static readonly Dictionary<string, Action<Product, string>> Targets = new()
    {
        ["large-cover"] = (product, _) => LargeCover.Run(product),
        ["large-access"] = (product, _) => Questions.Large(product),
        ["questions"] = Questions.Run,
        ["province"] = Province.Run,
        ["start-up"] = StartUp.Run,
        ["threads"] = ThreadScaling.Run,
        ["time-limits"] = ThreadScaling.TimeLimits,
        ["site-rules"] = SiteRuleCosts.Run,
        ["buildable"] = BuildableSiteCosts.Run,
        ["two-stage"] = TwoStageTable.Run,
        ["prepare"] = PreparationSpeed.Run,
        ["reading"] = (product, _) => ReadingCosts.Run(product),
        ["roads"] = (product, _) => RoadSpeed.Run(product),
        ["outputs"] = OutputCosts.Run,
        ["explore"] = Exploring.Run,
        ["certificates"] = Certificates.Run,
        ["cluster"] = ClusterScaling.Run,
        ["checkpoints"] = ClusterScaling.CheckpointCost,
        ["sharing"] = SharedLab.Sharing,
        ["guest"] = SharedLab.Guest,
        ["burst"] = SharedLab.Burst,
        ["soak"] = Soak.Run,
        ["plan"] = LabPlan.Run,
    };

    private readonly Argument<string[]> names = new("NAME") { Arity = ArgumentArity.OneOrMore };
    private readonly Option<string> cases = new("--cases")
    {
        Description = "The reference cases.",
        DefaultValueFactory = _ => "../shared/cases",
    };
    private readonly Option<string?> siting = Product.Option();

    public TargetCommand()
        : base("target", "Size, memory and scaling.")
    {
        Arguments.Add(names.AcceptOnlyFromAmong([.. Targets.Keys]));
        Options.Add(cases);
        Options.Add(siting);
        SetAction(parsed =>
        {
            using var product = new Product(parsed.GetValue(siting));
            foreach (string name in parsed.GetRequiredValue(names))
                Targets[name](product, Path.GetFullPath(parsed.GetRequiredValue(cases)));
        });
    }
}

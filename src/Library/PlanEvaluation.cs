using Siting.Studies.Plans;

namespace Siting.Library;

/// <summary>What a plan is worth, and the rules that it breaks.</summary>
public sealed class PlanEvaluation
{
    private readonly Evaluation found;

    internal PlanEvaluation(Evaluation found) => this.found = found;

    /// <summary>It meets every rule.</summary>
    public bool IsValid => found.Broken.Count == 0;

    /// <summary>Null if the plan has no value, as on a cell without data.</summary>
    public double? Objective => found.Objective;

    /// <summary>Its size, totals and the like, which differ by model.</summary>
    public IReadOnlyList<(string Name, double Value)> Figures => found.Figures;

    /// <summary>A sentence for each rule that it breaks.</summary>
    public IReadOnlyList<string> Broken => found.Broken;
}

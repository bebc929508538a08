using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Site.Lists;

/// <param name="Weights">One for each factor, toward the least.</param>
internal sealed record WeightSet(double[] Weights, double Compactness);

/// <summary>The best site under each set of weights. Each search starts from the sites of those before it.</summary>
internal sealed record Scenarios(WeightSet[] Sets) : Listing
{
    internal override void Write(BinaryWriter writer)
    {
        writer.Write((byte)3);
        writer.WriteList(Sets, set =>
        {
            writer.WriteArray(set.Weights);
            writer.Write(set.Compactness);
        });
    }

    internal override ISearch NextSearch(SiteProblem problem, IReadOnlyList<Incumbent> finished) =>
        Weighted(problem, Sets[finished.Count]).Search(1, finished.SelectMany(stage => stage.Solutions));

    internal override int Length(SiteProblem problem, IReadOnlyList<Incumbent> begun) => Sets.Length;

    // Waiting for a site gives each search a start, and keeps the first scenario's site first in an unfinished list.
    internal override bool CanOverlap(IReadOnlyList<Incumbent> begun) => begun.Count < Sets.Length && begun[^1].Best is not null;

    internal override bool IsProved(IReadOnlyList<Stage> stages, int stage) => stages[stage].IsProved;

    internal override Entries? CountEntries(IReadOnlyList<Stage> stages) => EntriesFrom(stages, 0, Sets.Length);

    internal override bool Agrees(Listing other)
    {
        static double[] Numbers(WeightSet[] sets) => [.. sets.SelectMany(set => set.Weights.Append(set.Compactness))];
        return other is Scenarios scenarios && Rounding.Agree(Numbers(Sets), Numbers(scenarios.Sets));
    }

    internal static SiteProblem Weighted(SiteProblem problem, WeightSet set)
    {
        var weighted = new WeightedSum(set.Weights, problem.Factors);
        var costs = new double[problem.Costs.Length];
        for (int cell = 0; cell < costs.Length; cell++)
            costs[cell] = problem.IsOpen(cell) ? weighted.At(cell) : double.PositiveInfinity;
        return problem with { Costs = costs, Shape = problem.Shape.WithCompactness(set.Compactness) };
    }
}

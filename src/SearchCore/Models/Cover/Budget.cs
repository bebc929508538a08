using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Cover;

/// <summary>The most that the new facilities may cost.</summary>
/// <param name="Costs">By facility: those of level 1 for each candidate, and then those of level 2. One that is infinite cannot be built.</param>
internal sealed record Budget(double Limit, double[] Costs)
{
    /// <summary>On facilities that the search does not choose.</summary>
    public Amount Spent { get; init; }

    /// <summary>For bounds and presolve, which add up in binary. No plan that keeps to the limit seems to cost more.</summary>
    public double Generous =>
        Limit - Spent.Value + (4 * Amount.RelativeErrorOfARoughTerm * Limit) + Rounding.Allowance(Costs.Length + 8, Limit);

    public Amount CostOf(CoverPlan plan) =>
        Amount.Sum(Costs, [.. plan.Level1, .. plan.Level2.Select(candidate => candidate + (Costs.Length / 2))]);

    public bool Allows(Amount cost) => double.IsFinite(cost.Value) && !(cost + Spent).Exceeds(Amount.Of(Limit));
}

/// <summary>What is left of a budget in a matrix.</summary>
/// <param name="Costs">By column.</param>
internal sealed record Funds(double Left, double[] Costs)
{
    /// <summary>How many of some columns could be paid for at most.</summary>
    public int MostOf(Range columns)
    {
        double spent = 0;
        return Costs[columns].Order().TakeWhile(cost => (spent += cost) <= Left).Count();
    }
}

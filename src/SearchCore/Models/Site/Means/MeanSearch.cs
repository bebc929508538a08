using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Site.Means;

/// <summary>
/// The search for the least objective for each cell. Two means of whole steps that differ do so by at least one part in the
/// square of the largest size. So a score counts those parts, rounded down, and puts exact means in their exact order.
/// </summary>
internal sealed class MeanSearch : ISearch
{
    private readonly Amount cutoff;
    private DinkelbachSubproblem? latest;

    public MeanSearch(SiteProblem problem, int count = 1, IEnumerable<Solution>? hints = null, Amount? cutoff = null)
    {
        (Problem, this.cutoff) = (problem, cutoff ?? Amount.Of(problem.Rules.Cutoff));
        int most = Math.Max(1, problem.Size.Max);
        Terms = new CountedTerms(problem.Costs, 0, most, problem.Shape.Compactness);
        Parts = (double)most * most;
        double exactUpTo = Terms.Precision.ExactUpTo;
        Precision = new Precision(
            Terms.Step.Size / Amount.Binary(Parts),
            default,
            exactUpTo > 0 ? exactUpTo * most : double.NegativeInfinity,
            Parts * Math.Max(0, -Terms.Smallest),
            most
        );
        Root = new Branch([], (Parts * Terms.Smallest) - Rounding.Allowance(most + 4, Parts * Math.Abs(Terms.Smallest)));
        EmptyIncumbent = new BestSolutions(count, Precision.JustAbove(Precision.MostScore(this.cutoff))).WithFeasible(this, hints);
    }

    public SiteProblem Problem { get; }

    public CountedTerms Terms { get; }

    /// <summary>The score of a mean of one step.</summary>
    public double Parts { get; }

    /// <summary>Its decisions are empty, and the others are those of the search for the least total.</summary>
    public Branch Root { get; }

    public Incumbent EmptyIncumbent { get; }

    public Precision Precision { get; }

    public Solution Value(byte[] choices) => TryValue(choices) ?? throw new BrokenInvariantException("An offered site meets every rule.");

    public Solution? TryValue(byte[] choices)
    {
        ReadOnlySpan<int> cells = Bytes.As<int>(choices);
        if (Problem.HalfPerimeterIfAllowed(cells) is null || Problem.Objective(cells) is var mean && mean.Exceeds(cutoff))
            return null;
        Amount parts = Amount.Binary(Total(cells)) * Amount.Binary(Parts) / Amount.Binary(cells.Length);
        return Solution.Scored(Precision.IsExact(parts.Floor()) ? parts.Floor() : parts.Value, Precision, choices) with
        {
            Objective = mean.Value,
        };
    }

    public IBrancher CreateBrancher() => new MeanBrancher(this);

    /// <summary>In steps.</summary>
    public double Total(ReadOnlySpan<int> cells)
    {
        double total = Terms.Step.Count(Problem.Shape.Compactness) * Problem.HalfPerimeter(cells);
        foreach (int cell in cells)
            total += Terms.Count(Problem.Costs[cell]);
        return total;
    }

    /// <summary>Threads that have the same cutoff share one level.</summary>
    public DinkelbachSubproblem LevelOf(Visit visit)
    {
        if (latest is { } shared && shared.Cutoff == visit.Incumbent.Cutoff)
            return shared;
        visit.Spend(DinkelbachSubproblem.EffortPerCell * Problem.Costs.Length);
        return latest = new DinkelbachSubproblem(this, visit.Incumbent);
    }
}

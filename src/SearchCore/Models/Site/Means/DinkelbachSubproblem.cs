using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Site.Means;

/// <summary>
/// A mean to beat, as a search for the least total. A site beats the mean p / q just when it costs less than 0 with each
/// cost times q and p taken off each cell (Dinkelbach 1967).
/// </summary>
internal sealed class DinkelbachSubproblem
{
    public const long EffortPerCell = 60;

    private readonly MeanSearch means;
    private readonly double p,
        q = 1;
    private readonly bool isWhole;

    public DinkelbachSubproblem(MeanSearch means, Incumbent incumbent)
    {
        (this.means, Cutoff, SiteProblem problem) = (means, incumbent.Cutoff, means.Problem);
        isWhole = means.Precision.IsExact(Cutoff);
        if (double.IsInfinity(Cutoff))
            p = means.Terms.Smallest;
        else if (!isWhole)
            p = means.Precision.ClosingBound(Cutoff) / means.Parts;
        else if (incumbent.Solutions.FirstOrDefault(site => site.Score == Cutoff) is { } site && SiteProblem.CellsOf(site) is var cells)
            (p, q) = (means.Total(cells), cells.Length);
        else
            (p, q) = (Cutoff, means.Parts);
        Search = (
            problem with
            {
                IsMean = false,
                Costs = Array.ConvertAll(problem.Costs, cost => Math.FusedMultiplyAdd(q, means.Terms.Count(cost), -p)),
                Shape = problem.Shape.WithCompactness(q * means.Terms.Step.Count(problem.Shape.Compactness)),
                Rules = problem.Rules with { Cutoff = double.PositiveInfinity },
            }
        ).Search();
    }

    /// <summary>It holds every site that beats this cutoff, or a lower one.</summary>
    public double Cutoff { get; }

    public ISearch Search { get; }

    /// <summary>
    /// Lets in every site that beats a cutoff at or below the level's own. A site's total is its size times its mean's distance
    /// from the level. The best total so far is no limit, since a smaller site may have a worse total and a better mean.
    /// </summary>
    public Incumbent Admitting(double cutoff)
    {
        if (double.IsInfinity(cutoff))
            return BestSolutions.One;
        double mean = q * cutoff / means.Parts,
            most = ForSize(mean - p + Rounding.Allowance(4, Math.Abs(mean) + Math.Abs(p)), (each, size) => each * size, upward: true);
        if (double.IsFinite(Cutoff))
            most = Math.Min(most, isWhole ? -1 : 0);
        return new BestSolutions(1, Search.Precision.JustAbove(Search.Precision.MostScore(Amount.Binary(most))));
    }

    /// <summary>A bound on the scores of means, from one on the scores of totals.</summary>
    public double MeanBound(double bound)
    {
        if (double.IsInfinity(bound))
            return bound;
        double above = ForSize(Search.Precision.Objective(bound), (total, size) => total / size, upward: false),
            parts = means.Parts * (p + above) / q;
        parts -= Rounding.Allowance(8, means.Parts * (Math.Abs(p) + Math.Abs(above)) / q);
        return means.Precision.IsExact(parts) ? Math.Floor(parts) : parts;
    }

    private double ForSize(double value, Func<double, int, double> at, bool upward)
    {
        (double one, double other) = (at(value, means.Problem.Size.Min), at(value, Math.Max(1, means.Problem.Size.Max)));
        return upward ? Math.Max(one, other) : Math.Min(one, other);
    }
}

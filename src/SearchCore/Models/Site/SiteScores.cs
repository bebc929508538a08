using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Site;

/// <summary>A site problem's objective as the search counts it: in whole steps, where its costs have one.</summary>
internal sealed class SiteScores
{
    private readonly Amount cutoff;

    /// <param name="cutoff">In place of the problem's own.</param>
    public SiteScores(SiteProblem problem, Amount? cutoff = null)
    {
        SiteShape shape = problem.Shape;
        (Problem, this.cutoff) = (problem, cutoff ?? Amount.Of(problem.Rules.Cutoff));
        Terms = new CountedTerms(problem.Costs, problem.Size.Min, Math.Max(1, problem.Size.Max), shape.Compactness);
        Shape = shape.WithCompactness(Terms.Step.Count(shape.Compactness));
        Most = Precision.MostScore(this.cutoff);
    }

    public SiteProblem Problem { get; }

    public CountedTerms Terms { get; }

    /// <summary>With the compactness in steps.</summary>
    public SiteShape Shape { get; }

    public Precision Precision => Terms.Precision;

    /// <summary>No site within the cutoff scores more.</summary>
    public double Most { get; }

    /// <summary>The score of cells in reading order, or null if they break a rule other than the cutoff.</summary>
    public double? Of(ReadOnlySpan<int> cells)
    {
        if (Problem.HalfPerimeterIfAllowed(cells) is not { } half)
            return null;
        double score = 0;
        foreach (int cell in cells)
            score += Terms.Count(Problem.Costs[cell]);
        return score + (Shape.Compactness * half);
    }

    public Solution? TryValue(byte[] choices) =>
        Of(Bytes.As<int>(choices)) is { } score && MeetsCutoff(Bytes.As<int>(choices)) ? Solution.Scored(score, Precision, choices) : null;

    public bool MeetsCutoff(ReadOnlySpan<int> cells) => double.IsPositiveInfinity(Most) || !Problem.Objective(cells).Exceeds(cutoff);
}

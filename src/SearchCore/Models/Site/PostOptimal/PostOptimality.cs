using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site.Joint;
using Siting.SearchCore.Models.Site.Lists;

namespace Siting.SearchCore.Models.Site.PostOptimal;

/// <summary>
/// What further searches tell about an answer. Each step takes the next finished search as its result, and the first that finds
/// none names the search to run. So a job that is resumed or moved needs to store nothing but its searches.
/// </summary>
internal sealed class PostOptimality
{
    private readonly SiteProblem problem;
    private readonly Queue<Incumbent> finished;

    /// <param name="best">The answer's first solution, if it has one.</param>
    /// <param name="isAsGiven">It is that of the weights as given. Under a cutoff, only moved weights may have one.</param>
    public PostOptimality(SiteProblem problem, Solution? best, bool isAsGiven, IEnumerable<Incumbent> finished)
    {
        (this.problem, this.finished) = (problem, new Queue<Incumbent>(finished));
        if (best is null)
        {
            Widest = problem.Rules.MinWidth > 1 ? FindWidest() : null;
            return;
        }

        if (problem.Ranged is { } weights && isAsGiven)
            Ranges = new WeightRanges(problem, weights, best, Ask).Find();
        if (problem is { Several: { } several, Listing: BestOf { Count: 1 } or Shortlist { Count: 1 } })
            OneByOne = ChooseOneByOne(several, best);
    }

    /// <summary>Null when all is known.</summary>
    public Func<ISearch>? Next { get; private set; }

    /// <summary>Where no site is wide enough: the most width that one can have, or 0 if width is not what is lacking.</summary>
    public int? Widest { get; }

    /// <summary>For each factor and then for the compactness, as far as they are known.</summary>
    public IReadOnlyList<WeightRange> Ranges { get; } = [];

    /// <summary>The sites that a shortlist would take in place of those chosen together. It may run out of room.</summary>
    public IReadOnlyList<int[]>? OneByOne { get; }

    /// <summary>Only what is proved counts, and it rests on an answer that is proved.</summary>
    public static PostOptimality Of(SiteProblem problem, Outcome outcome) =>
        new(
            problem,
            outcome.Best,
            outcome.Stages[0].Incumbent.Best is not null,
            outcome
                .Stages.Concat(outcome.PostOptimal)
                .TakeWhile(stage => stage.IsProved)
                .Skip(outcome.Stages.Count)
                .Select(stage => stage.Incumbent)
        );

    private Incumbent? Ask(Func<ISearch> search)
    {
        if (finished.TryDequeue(out Incumbent? result))
            return result;
        Next ??= search;
        return null;
    }

    // A site that a square can slide through lets a smaller one slide through too, so the widths that are possible have no gap.
    private int? FindWidest()
    {
        int possible = 0,
            most = Math.Min(
                Math.Min(problem.Rules.MinWidth - 1, (int)Math.Sqrt(problem.Shape.MaxCells)),
                Math.Min(problem.Rows, problem.Columns)
            );
        while (possible < most)
        {
            int width = (possible + most + 1) / 2;
            if (Ask(() => new FirstBetter((problem with { Rules = problem.Rules with { MinWidth = width } }).Search())) is not { } result)
                return null;
            (possible, most) = result.Best is null ? (possible, width - 1) : (width, most);
        }

        return possible;
    }

    // A shortlist cannot share out a total, so its sites are of about equal size.
    private List<int[]>? ChooseOneByOne(Several several, Solution together)
    {
        List<int[]> sites = [];
        foreach (int size in SizeShares.Of(problem)!)
        {
            int[][] earlier = [.. sites];
            ISearch Search()
            {
                double[] costs = [.. problem.Costs];
                foreach (int[] site in earlier)
                    several.CloseAround(site, costs, problem.Columns);
                SiteShape shape = several.Total == Several.AnyTotal ? problem.Shape : problem.Shape.WithSize(size, size);
                IEnumerable<Solution> hints = Patches
                    .Pieces(SiteProblem.CellsOf(together), problem.Columns)
                    .Select(site => new Solution(0, Bytes.From<int>(site)));
                return (problem.OneOfSeveral() with { Costs = costs, Shape = shape }).Search(1, hints);
            }

            if (Ask(Search) is not { } result)
                return null;
            if (result.Best is null)
                break;
            sites.Add(SiteProblem.CellsOf(result.Best));
        }

        return sites;
    }
}

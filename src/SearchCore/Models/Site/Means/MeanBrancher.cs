using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Site.Means;

/// <summary>Expands a branch as the search for the least total does, at the level of the best mean so far.</summary>
internal sealed class MeanBrancher(MeanSearch search) : IBrancher
{
    private (DinkelbachSubproblem Level, IBrancher Brancher)? current;
    private long effortAtLevel;

    public void Expand(Branch branch, Visit visit)
    {
        // The root's heuristics do better at a better level, so it is expanded until they find no more.
        double cutoff;
        Visit inner;
        do
        {
            cutoff = visit.Incumbent.Cutoff;
            inner = ExpandAtLevel(branch, visit);
        } while (branch.Decisions is [] && visit.Incumbent.Cutoff < cutoff);

        DinkelbachSubproblem level = current!.Value.Level;

        // The inner cutoff admits every site that beats the mean, so a child that it closes holds none.
        foreach ((Branch child, IWarmStart? start) in inner.Children.Where(child => child.Branch.Bound < inner.ClosingBound))
            visit.AddChild(child.Decisions, level.MeanBound(child.Bound), start is null ? null : new LevelStart(level, start));
    }

    private Visit ExpandAtLevel(Branch branch, Visit visit)
    {
        // A higher level is safe but weaker, and a lower one is not safe. A new one must not cost more than the search itself.
        double cutoff = visit.Incumbent.Cutoff;
        bool affordsNew = branch.Decisions is [] || effortAtLevel > DinkelbachSubproblem.EffortPerCell * search.Problem.Costs.Length;
        if (current is null || cutoff > current.Value.Level.Cutoff || (cutoff < current.Value.Level.Cutoff && affordsNew))
        {
            DinkelbachSubproblem made = search.LevelOf(visit);
            (current, effortAtLevel) = ((made, made.Search.CreateBrancher()), 0);
        }

        (DinkelbachSubproblem level, IBrancher brancher) = current.Value;
        Visit? inner = null;
        inner = visit.Nest(level.Search, level.Admitting(visit.Incumbent.Cutoff), site =>
        {
            if (search.TryValue(site.Choices)?.Score < visit.Incumbent.Cutoff)
                visit.Offer(site.Choices);
            inner!.Adopt(level.Admitting(visit.Incumbent.Cutoff));
        });
        Branch own = branch.Decisions is [] ? level.Search.Root : level.Search.Root with { Decisions = branch.Decisions };
        inner.Begin(own, visit.WarmStart is LevelStart start && start.Level == level ? start.Start : null, visit.Guide);
        brancher.Expand(own, inner);
        effortAtLevel += inner.Effort + 1000;
        return inner;
    }

    private sealed record LevelStart(DinkelbachSubproblem Level, IWarmStart Start) : IWarmStart;
}

using Siting.SearchCore.Engine;

namespace Siting.Tests.Unit.Engine;

/// <summary>
/// Follows one known solution down a tree against an incumbent that is only just worse and never improves. On small
/// problems the heuristics find the optimum first, which would hide a bound that cuts it off.
/// </summary>
internal static class Descent
{
    /// <summary>Returns the number of branches on the way.</summary>
    /// <param name="handOver">Given, each branch goes to a new brancher, with this as its hint in place of its warm start.</param>
    public static int Follow(
        ISearch search,
        double objective,
        double cutoff,
        Func<Branch, bool> holdsIt,
        string context,
        Func<IWarmStart, byte[]> handOver = null
    ) =>
        Follow(
            search,
            ScoreOf(search, objective),
            new Unmoved(ScoreOf(search, cutoff)),
            holdsIt,
            found => found.Objective <= objective + (1e-9 * (1 + Math.Abs(objective))),
            context,
            handOver
        );

    /// <summary>The same against an incumbent that is one step worse.</summary>
    public static int FollowByAStep(ISearch search, Solution solution, Func<Branch, bool> holdsIt, string context) =>
        Follow(search, solution.Score, new Unmoved(solution.Score + 1), holdsIt, found => found.Score <= solution.Score, context);

    /// <summary>Of an objective that was added up in binary. One between two steps counts as the upper.</summary>
    public static double ScoreOf(ISearch search, double objective) => search.Precision.RoundUp(search.Precision.ScoreBound(objective));

    /// <summary>The least margin that a test tries between a solution and the incumbent.</summary>
    public static double LeastMargin(ISearch search, double objective) =>
        search.Precision.IsExact(ScoreOf(search, objective)) ? search.Precision.Step : 1e-4;

    /// <summary>The same for an incumbent of any kind.</summary>
    public static int Follow(
        ISearch search,
        double score,
        Incumbent incumbent,
        Func<Branch, bool> holdsIt,
        Func<Solution, bool> isAsGood,
        string context,
        Func<IWarmStart, byte[]> handOver = null
    )
    {
        double most = search.Precision.IsExact(score)
            ? Math.BitDecrement(search.Precision.ClosingBound(score + 1))
            : score + (1e-9 * (1 + Math.Abs(score)));
        bool wasOffered = false;
        var visit = new Visit(search, incumbent, solution => wasOffered |= isAsGood(solution), () => { });
        IBrancher brancher = search.CreateBrancher();
        (Branch Branch, IWarmStart WarmStart) at = (search.Root, null);
        for (int depth = 1; ; depth++)
        {
            Assert.True(at.Branch.Bound <= most, $"{context}: the bound {at.Branch.Bound} passes {score} at depth {depth}.");
            Assert.True(depth < 5000, $"{context}: the tree has no end.");
            wasOffered = false;
            if (handOver is not null && at.WarmStart is not null)
                (at, brancher) = ((at.Branch with { Hint = handOver(at.WarmStart) }, null), search.CreateBrancher());
            visit.Begin(at.Branch, at.WarmStart, null);
            brancher.Expand(at.Branch, visit);
            Assert.True(visit.Bound <= most, $"{context}: the bound {visit.Bound} passes {score} at depth {depth}.");
            at = visit.Children.Find(child => holdsIt(child.Branch));
            if (at.Branch is not null)
                continue;
            Assert.True(wasOffered, $"{context}: at depth {depth} the solution is in no child, and none as good was offered.");
            return depth;
        }
    }

    private sealed class Unmoved(double cutoff) : Incumbent
    {
        public override IReadOnlyList<Solution> Solutions => [];

        public override double Cutoff => cutoff;

        public override Incumbent Merge(Solution solution) => this;

        public override bool Beats(Incumbent earlier) => false;
    }
}

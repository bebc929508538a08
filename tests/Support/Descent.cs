using Siting.SearchCore.Engine;

namespace Siting.Tests.Support;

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
        Func<object, byte[]> handOver = null
    ) =>
        Follow(
            search,
            objective,
            new Unmoved(cutoff),
            holdsIt,
            found => found.Objective <= objective + (1e-9 * (1 + Math.Abs(objective))),
            context,
            handOver
        );

    /// <summary>The same for an incumbent of any kind.</summary>
    public static int Follow(
        ISearch search,
        double objective,
        Incumbent incumbent,
        Func<Branch, bool> holdsIt,
        Func<Solution, bool> isAsGood,
        string context,
        Func<object, byte[]> handOver = null
    )
    {
        double slack = 1e-9 * (1 + Math.Abs(objective));
        bool wasOffered = false;
        var visit = new Visit(search, incumbent, solution => wasOffered |= isAsGood(solution), () => { });
        IBrancher brancher = search.CreateBrancher();
        (Branch Branch, object WarmStart) at = (search.Root, null);
        for (int depth = 1; ; depth++)
        {
            Assert.True(
                at.Branch.Bound <= objective + slack,
                $"{context}: the bound {at.Branch.Bound} passes {objective} at depth {depth}."
            );
            Assert.True(depth < 5000, $"{context}: the tree has no end.");
            wasOffered = false;
            if (handOver is not null && at.WarmStart is not null)
                (at, brancher) = ((at.Branch with { Hint = handOver(at.WarmStart) }, null), search.CreateBrancher());
            visit.Begin(at.Branch, at.WarmStart, null);
            brancher.Expand(at.Branch, visit);
            Assert.True(visit.Bound <= objective + slack, $"{context}: the bound {visit.Bound} passes {objective} at depth {depth}.");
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

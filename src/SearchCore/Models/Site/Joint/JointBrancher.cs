using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Site.Joint;

/// <summary>
/// Bounds a branch by the cheapest site for each brief, as if the others were not there, and splits on what those sites
/// break together. This is conflict-based search (Sharon and others 2015).
/// </summary>
internal sealed class JointBrancher(JointSearch search) : IBrancher
{
    private readonly SiteProblem problem = search.Scores.Problem;
    private readonly int count = search.Scores.Problem.Several!.Count;
    private Scout? scout;
    private long credit;
    private int repairs;

    public void Expand(Branch branch, Visit visit)
    {
        if (problem.Size.Slack < 0)
            return;
        Atlas atlas = search.AtlasFor(visit);
        if (branch.Decisions is [])
        {
            Offer(atlas.First, visit);
            visit.AddChild(new JointBranch([.. Enumerable.Repeat(new Brief(problem.Everywhere(), [], [], []), count)], 0).Encode());
            return;
        }

        double cheapest = atlas.Known.Select(site => site.Cost).DefaultIfEmpty().Min();
        (scout ??= new Scout(atlas)).Ceiling = visit.ClosingBound - (atlas.Price * problem.Size.Min) - ((count - 1) * cheapest);
        long before = visit.Effort;
        (Brief[] decided, int patience) = JointBranch.Decode(branch.Decisions);
        double effort = atlas.UsualEffort * Math.Pow(4, patience);
        if (Relax(decided, atlas.Price, effort, visit) is not { } relaxed || visit.RaiseBound(relaxed.Bound))
            return;
        if (relaxed.Sites is not null && credit >= 0)
            Repair(relaxed.Briefs, relaxed.Sites, effort, visit);

        // Sites that are not proved cheapest serve to split on, unless the proof might close the branch, or would serve all branches.
        bool isUndecided = Array.TrueForAll(decided, decided[0].IsSameAs);
        if (relaxed.Sites is null || (!relaxed.HasEnded && (isUndecided || relaxed.Cost >= visit.ClosingBound)))
        {
            visit.AddChild(new JointBranch(decided, patience + 1).Encode());
        }
        else
        {
            // What is found for a child is remembered, so bounding it now costs nothing more and puts the best first.
            IEnumerable<Relaxation> children = new JointSplits(problem, relaxed.Briefs, relaxed.Sites)
                .Children(relaxed.SizesAgree)
                .TakeWhile(_ => !visit.IsClosed)
                .Select(child => Relax(child, atlas.Price, atlas.UsualEffort, visit))
                .OfType<Relaxation>();
            foreach (Relaxation child in children.OrderBy(child => child.Bound))
                visit.AddChild(new JointBranch(child.Briefs, 0).Encode(), child.Bound);
        }

        credit += (visit.Effort - before) / 5;
    }

    // Each site has what the others leave of the total. Null if they cannot make it up.
    private (Brief[] Briefs, Interval Total)? ShareSize(Brief[] briefs)
    {
        static int Whole(long cells) => (int)Math.Clamp(cells, 0, int.MaxValue);
        (long least, long most) = (briefs.Sum(brief => (long)brief.Box.Size.Min), briefs.Sum(brief => (long)brief.Box.Size.Max));
        Interval total = problem.Size.Clip(Whole(least), Whole(most));
        Interval Left(Interval own) => new(Whole(total.Min - (most - own.Max)), Whole(total.Max - (least - own.Min)));
        return total.Slack < 0 ? null : ([.. briefs.Select(brief => brief.WithSize(Left(brief.Box.Size)))], total);
    }

    // Null closes the branch. The priced costs plus the price of the cells are the true costs, so their bounds add up to one.
    private Relaxation? Relax(Brief[] decided, double price, double effort, Visit visit)
    {
        if (ShareSize(decided) is not var (briefs, total))
            return null;
        int pricedCells = price >= 0 ? total.Min : total.Max;
        double sizePrice = price * pricedCells;
        double[] bounds = [.. briefs.Select(brief => scout!.Bound(brief, visit))];
        double Size() => bounds.Sum(Math.Abs) + Math.Abs(sizePrice);
        double Sum() => bounds.Contains(double.PositiveInfinity) ? double.PositiveInfinity : bounds.Sum() + sizePrice - Rounding.Allowance(count + 8, Size());
        var found = new Sighting[count];
        for (int site = 0; site < count && Sum() < visit.ClosingBound; site++)
        {
            if (found[site] is not null)
                continue;
            int[] alike = [.. Enumerable.Range(site, count - site).Where(other => briefs[other].IsSameAs(briefs[site]))];

            // A site that costs more than this closes the branch. The spare outweighs the tolerance of the search for it.
            double affordable = bounds[site] + ((visit.ClosingBound - Sum()) / alike.Length),
                spare = (1e-7 * (Size() + Math.Abs(affordable))) + (search.Scores.Terms.Step == DecimalStep.None ? 0 : 1);
            Sighting sighting = scout!.Find(briefs[site], affordable + spare, effort, visit);
            if (sighting is { Best: null, HasEnded: true })
                return null;
            foreach (int other in alike)
                (found[other], bounds[other]) = (sighting, Math.Max(bounds[other], sighting.Bound));
        }

        if (Sum() >= visit.ClosingBound)
            return null;
        Candidate[] sites = [.. found.Select(each => each.Best).OfType<Candidate>()];
        Offer(sites, visit);
        int cells = sites.Sum(site => site.Cells.Length);
        return new Relaxation(briefs, sites.Length == count ? sites : null, Sum())
        {
            Cost = sites.Sum(site => site.Cost) + sizePrice,
            HasEnded = Array.TrueForAll(found, each => each.HasEnded),
            SizesAgree = price == 0 ? total.Contains(cells) : cells == pricedCells,
        };
    }

    // Takes the sites in turn, from a different first each time. Each keeps clear of those before it, and leaves the rest their share.
    private void Repair(Brief[] briefs, Candidate[] sites, double effort, Visit visit)
    {
        long before = visit.Effort;
        double room = visit.ClosingBound - visit.Bound;
        (Brief[] left, Candidate[] plan, int first) = ([.. briefs], [.. sites], repairs++);
        for (int turn = 0; turn < count && ShareSize(left) is var (shared, _); turn++)
        {
            int site = (first + turn) % count;
            if (scout!.Find(shared[site], sites[site].Cost + room, effort, visit).Best is not { } found)
                break;
            (plan[site], room) = (found, room - (found.Cost - sites[site].Cost));
            left = [.. shared.Select((brief, other) => other == site ? brief.WithSize(found.Box.Size) : brief.Avoiding(found.Runs.Select(Zone.Around)))];
            if (turn == count - 1)
                Offer(plan, visit);
        }

        credit -= visit.Effort - before;
    }

    private void Offer(Candidate[] sites, Visit visit)
    {
        byte[] choices = Bytes.From<int>([.. sites.SelectMany(site => site.Cells).Order()]);
        visit.Spend(30L * choices.Length);
        if (search.TryValue(choices)?.Score < visit.Incumbent.Cutoff)
            visit.Offer(choices);
    }

    /// <param name="Sites">Null if one has not been found yet.</param>
    private sealed record Relaxation(Brief[] Briefs, Candidate[]? Sites, double Bound)
    {
        /// <summary>What the bound would be if these sites were proved cheapest.</summary>
        public double Cost { get; init; }

        public bool HasEnded { get; init; }

        /// <summary>The sites have the total size that was priced.</summary>
        public bool SizesAgree { get; init; }
    }
}

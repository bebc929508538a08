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
    private Scout? scout;
    private long credit;
    private int repairs;

    public void Expand(Branch branch, Visit visit)
    {
        if (problem.Size.Slack < 0)
            return;
        Atlas atlas = search.AtlasFor(visit);
        scout ??= new Scout(atlas);
        if (branch.Decisions is [])
        {
            Offer(atlas.Known, visit);
            visit.AddChild(Brief.Encode([.. Enumerable.Repeat(new Brief(problem.Everywhere(), [], [], []), problem.Several!.Count)]));
            return;
        }

        long before = visit.Effort;
        if (ShareSize(Brief.Decode(branch.Decisions)) is not var (briefs, total))
            return;
        int pricedCells = atlas.Price >= 0 ? total.Min : total.Max;
        if (Relax(briefs, atlas.Price * pricedCells, visit) is not { } sites)
            return;
        Offer(sites, visit);
        credit += (visit.Effort - before) / 4;
        if (!visit.IsClosed && credit >= 0)
            Repair(briefs, sites, visit);
        if (visit.IsClosed)
            return;
        int cells = sites.Sum(site => site.Cells.Length);
        bool sizesAgree = atlas.Price == 0 ? total.Contains(cells) : cells == pricedCells;
        foreach (Brief[] child in new JointSplits(problem, briefs, sites).Children(sizesAgree))
            visit.AddChild(Brief.Encode(child));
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
    private Candidate[]? Relax(Brief[] briefs, double sizePrice, Visit visit)
    {
        double[] bounds = [.. briefs.Select(brief => scout!.Bound(brief, visit))];
        double Size() => bounds.Sum(Math.Abs) + Math.Abs(sizePrice);
        double Sum() =>
            bounds.Contains(double.PositiveInfinity)
                ? double.PositiveInfinity
                : bounds.Sum() + sizePrice - Rounding.Allowance(bounds.Length + 8, Size());
        var sites = new Candidate[briefs.Length];
        for (int site = 0; site < sites.Length && !visit.RaiseBound(Sum()); site++)
        {
            if (sites[site] is not null)
                continue;
            int[] alike = [.. Enumerable.Range(site, sites.Length - site).Where(other => briefs[other].IsSameAs(briefs[site]))];

            // A site that costs more than this closes the branch. The spare outweighs the tolerance of the search for it.
            double affordable = bounds[site] + ((visit.ClosingBound - Sum()) / alike.Length),
                spare = (1e-7 * (Size() + Math.Abs(affordable))) + (search.Scores.Terms.Step == DecimalStep.None ? 0 : 1);
            if (scout!.Best(briefs[site], affordable + spare, visit) is not { } found)
                return null;
            foreach (int other in alike)
                (sites[other], bounds[other]) = (found.Best!, Math.Max(bounds[other], found.Bound));
        }

        return visit.RaiseBound(Sum()) ? null : sites;
    }

    // Takes the sites in turn, from a different first each time. Each keeps clear of those before it, and leaves the rest their share.
    private void Repair(Brief[] briefs, Candidate[] sites, Visit visit)
    {
        long before = visit.Effort;
        double room = visit.ClosingBound - visit.Bound;
        (Brief[] left, Candidate[] plan, int first) = ([.. briefs], [.. sites], repairs++);
        for (int turn = 0; turn < plan.Length && ShareSize(left) is var (shared, _); turn++)
        {
            int site = (first + turn) % plan.Length;
            if (scout!.Best(shared[site], sites[site].Cost + room, visit)?.Best is not { } found)
                break;
            (plan[site], room) = (found, room - (found.Cost - sites[site].Cost));
            Zone[] around = [.. found.Cells.Select(cell => Zone.At(ZoneKind.Around, cell, problem.Columns))];
            left = [.. shared.Select((brief, other) => other == site ? brief.WithSize(found.Box.Size) : brief.Avoiding(around))];
            if (turn == plan.Length - 1)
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
}

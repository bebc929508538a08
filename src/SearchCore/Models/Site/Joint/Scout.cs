using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Site.Joint;

/// <summary>
/// Finds the cheapest site that meets a brief, tile by tile. A new decision changes the answer in few tiles, so only
/// those are searched again.
/// </summary>
internal sealed class Scout(Atlas atlas)
{
    private readonly SiteSearch whole = atlas.Search;
    private readonly IBrancher wholeBrancher = atlas.Search.CreateBrancher();

    /// <summary>What is known without a search.</summary>
    public double Bound(Brief brief, Visit visit)
    {
        HashSet<Zone> barred = [.. brief.Barred];
        double least = double.PositiveInfinity;
        visit.Spend(100L * atlas.Tiles.Length);
        foreach (Tile tile in atlas.Tiles.Where(tile => tile.Bound < least))
            least = Math.Min(least, tile.Recall(brief, barred, _ => false).Bound);
        return least;
    }

    /// <summary>The cheapest site, with a bound that is its cost but for rounding. Null if none costs less than the limit.</summary>
    public Finding? Best(Brief brief, double limit, Visit visit)
    {
        HashSet<Zone> barred = [.. brief.Barred];
        bool Allows(Candidate site) => atlas.Allows(brief, site);
        Candidate? best = atlas.Known.Where(site => site.Cost < limit && Allows(site)).MinBy(site => site.Cost);
        double Needed() => best?.Cost ?? limit;
        double bound = double.PositiveInfinity;
        void Take(Finding finding)
        {
            bound = Math.Min(bound, finding.Bound);
            if (finding.Best?.Cost < Needed())
                best = finding.Best;
        }

        visit.Spend(100L * atlas.Tiles.Length);
        List<(Tile Tile, double Bound)> doubtful = [];
        foreach (Tile tile in atlas.Tiles.Where(tile => tile.Bound < Needed()))
        {
            Finding known = tile.Recall(brief, barred, Allows);
            if (known.Best is null)
                doubtful.Add((tile, known.Bound));
            else
                Take(known);
        }

        double cheapest = atlas.Known.Select(site => site.Cost).DefaultIfEmpty(double.PositiveInfinity).Min();
        foreach ((Tile tile, double known) in doubtful.OrderBy(each => each.Bound))
        {
            if (known >= Needed())
                break;

            // Later briefs ask for a little more each time, so a search goes further than this one needs.
            double further = best is null ? limit : Math.Min(limit, best.Cost + Math.Max(0, (best.Cost - cheapest) / 4));
            Finding finding = Search(tile.Box.Intersect(brief.Box), brief, further, visit);
            tile.Note(finding);
            Take(finding);
        }

        return best is null ? null : new Finding(brief, Math.Min(bound, best.Cost), best);
    }

    // The cutoff that proves that no objective is below a value. Where scores have a tolerance it uses only a tenth of it,
    // so that several such proofs add up to one that closes a branch.
    private static double CutoffFor(Precision precision, double value)
    {
        double score = precision.ScoreBound(value);
        return double.IsInfinity(score) ? score
            : precision.IsExact(score) ? precision.RoundUp(score)
            : score + (0.9 * (score - precision.ClosingBound(score)));
    }

    private static double BoundFrom(Precision precision, double cutoff) =>
        double.IsInfinity(cutoff) ? cutoff : precision.Objective(precision.IsExact(cutoff) ? cutoff : precision.ClosingBound(cutoff));

    private Finding Search(SiteBox box, Brief brief, double limit, Visit visit)
    {
        double cutoff = CutoffFor(whole.Precision, limit),
            beyond = BoundFrom(whole.Precision, cutoff);
        if (whole.Terrain.Tighten(box, whole.Precision.ClosingBound(cutoff)) is not var (tight, _, _))
            return new Finding(new Brief(box, [], [], []), beyond, null);
        Block land = tight.Block;
        Brief local = brief with { Box = box, Barred = Array.FindAll(brief.Barred, zone => zone.Runs(atlas.Spacing, land).Any()) };
        if (local is { Barred: [], Held: [], Totals: [] })
            return Explore(whole, wholeBrancher, tight, cell => cell, local, limit, visit);
        int columns = whole.Problem.Columns;
        if (!Array.TrueForAll(local.Held, cell => land.Meets(Block.Of(cell, columns))))
            return new Finding(local, beyond, null);

        visit.Spend(100 * tight.Area);
        SiteProblem part = (
            whole.Problem with
            {
                Rules = whole.Problem.Rules with { MustInclude = local.Held, Totals = local.Totals },
            }
        ).Crop(land);
        foreach ((int row, int left, int right) in local.Barred.SelectMany(zone => zone.Runs(atlas.Spacing, land)))
            Array.Fill(part.Costs, double.PositiveInfinity, ((row - land.Top) * part.Columns) + left - land.Left, right - left + 1);
        var search = new SiteSearch(part);
        SiteBox shifted = tight with { Rows = tight.Rows.Shift(-land.Top), Columns = tight.Columns.Shift(-land.Left) };
        Finding found = Explore(search, search.CreateBrancher(), shifted, cell => land.InGrid(cell, columns), local, limit, visit);
        return found with { Bound = Math.Min(found.Bound, beyond) };
    }

    private Finding Explore(
        SiteSearch search,
        IBrancher brancher,
        SiteBox box,
        Func<int, int> inGrid,
        Brief brief,
        double limit,
        Visit outer
    )
    {
        Candidate? best = null;
        Visit? visit = null;
        visit = outer.Nest(search, new BestSolutions(1, CutoffFor(search.Precision, limit)), site =>
        {
            int[] cells = SiteProblem.CellsOf(site);
            if (!box.Holds(SiteBox.Of(cells, search.Problem.Columns)) || site.Objective >= (best?.Cost ?? limit))
                return;
            best = atlas.CandidateOf([.. cells.Select(inGrid)]);
            visit!.Adopt(new BestSolutions(1, Math.Min(visit.Incumbent.Cutoff, CutoffFor(search.Precision, site.Objective))));
        });
        SiteBox start = box with { Size = box.Size.Clip(0, search.Terrain.LargestPatch) };
        Stack<(Branch Branch, IWarmStart? WarmStart)> open = new([
            (search.Root with { Decisions = new SiteBranch(SitePhase.Boxes, start).Encode() }, null),
        ]);
        while (open.TryPop(out (Branch Branch, IWarmStart? WarmStart) next))
        {
            visit.Begin(next.Branch, next.WarmStart, null);
            visit.Spend(1000);
            if (!visit.IsClosed)
                brancher.Expand(next.Branch, visit);
            for (int child = visit.Children.Count - 1; child >= 0; child--)
                open.Push(visit.Children[child]);
        }

        return new Finding(brief, BoundFrom(search.Precision, visit.Incumbent.Cutoff), best);
    }
}

using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Site.Joint;

/// <summary>
/// Bounds a branch by the cheapest site under each site's constraints, as if the others were not there, and splits on what those sites
/// break together. This is conflict-based search (Sharon and others 2015).
/// </summary>
internal sealed class JointBrancher(JointSearch search) : IBrancher
{
    private readonly SiteProblem problem = search.Scores.Problem;
    private readonly int count = search.Scores.Problem.Several!.Count;
    private LowLevelSolver? lowLevel;
    private JointRepair? repair;

    public void Expand(Branch branch, Visit visit)
    {
        // Every plan's sites have sizes that their width allows, so without such shares there is none.
        if (branch.Decisions is [] && SizeShares.Of(problem) is null)
            return;
        LowLevelState state = search.StateFor(visit);
        if (branch.Decisions is [])
        {
            search.Offer(state.First, visit);
            visit.AddChild(
                new JointBranch([.. Enumerable.Repeat(new SiteConstraints(problem.Everywhere(), [], [], []), count)], 0).Encode()
            );
            return;
        }

        double cheapest = state.Known.Select(site => site.Cost).DefaultIfEmpty().Min();
        (lowLevel ??= new LowLevelSolver(state)).Ceiling = visit.ClosingBound - (state.Price * problem.Size.Min) - ((count - 1) * cheapest);
        long before = visit.Effort;
        (SiteConstraints[] decided, int patience) = JointBranch.Decode(branch.Decisions);
        double effort = state.UsualEffort * Math.Pow(4, patience);
        if (Relax(decided, state.Price, effort, visit) is not { } relaxed || visit.RaiseBound(relaxed.Bound))
            return;

        repair ??= new JointRepair(search, state, lowLevel);
        long repairEffort = relaxed.Sites is null ? 0 : repair.NowAndThen(relaxed.BySite, relaxed.Sites, visit);

        // Sites that are not proved cheapest serve to split on, unless the proof might close the branch, or would serve all branches.
        bool isUndecided = Array.TrueForAll(decided, decided[0].IsSameAs);
        bool waits = relaxed.Sites is null || (!relaxed.HasEnded && (isUndecided || relaxed.Cost >= visit.ClosingBound));

        // A narrower range of sizes is an easier search, so that is tried before more patience.
        SiteConstraints[][]? bySize = waits && !isUndecided ? JointSplits.BySize(relaxed.BySite) : null;
        if (waits && bySize is null)
        {
            visit.AddChild(new JointBranch(decided, patience + 1).Encode());
        }
        else
        {
            // What is found for a child is remembered, so bounding it now costs nothing more and puts the best first.
            IEnumerable<Relaxation> children = (
                bySize ?? new JointSplits(problem, relaxed.BySite, relaxed.Sites!).Children(relaxed.SizesAgree)
            )
                .TakeWhile(_ => !visit.IsClosed)
                .Select(child => Relax(child, state.Price, state.UsualEffort, visit))
                .OfType<Relaxation>();
            foreach (Relaxation child in children.OrderBy(child => child.Bound))
                visit.AddChild(new JointBranch(child.BySite, 0).Encode(), child.Bound);
        }

        repair.Budget.Earn(visit.Effort - before - repairEffort);
    }

    // Null closes the branch. The priced costs plus the price of the cells are the true costs, so their bounds add up to one.
    private Relaxation? Relax(SiteConstraints[] decided, double price, double effort, Visit visit)
    {
        if (SiteConstraints.ShareSize(decided, problem.Size) is not var (bySite, total))
            return null;
        int pricedCells = price >= 0 ? total.Min : total.Max;
        double sizePrice = price * pricedCells;
        double[] bounds = KnownBounds(bySite, visit);
        double Size() => bounds.Sum(Math.Abs) + Math.Abs(sizePrice);
        double Sum() =>
            bounds.Contains(double.PositiveInfinity)
                ? double.PositiveInfinity
                : bounds.Sum() + sizePrice - Rounding.Allowance(count + 8, Size());
        var found = new LowLevelResult[count];
        for (int site = 0; site < count && Sum() < visit.ClosingBound; site++)
        {
            if (found[site] is not null)
                continue;
            int[] alike = [.. Enumerable.Range(site, count - site).Where(other => bySite[other].IsSameAs(bySite[site]))];

            // A site that costs more than this closes the branch, since those that are alike have one bound and rise together.
            double affordable = bounds[site] + ((visit.ClosingBound - Sum()) / alike.Length),
                spare = Precision.SpareFor(Size() + Math.Abs(affordable)) + (search.Scores.Terms.Step == DecimalStep.None ? 0 : 1);
            LowLevelResult result = lowLevel!.Find(bySite[site], affordable + spare, effort, visit);
            if (result is { Best: null, HasEnded: true })
                return null;
            foreach (int other in alike)
                (found[other], bounds[other]) = (result, Math.Max(bounds[other], result.Bound));
        }

        if (Sum() >= visit.ClosingBound)
            return null;
        PricedSite[] sites = [.. found.Select(each => each.Best).OfType<PricedSite>()];
        search.Offer(sites, visit);
        int cells = sites.Sum(site => site.Cells.Length);
        return new Relaxation(bySite, sites.Length == count ? sites : null, Sum())
        {
            Cost = sites.Sum(site => site.Cost) + sizePrice,
            HasEnded = Array.TrueForAll(found, each => each.HasEnded),
            SizesAgree = price == 0 ? total.Contains(cells) : cells == pricedCells,
        };
    }

    // Other threads raise what is known meanwhile, so it is read once for sites that are alike.
    private double[] KnownBounds(SiteConstraints[] bySite, Visit visit)
    {
        var bounds = new double[count];
        for (int site = 0; site < count; site++)
        {
            int first = Array.FindIndex(bySite, bySite[site].IsSameAs);
            bounds[site] = first < site ? bounds[first] : lowLevel!.Bound(bySite[site], visit);
        }

        return bounds;
    }

    /// <param name="Sites">Null if one has not been found yet.</param>
    private sealed record Relaxation(SiteConstraints[] BySite, PricedSite[]? Sites, double Bound)
    {
        /// <summary>What the bound would be if these sites were proved cheapest.</summary>
        public double Cost { get; init; }

        public bool HasEnded { get; init; }

        /// <summary>The sites have the total size that was priced.</summary>
        public bool SizesAgree { get; init; }
    }
}

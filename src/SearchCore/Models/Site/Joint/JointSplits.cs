using Siting.SearchCore.Models.Site.Rules;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Site.Joint;

/// <summary>Splits a branch so that its cheapest sites are in no child, or are nearer to being decided in each.</summary>
/// <param name="sites">The cheapest under each site's constraints.</param>
internal sealed class JointSplits(SiteProblem problem, SiteConstraints[] bySite, PricedSite[] sites)
{
    // A disc that takes fewer cells than this from a site does less than a decision on one cell.
    private const int LeastCellsInADisc = 4;

    private readonly Spacing spacing = problem.Several!.Spacing;
    private readonly int columns = problem.Columns;

    /// <summary>Halves the widest range of sizes. Null if all are decided.</summary>
    public static SiteConstraints[][]? BySize(SiteConstraints[] bySite)
    {
        (int site, SiteConstraints widest) = bySite.Index().MaxBy(each => each.Item.Box.Size.Slack);
        SiteConstraints[] Half(bool upper) => [.. bySite[..site], widest.WithSize(widest.Box.Size.Half(upper)), .. bySite[(site + 1)..]];
        return widest.Box.Size.Slack == 0 ? null : [Half(upper: false), Half(upper: true)];
    }

    /// <summary>What changes the sites most comes first. A slight clash may not outlast those changes.</summary>
    public IEnumerable<SiteConstraints[]> Children(bool sizesAgree)
    {
        Conflict? worst = Conflicts().MaxBy(conflict => (conflict.Depth, conflict.Overlaps));
        return ByRequiredCell()
            ?? (worst?.Depth >= LeastCellsInADisc ? ByDisc(worst) : null)
            ?? (worst?.Overlaps == true ? ByClash(worst) : null)
            ?? (sizesAgree ? null : BySize(bySite))
            ?? problem.Rules.Totals.Select(ByTotal).FirstOrDefault(children => children is not null)
            ?? (worst is null ? ByAnyCell() : ByClash(worst));
    }

    private IEnumerable<Conflict> Conflicts()
    {
        for (int one = 0; one < sites.Length; one++)
        {
            for (int other = one + 1; other < sites.Length; other++)
            {
                if (problem.Several!.ClashOf(sites[one].Cells, sites[other].Cells, columns) is not { } clash)
                    continue;
                var disc = Zone.Between(clash, columns);
                yield return new Conflict(
                    one,
                    other,
                    clash,
                    Math.Min(disc.Overlap(spacing, sites[one].Runs), disc.Overlap(spacing, sites[other].Runs))
                );
            }
        }
    }

    // One of the sites has each required cell.
    private SiteConstraints[][]? ByRequiredCell()
    {
        int missing = problem.Rules.MustInclude.FirstOrDefault(
            cell => !Array.Exists(sites, site => Array.BinarySearch(site.Cells, cell) >= 0),
            -1
        );
        return missing < 0
            ? null
            :
            [
                .. Enumerable
                    .Range(0, bySite.Length)
                    .Where(site => Array.FindIndex(bySite, bySite[site].IsSameAs) == site)
                    .Select(site => Holding(site, missing)),
            ];
    }

    // Either one site enters the disc and then no other can, or it does not, and nor does any that could take its place.
    private SiteConstraints[][] ByDisc(Conflict conflict)
    {
        var disc = Zone.Between(conflict.Clash, columns);
        int site = sites[conflict.One].Cost <= sites[conflict.Other].Cost ? conflict.One : conflict.Other;
        Block around = disc.Runs(spacing, problem.Everywhere().Block).Select(run => run.Block).Aggregate((one, other) => one.Around(other));
        return
        [
            [.. bySite.Select((constraints, other) => other == site ? constraints.Reaching(around) : constraints.Avoiding(disc))],
            AllAvoiding(site, disc),
        ];
    }

    // A held cell bars the others from all around it, so neither cell of a clash is held yet.
    private SiteConstraints[][] ByClash(Conflict conflict) => ByCell(conflict.One, conflict.Clash.One);

    private SiteConstraints[][] ByCell(int site, int cell) =>
        [Holding(site, cell), AllAvoiding(site, Zone.At(ZoneKind.Cell, cell, columns))];

    // If the sites must give up so much of a total, one of them gives up its share of that. Child i has site i as the first that does.
    private SiteConstraints[][]? ByTotal(TotalRule rule)
    {
        double[] totals = [.. sites.Select(site => Amount.Sum(problem.Factors[rule.Factor], site.Cells).Value)];
        double excess = totals.Sum() - Math.Clamp(totals.Sum(), rule.Least, Math.Max(rule.Least, rule.Most));
        if (Math.Abs(excess) <= 1e-8 * sites.Sum(site => site.Cells.Sum(cell => Math.Abs(problem.Factors[rule.Factor][cell]))))
            return null;
        List<SiteConstraints[]> children = [];
        SiteConstraints[] kept = [.. bySite];
        for (int site = 0; site < sites.Length; site++)
        {
            // If no site gives up 99% of its share, the total still breaks the rule. The 1% outweighs the rounding of the totals.
            double mark = totals[site] - (0.99 * excess / sites.Length);
            (TotalRule below, TotalRule above) = (new(rule.Factor, Most: mark), new(rule.Factor, Least: mark));
            children.Add([.. kept[..site], kept[site].WithTotal(excess > 0 ? below : above), .. kept[(site + 1)..]]);
            kept[site] = kept[site].WithTotal(excess > 0 ? above : below);
        }

        return [.. children.Where(child => child.All(constraints => constraints.Totals.All(total => total.Least <= total.Most)))];
    }

    // The sites are a plan, and others are wanted too, as in a list. Once they are all held, only larger ones are left.
    private SiteConstraints[][] ByAnyCell()
    {
        for (int site = 0; site < sites.Length; site++)
        {
            if (sites[site].Cells.Except(bySite[site].Held).FirstOrDefault(-1) is >= 0 and int cell)
                return ByCell(site, cell);
        }

        return
        [
            .. Enumerable
                .Range(0, sites.Length)
                .Where(site => bySite[site].Box.Size.Max > sites[site].Cells.Length)
                .Select(site => With(site, bySite[site].WithSize(new Interval(sites[site].Cells.Length + 1, int.MaxValue)))),
        ];
    }

    private SiteConstraints[] With(int site, SiteConstraints constraints) => [.. bySite[..site], constraints, .. bySite[(site + 1)..]];

    private SiteConstraints[] Holding(int site, int cell) =>
        [
            .. bySite.Select(
                (constraints, other) =>
                    other == site
                        ? constraints.Holding(cell).Reaching(Block.Of(cell, columns))
                        : constraints.Avoiding(Zone.At(ZoneKind.Around, cell, columns))
            ),
        ];

    private SiteConstraints[] AllAvoiding(int site, Zone zone) =>
        [.. bySite.Select(constraints => constraints.IsSameAs(bySite[site]) ? constraints.Avoiding(zone) : constraints)];

    /// <param name="Depth">The fewer cells that either site has in the disc between them.</param>
    private sealed record Conflict(int One, int Other, Clash Clash, int Depth)
    {
        public bool Overlaps => Clash.One == Clash.Other;
    }
}

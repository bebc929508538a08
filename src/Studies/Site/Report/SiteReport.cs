using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site.Lists;
using Siting.Studies.Problems;
using Siting.Studies.Report;
using Siting.Studies.Report.Maps;
using Siting.Studies.Results;

namespace Siting.Studies.Site.Report;

/// <summary>The chapters of a site report: why this site, and not another.</summary>
internal sealed class SiteReport(SiteStudy study, Outcome outcome) : IReportContent
{
    private const int MostAlternatives = 12,
        MostParcels = 60;

    public string Title => TitleOf(study);

    private IReadOnlyList<ListedSite> Sites => study.Sites(outcome);

    private int[] Cells => Sites[0].Cells;

    private SiteMaps Maps => field ??= new(study, Sites, study.Plane);

    private SiteScores Scores => field ??= new(study, Sites[0]);

    private SiteBrief Opening => field ??= new(study, Sites, study.Plane, Scores);

    public static string TitleOf(SiteStudy study) =>
        study.Context.Backdrop.Title
        ?? (
            study.Site is { Several: null, Listing: BestOf { Count: 1 } or Shortlist { Count: 1 } or TwoStage }
                ? "Which site is best?"
                : "Which sites are best?"
        );

    public Brief Brief() => Opening.Write();

    public Figure Overview() => Maps.Overview();

    public Layer[] Outline() => Maps.Answer;

    public IEnumerable<Chapter> Chapters()
    {
        yield return new Chapter("The land itself", [.. Parcels()]) { Figures = [.. Maps.CloseUps()] };
        yield return Factors();
        if (SeveralSummary.Gain(study, outcome) is { } gain)
            yield return new Chapter("What choosing together gains", gain);
        if (study.Site.Ranged is not null)
            yield return new RangeChapter(new RangeList(study, outcome), Maps).Write();
        if (Sites.Count > 1)
            yield return new Chapter("What the alternatives win and lose", [.. Alternatives()]);
        if (study.Context.Land.Exclusions.Count > 0)
            yield return new Chapter("What each rule removed", [.. Rules()]) { Figures = [Maps.RuleMap()] };
    }

    private IEnumerable<Line> Parcels()
    {
        if (study.Context.Parcels?.Under(study, Cells) is not { } parts)
            yield break;
        double site = study.Hectares(Cells) ?? 0,
            rest = site - parts.Sum(part => part.Hectares);
        yield return $"{Maps.FirstName} touches {Words.Count(parts.Length, "parcel")}."
            + (
                rest > site / 1000 ? $" {Words.Number(rest)} ha of it lie in no parcel."
                : rest < -site / 1000 ? " Some of them overlap, so their parts add up to more than the site."
                : ""
            )
            + (parts.Length > MostParcels ? $" These are the largest {MostParcels}; parcels.csv has them all." : "");
        IEnumerable<string[]> rows = parts
            .Take(MostParcels)
            .Select(string[] (part) => [part.Id, $"{part.Hectares:N4}", $"{part.Whole:N4}", Words.Share(part.Hectares, part.Whole)]);
        foreach (Line line in parts is [] ? [] : Words.Table(["Parcel", "In the site, ha", "Whole parcel, ha", "Share taken"], rows))
            yield return line;
    }

    private Chapter Factors()
    {
        double whole = Scores.Terms.Sum(term => Math.Abs(Scores.Part(term, Cells)));
        string Share(int term) => Words.Share(Math.Abs(Scores.Part(term, Cells)), whole);
        string[] Row(int term) =>
            term < study.Factors.Length && study.Factors[term] is var factor
                ?
                [
                    Scores.Name(term),
                    Scores.Typical(term, Cells),
                    SiteScores.Range(factor.Reading, SiteScores.ValuesOf(factor, Cells)),
                    Scores.Typical(term, Scores.OpenLand, like: Cells),
                    .. Part(term),
                ]
                : [Scores.Name(term), Scores.Typical(term, Cells), "", "", .. Part(term)];
        string[] Part(int term) => [Words.Number(Scores.Weight(term)), Words.Number(Scores.Part(term, Cells))];
        return new Chapter(
            Sites.Count == 1 ? $"Why this {study.Entry}" : $"Why {study.Entry} 1",
            [
                $"Each factor gives every cell a score, which is multiplied by its weight. The parts add up to the objective, and {(study.Maximises ? "higher" : "lower")} is better."
                    + (
                        Scores.Terms.Count() > study.Factors.Length
                            ? " The shape's weight counts once for every two cell sides of the outline, so it cannot be compared with the others."
                            : ""
                    ),
                .. Words.Table(
                    ["Factor", "Site, on average", "Site, range", "Open land, on average", "Weight", "Part in the objective"],
                    Scores.Terms.Select(Row)
                ),
            ]
        )
        {
            Bars = new(
                $"Each part's share of the objective.{(study.Maximises ? "" : " The better the site does on a factor, the shorter its bar.")}",
                [.. Scores.Terms.Select(term => new Bar(Scores.Name(term), Math.Abs(Scores.Part(term, Cells)), Share(term)))]
            ),
            Figures =
            [
                .. study.Factors.Select(
                    (_, factor) =>
                        Maps.FactorMap(factor, $"Weight {Words.Number(Scores.Weight(factor))}, and {Share(factor)} of the objective.")
                ),
            ],
        };
    }

    private IEnumerable<Line> Alternatives()
    {
        double noise = Scores.Noise(Cells);
        yield return $"Each is set against {study.Entry} 1, by that {study.Entry}'s weights. The amounts are points of the objective, and in brackets are the two {study.Entry}s' own figures.";
        ListedSite[] others = [.. Sites.Skip(1).Where(site => !site.Cells.SequenceEqual(Cells))];
        string Name(ListedSite site) =>
            $"{Words.Capital(study.Entry)} {site.Rank}"
            + string.Concat(study.Context.Scenarios.Skip(site.Stage).Take(1).Select(name => $", {name}"));
        foreach (ListedSite site in others.Take(MostAlternatives))
        {
            (int Term, double Lead)[] leads =
            [
                .. Scores
                    .Terms.Select(term => (Term: term, Lead: Scores.Lead(term, site.Cells, Cells)))
                    .OrderByDescending(each => Math.Abs(each.Lead)),
            ];
            string On(int way) =>
                Words.List(
                    leads
                        .Where(each => way * each.Lead > noise)
                        .Select(each =>
                            $"{Words.Number(Math.Abs(each.Lead))} on {Scores.Name(each.Term)} ({Scores.Against(each.Term, site.Cells, Cells)})"
                        )
                )
                    is { Length: > 0 } list
                    ? list
                    : "nothing";
            double total = study.InUsersSign(Scores.Terms.Sum(term => Scores.Part(term, Cells) - Scores.Part(term, site.Cells)));
            string overall =
                Math.Abs(total) <= noise
                    ? "By the objective the two are equal"
                    : $"By the objective it is {Words.Number(Math.Abs(total))} {(total > 0 ? "better" : "worse")}";
            int shared = site.Cells.Intersect(Cells).Count();
            string where =
                shared > 0
                    ? $"of which {Words.Share(shared, site.Cells.Length)} is in {study.Entry} 1 too"
                    : Opening.Where(site.Cells, most: 1);
            yield return Words.Field(
                Name(site),
                $"{study.SizeInWords(site.Cells)}, {where}. It wins {On(1)}. It loses {On(-1)}. {overall}.{(site.IsProved ? "" : " Its place in the list is not proved.")}"
            );
        }

        if (others.Length > MostAlternatives)
            yield return $"sites.csv has the other {others.Length - MostAlternatives:N0}.";
        if (others.Length < Sites.Count - 1)
            yield return $"The same as {study.Entry} 1: {string.Join("; ", Sites.Skip(1).Except(others).Select(Name))}.";
    }

    private IEnumerable<Line> Rules()
    {
        Land land = study.Context.Land;
        (double[] removed, string unit) = SiteSummary.Areas(study, land.ClosedBy);
        double[]? alone = land.Exclusions.TrueForAll(rule => rule.Meets is not null)
            ? SiteSummary.Areas(study, land.ClosedOnlyBy()).Amounts
            : null;
        string InSite(Exclusion rule) =>
            Array.Find(study.Factors, factor => !factor.Reading.IsOwnRaster && factor.Reading.Name == rule.Layer) is { } factor
                ? SiteScores.Range(factor.Reading, SiteScores.ValuesOf(factor, Cells))
            : Array.Find(study.Context.OtherReadings, reading => reading.Name == rule.Layer) is { } other
                ? SiteScores.Range(other, Array.ConvertAll(Cells, cell => (double)other.Values![cell]))
            : "";
        return
        [
            $"Of {Words.Roughly(removed.Sum())} {unit}, the rules leave {Words.Roughly(removed[0])} {unit} open, or {Words.Share(removed[0], removed.Sum())}. "
                + "Land that several rules close counts as removed by the first. Distances and rules are measured at the middle of each cell, unless a rule says otherwise.",
            .. Words.Table(
                ["Rule", $"Removed, {unit}", $"Closed by no other rule, {unit}", "The site has"],
                land.Exclusions.Select(
                    string[] (rule, at) =>
                        [
                            Words.Capital(rule.InWords),
                            Words.Number(removed[at + 1]),
                            alone is null ? "" : Words.Number(alone[at + 1]),
                            InSite(rule),
                        ]
                )
            ),
        ];
    }
}

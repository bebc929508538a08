using Siting.Checker;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Access;
using Siting.SearchCore.Models.Cover;
using Siting.SearchCore.Models.Site;
using Siting.SearchCore.Models.Undesirable;
using Siting.Studies.Certificates;
using Siting.Tests.Unit.Models.Cover;
using Siting.Tests.Unit.Models.Site;
using Siting.Tests.Unit.Models.Undesirable;

namespace Siting.Tests.Unit.Certificates;

/// <summary>Every solution of a small problem, against which a checker's findings are judged.</summary>
internal sealed class Enumeration(IProblem problem)
{
    private readonly Rival[] all = [.. Rivals(problem)];

    public bool BearsOut(Finding[] findings, Scale scale)
    {
        foreach ((int at, Finding found) in findings.Index())
        {
            Rival own = found.Entry.Plan is { } plan ? Array.Find(all, rival => rival.Plan == Bits(plan)) : null;
            if (found.Entry.Plan is not null && (own is null || Breaks(own, found, scale)))
                return false;
            IEnumerable<Rival> rivals = problem switch
            {
                SiteProblem => all.Where(rival =>
                    !findings[..at].Any(before => before.Entry.Plan is { } listed && Bits(listed) == rival.Plan)
                ),
                UndesirableProblem { Question: Question.WholeFront } => all.Where(rival =>
                    at == 0 || rival.Impact < ImpactOf(findings[at - 1])
                ),
                UndesirableProblem => found.Entry.Plan is null && at == 0 ? all : [],
                _ => all.Where(rival => rival.Count <= found.Entry.Count),
            };
            if (
                found.Entry.Claims
                && rivals.Any(rival =>
                    own is null
                    || scale.UnitsAbove(rival.Objective, found.Bound) < -scale.LastDigits(rival.Objective) - (scale.IsExact ? 1e-3 : 0.5)
                )
            )
                return false;
        }

        return problem is not UndesirableProblem { Question: not Question.WholeFront } waste
            || findings[0].Entry.Plan is null
            || IsTheChosenPlan(waste, findings[1], scale);
    }

    private static ulong Bits(int[] plan) => SmallSites.Bits(plan);

    private static IEnumerable<Rival> Rivals(IProblem problem)
    {
        switch (problem)
        {
            case SiteProblem site:
                List<Rival> sites = [];
                SmallSites.ForEach(site, (cells, objective) =>
                {
                    double total = site.Rules.Totals is [] ? 0 : SmallSites.Cells(cells).Sum(cell => site.Factors[0][cell]);
                    if (
                        objective <= site.Rules.Cutoff + 1e-9
                        && (Bits(site.Rules.MustInclude) & ~cells) == 0
                        && site.Rules.Totals.All(rule => rule.Least <= total && total <= rule.Most)
                    )
                        sites.Add(new(cells, objective));
                });
                return sites;
            case CoverProblem cover:
                int low = (1 << cover.CandidateCount) - 1;
                return from each in SmallCovers.Plans(cover)
                       let plan = (ulong)each.Plan
                       let count = int.PopCount(each.Plan & low)
                       where (Bits(cover.Required.Level1) & ~plan) == 0 && (Bits(cover.Barred) & (plan | (plan >> cover.CandidateCount))) == 0
                       where cover.Budget is null || SmallSites.Cells(plan).Sum(facility => cover.Budget.Costs[facility]) <= cover.Budget.Limit
                       where !(each.Covered < (cover.Target * cover.Demand.Sum(point => point.Weight)) - 1e-9)
                       select new Rival(plan, cover.Target is null ? -each.Covered : count, count);
            case AccessProblem access:
                return from mask in Enumerable.Range(0, 1 << access.Trips.Candidates)
                       where int.PopCount(mask) <= access.Count
                       let plan = SmallSites.Cells((ulong)mask)
                       let trips = access
                           .Fallbacks.Select((fallback, point) => plan.Select(to => access.Trips.Between(point, to)).Append(fallback).Min())
                           .ToArray()
                       where trips.All(double.IsFinite)
                       select new Rival(
                           (ulong)mask,
                           access.Goal == AccessGoal.Worst
                               ? trips.Max()
                               : (double)trips.Zip(access.Weights, (trip, weight) => (decimal)trip * (decimal)weight).Sum(),
                           plan.Length
                       );
            default:
                var waste = (UndesirableProblem)problem;
                return SmallRegions
                    .Plans(waste)
                    .Select(each => new Rival(
                        Bits(each.Plan.Open),
                        each.Cost,
                        0,
                        each.Impact
                            - waste.CountedOnce.Sum(people =>
                                people.Residents * Math.Max(0, people.Sites.Count(each.Plan.Open.Contains) - 1)
                            )
                    ));
        }
    }

    // A set of sites is listed with its cheapest hauls, so a plan may cost more than that and never less.
    private bool Breaks(Rival own, Finding found, Scale scale) =>
        problem is UndesirableProblem waste
            ? waste.Question == Question.WholeFront && scale.UnitsAbove(own.Objective, found.Score) > scale.RoundingError(own.Objective)
            : Math.Abs(scale.UnitsAbove(own.Objective, found.Score)) > scale.RoundingError(own.Objective) + 1e-3;

    private double ImpactOf(Finding found) => Array.Find(all, rival => rival.Plan == Bits(found.Entry.Plan)).Impact;

    private bool IsTheChosenPlan(UndesirableProblem waste, Finding found, Scale scale)
    {
        (double First, double Second) Aims(Rival plan) =>
            waste.Question == Question.CostIncrease ? (plan.Objective, plan.Impact) : (plan.Impact, plan.Objective);
        double allowed = all.Min(plan => Aims(plan).First) * (1 + waste.Increase);
        Rival best = all.Where(plan => Aims(plan).First <= allowed).MinBy(plan => (Aims(plan).Second, Aims(plan).First));
        return Aims(Array.Find(all, rival => rival.Plan == Bits(found.Entry.Plan))) == Aims(best)
            && Math.Abs(scale.UnitsAbove(Aims(best).Second, found.Score)) < 0.5;
    }

    private sealed record Rival(ulong Plan, double Objective, int Count = 0, double Impact = 0);
}

using Siting.Formats;
using Siting.SearchCore.Models.Undesirable;
using Siting.SearchCore.Numerics;
using Siting.Studies.Results;

namespace Siting.Studies.Undesirable;

/// <summary>Names the cause of a problem that was proved infeasible: a plain one if there is one, or else the rules in play.</summary>
internal static class WhyNoPlan
{
    public static string Explain(UndesirableStudy study) =>
        ExistingSites(study) ?? SingleUsers(study) ?? Capacity(study.Undesirable, study.Context.Barred) ?? RulesTogether(study.Undesirable);

    private static string? ExistingSites(UndesirableStudy study)
    {
        Candidate[] sites = study.Undesirable.Candidates;
        int[] existing = [.. Enumerable.Range(0, sites.Length).Where(site => sites[site].IsExisting)];
        string kind = study.Context.Required is [] ? "existing" : "existing or required";
        return existing.Length > study.Undesirable.MaxSites
            ? $"There are {existing.Length} {kind} sites, and max_sites, which includes them, is {study.Undesirable.MaxSites}."
            : existing
                .SelectMany(site =>
                    sites[site]
                        .Clashes.Intersect(existing)
                        .Select(other =>
                            $"The {kind} sites {TextFile.Quote(study.Sites.Ids[site])} and {TextFile.Quote(study.Sites.Ids[other])} are nearer each other than min_separation."
                        )
                )
                .FirstOrDefault();
    }

    private static string? SingleUsers(UndesirableStudy study) =>
        study
            .Undesirable.Waste.Select(
                (waste, user) =>
                {
                    string name = TextFile.Quote(study.Users.Ids[user]);
                    double[] capacities =
                    [
                        .. study.Undesirable.Candidates.Where(site => double.IsFinite(site.Hauls[user])).Select(site => site.Capacity),
                    ];
                    return capacities.Length == 0
                            ? $"The user {name} has no candidate in reach. Raise max_haul, {(study.Context.Barred is [] ? "" : "bar fewer, ")}or add its missing distances or costs."
                        : !study.Undesirable.MaySplit && Amount.Of(waste).Exceeds(Amount.Of(capacities.Max()))
                            ? $"The user {name} fits in no site: it has {Words.InFull(waste)} of waste, and the largest capacity in its reach is {Words.InFull(capacities.Max())}. With split = true it may use several."
                        : null;
                }
            )
            .FirstOrDefault(reason => reason is not null);

    private static string? Capacity(UndesirableProblem problem, int[] barred)
    {
        Candidate[] sites = [.. problem.Candidates.Where((_, site) => !barred.Contains(site))];
        Amount waste = Amount.Sum(problem.Waste),
            all = Amount.Sum(sites.Select(site => site.Capacity)),
            allowed = Amount.Sum(
                sites.OrderByDescending(site => (site.IsExisting, site.Capacity)).Take(problem.MaxSites).Select(site => site.Capacity)
            );
        bool areAllTooFew = waste.Exceeds(all);
        return !waste.Exceeds(allowed)
            ? null
            : $"Capacity is short by {Words.Number((waste - (areAllTooFew ? all : allowed)).Value)}: there is {Words.Number(waste.Value)} of waste, and "
                + (
                    areAllTooFew
                        ? $"all candidates{(barred is [] ? "" : " that are not barred")} together take {Words.Number(all.Value)}."
                        : $"the {Words.Count(problem.MaxSites, "site")} that max_sites allows can take at most {Words.Number(allowed.Value)}."
                );
    }

    private static string RulesTogether(UndesirableProblem problem)
    {
        bool isSparse = problem.Candidates.Any(site => site.Hauls.Any(double.IsInfinity));
        string need = problem.HasCapacities
            ? $"take all the waste, with each user {(problem.MaySplit ? "shared among sites" : "whole at one site")}{(isSparse ? " in its reach" : "")}"
            : "give each user a site in its reach";
        string count = problem.MaxSites < problem.Candidates.Length ? $"at most {Words.Count(problem.MaxSites, "site")}" : "sites";
        return problem.Candidates.Any(site => site.Clashes.Length > 0)
            ? $"Separation leaves too little room: no set of {count} that keep min_separation can {need}. Lower it, loosen the other rules, or add candidates."
            : $"No set of {count} can {need}. Allow more sites, more capacity or longer hauls.";
    }
}

using Google.OrTools.LinearSolver;
using Siting.SearchCore.Models.Undesirable;

namespace Siting.Bench.Peers;

/// <summary>The model of Dimitrijević, Ratković and Šelmić, solved again and again below the impact of the last plan.</summary>
internal static class FrontPeer
{
    public static PeerAnswer Solve(UndesirableProblem problem, Mip mip)
    {
        Candidate[] sites = problem.Candidates;
        Variable[] open = Build(problem, mip);
        Constraint impact = mip.Row(
            double.NegativeInfinity,
            double.PositiveInfinity,
            open.Select(
                (site, at) =>
                    (
                        (Variable?)site,
                        sites[at].Impact - problem.CountedOnce.Where(people => people.Sites.Contains(at)).Sum(people => people.Residents)
                    )
            )
        );
        foreach (SharedResidents people in problem.CountedOnce)
        {
            Variable affected = mip.Continuous(0, 1);
            impact.SetCoefficient(affected, people.Residents);
            foreach (int site in people.Sites)
                mip.Row(0, double.PositiveInfinity, [(affected, 1), (open[site], -1)]);
        }

        mip.Solve();
        PeerAnswer cheapest = mip.Answer(mip.HasSolution ? mip.Objective : null);
        int plans = 0;
        for (; mip.IsOptimal; plans++)
        {
            // The reference cases count whole residents.
            double reached = problem
                .Impact(new WastePlan([.. Enumerable.Range(0, open.Length).Where(at => open[at].SolutionValue() > 0.5)], []))
                .Value;
            if (reached == 0)
                return cheapest with { Seconds = mip.Seconds };

            // Within its tolerances a solver can return the same plan, so that one is cut off by name too.
            Variable?[] chosen = [.. open.Where((site, at) => sites[at].Impact > 0 && site.SolutionValue() > 0.5)];
            mip.Row(double.NegativeInfinity, chosen.Length - 1, chosen.Select(site => (site, 1.0)));
            impact.SetUb(reached - 0.5);
            mip.Solve();
        }

        return mip.IsInfeasible
            ? cheapest with
            {
                Seconds = mip.Seconds,
            }
            : cheapest with
            {
                Status = "stopped",
                Note = plans > 0 ? $"{plans} plans" : null,
            };
    }

    private static Variable[] Build(UndesirableProblem problem, Mip mip)
    {
        Candidate[] sites = problem.Candidates;
        Variable[] open = [.. sites.Select(site => mip.Binary(site.FixedCost))];
        Variable?[][] goes =
        [
            .. sites.Select(site =>
                site.Hauls.Select(haul =>
                        double.IsInfinity(haul) ? null
                        : problem.HasCapacities && !problem.MaySplit ? mip.Binary(haul)
                        : mip.Continuous(haul, 1)
                    )
                    .ToArray()
            ),
        ];
        for (int user = 0; user < problem.Waste.Length; user++)
            mip.Row(1, 1, goes.Select(site => (site[user], 1.0)));
        for (int site = 0; site < sites.Length; site++)
        {
            if (sites[site].IsExisting)
                open[site].SetLb(1);
            foreach (Variable? haul in goes[site])
                mip.Row(double.NegativeInfinity, 0, [(haul, 1), (open[site], -1)]);
            foreach (int other in sites[site].Clashes.Where(other => other < site))
                mip.Row(double.NegativeInfinity, 1, [(open[site], 1), (open[other], 1)]);
            if (double.IsFinite(sites[site].Capacity))
                mip.Row(double.NegativeInfinity, 0, [(open[site], -sites[site].Capacity), .. goes[site].Zip(problem.Waste)]);
        }

        mip.Row(0, problem.MaxSites, open.Select(site => ((Variable?)site, 1.0)));
        return open;
    }
}

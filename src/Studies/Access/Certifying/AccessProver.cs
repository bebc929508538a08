using Siting.Checker;
using Siting.Checker.Hauls;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Access;
using Siting.Studies.Certificates;
using Siting.Studies.Cover.Certifying;

namespace Siting.Studies.Access.Certifying;

/// <summary>Proves a total by the search's Lagrangian bound. A worst trip, and that no plan serves everyone, are goals of cover.</summary>
/// <param name="unit">Of the statement's costs.</param>
internal sealed class AccessProver(AccessProblem problem, double unit, Answer answer) : IProver
{
    private readonly CoverProver cover = new(problem.Trips.Points);
    private readonly NearestRows.Reader all = new(problem.Rows);
    private NearestRows.Reader? narrow;

    public Move Next(Goal goal, ProverStart? start, Visit visit)
    {
        if (goal is not HaulGoal haul)
            return cover.Next(goal, start, visit);
        if (start is Priced { Site: { } site } known && haul.Sites[site] == State.Free)
            return haul.SplitSite(site).With(known with { Site = null });
        var decided = new MedianBranch(haul.SitesIn(State.In)[..^1], haul.SitesIn(State.Free));
        int room = haul.MostSites - 1 - decided.Open.Length;
        visit.Spend((20L * haul.Network.Users.Length) + haul.Network.Hauls);
        if (decided.Free.Length <= room || room == 0)
            return haul.Nearest() is { Goals: [] } exact ? exact : throw Move.Refuted;

        var bound = new MedianBound(problem, Rows(decided), decided, room);
        double[]? warm = (start as Priced)?.Prices;
        double closing = unit * Move.Closing(goal);
        var ascent = new MedianVolumeAlgorithm(problem, bound, warm ?? FirstPrices(haul), closing, visit);
        for (int round = 1; round <= MedianVolumeAlgorithm.MostRounds && ascent.Value < closing; round++)
        {
            double before = ascent.Value;
            ascent.Run(MedianVolumeAlgorithm.StepsOfARound, closing + unit, closing, visit);
            if (
                ascent.HasStalled(round, before, closing, warm is null)
                || 2 * bound.FixByReducedCost(closing).Free.Length < decided.Free.Length
            )
                break;
        }

        var prices = new HaulPrices([.. ascent.Prices.Select((price, point) => price * problem.Weights[point] / unit)])
        {
            Site = bound.PriceOfAFacility / unit,
        };
        (Move priced, var left) = (haul.Price(prices, (ascent.Value - closing) / unit), new Priced(ascent.Prices));
        if (priced.Goals is not [HaulGoal next] || next.SitesIn(State.Free) is var free && 4 * free.Length < 3 * decided.Free.Length)
            return priced.With(left);
        int chosen = ascent.MostFractional(free);
        return free.Length < decided.Free.Length ? priced.With(left with { Site = chosen }) : haul.SplitSite(chosen).With(left);
    }

    // A little above the trips of the answer's own plan.
    private double[] FirstPrices(HaulGoal goal)
    {
        int[] plan = answer.Entries.First(entry => entry.Count == goal.MostSites - 1).Plan!;
        return [.. Enumerable.Range(0, problem.Trips.Points).Select(point => 1.2 * problem.TripOf(point, plan))];
    }

    private NearestRows.Reader Rows(MedianBranch decided)
    {
        NearestRows.Reader rows = narrow is not null && decided.Free.All(site => narrow.Among.Holds[site]) ? narrow : all;
        return 3 * decided.Free.Length < rows.Among.Members.Length
            ? narrow = new(new NearestRows(problem.Trips, new CandidateSet(problem.Trips.Candidates, decided.Free)))
            : rows;
    }

    /// <param name="Site">To split on next, if it is still free.</param>
    private sealed record Priced(double[] Prices, int? Site = null) : ProverStart;
}

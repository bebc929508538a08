using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Undesirable;

/// <summary>
/// The cheapest way to share the users' waste among some sites, by successive shortest paths. Everyone starts at the cheapest site,
/// and a site that is over capacity raises its potential until waste moves on to one with room. All waste is always where its haul and
/// the potential are least, and only full sites have a potential, so the result is optimal.
/// </summary>
internal sealed class Transportation
{
    // A load may pass its capacity by this share, which is the rounding of its sum.
    private const double LoadTolerance = Amount.RelativeErrorOfARoughTerm;
    private readonly UndesirableProblem problem;
    private readonly int[] open;
    private readonly Dictionary<int, double>[] held;
    private readonly double[] spare,
        potentials;

    // For each two sites, the user whose waste is cheapest to move from the one to the other.
    private readonly (int User, double Cost)[]?[] moves;

    private Transportation(UndesirableProblem problem, WastePlan nearest)
    {
        (this.problem, open) = (problem, nearest.Open);
        held = Array.ConvertAll(open, site =>
            nearest
                .Assignment.Index()
                .Where(haul => haul.Item == site && problem.Waste[haul.Index] > 0)
                .ToDictionary(haul => haul.Index, haul => problem.Waste[haul.Index])
        );
        spare = [.. open.Select((site, slot) => problem.Candidates[site].Capacity - held[slot].Values.Sum())];
        (potentials, moves) = (new double[open.Length], new (int, double)[]?[open.Length]);
    }

    /// <summary>Null if they cannot take it all.</summary>
    /// <param name="spend">Told of the effort.</param>
    public static WastePlan? Solve(UndesirableProblem problem, int[] open, Action<long>? spend = null)
    {
        WastePlan nearest = problem.Nearest(open);
        if (nearest.Assignment.Index().Any(haul => double.IsInfinity(problem.Candidates[haul.Item].Hauls[haul.Index])))
            return null;
        var flow = new Transportation(problem, nearest);
        if (flow.Settle(LoadTolerance, spend))
            return flow.Plan(nearest.Assignment);

        // In an exact fit, a small site can be left with the rounding of a large load. A large site has room for that within its tolerance.
        for (int slot = 0; slot < open.Length; slot++)
            flow.spare[slot] += LoadTolerance * problem.Candidates[open[slot]].Capacity;
        return flow.Settle(0, spend) ? flow.Plan(nearest.Assignment) : null;
    }

    private bool Settle(double tolerance, Action<long>? spend)
    {
        for (int slot = 0; slot < open.Length; slot++)
        {
            while (spare[slot] < -tolerance * problem.Candidates[open[slot]].Capacity)
            {
                spend?.Invoke(200 + (10L * problem.Waste.Length) + (5L * open.Length * open.Length));
                if (!Relieve(slot))
                    return false;
            }
        }

        return true;
    }

    private WastePlan Plan(int[] goes)
    {
        List<Haul> parts = [];
        foreach (
            IGrouping<int, Haul> own in open.SelectMany(
                    (site, slot) => held[slot].Select(load => new Haul(load.Key, site, load.Value / problem.Waste[load.Key]))
                )
                .GroupBy(haul => haul.User)
                .OrderBy(own => own.Key)
        )
        {
            goes[own.Key] = own.MaxBy(haul => haul.Share).Site;
            parts.AddRange(own.Count() > 1 ? own : []);
        }

        return new WastePlan(open, goes) { Parts = [.. parts] };
    }

    private (int User, double Cost)[] MovesFrom(int slot)
    {
        if (moves[slot] is { } known)
            return known;
        var cheapest = new (int User, double Cost)[open.Length];
        Array.Fill(cheapest, (-1, double.PositiveInfinity));
        double[] here = problem.Candidates[open[slot]].Hauls;
        foreach (int user in held[slot].Keys)
        {
            for (int other = 0; other < open.Length; other++)
            {
                if (
                    (problem.Candidates[open[other]].Hauls[user] - here[user]) / problem.Waste[user] is var cost
                    && cost < cheapest[other].Cost
                )
                    cheapest[other] = (user, cost);
            }
        }

        return moves[slot] = cheapest;
    }

    // Dijkstra's method over the sites, whose potentials keep every move's cost from being negative.
    private bool Relieve(int source)
    {
        (double[] costs, int[] before, bool[] isDone) = (new double[open.Length], new int[open.Length], new bool[open.Length]);
        Array.Fill(costs, double.PositiveInfinity);
        costs[source] = 0;
        int at = source;
        while (!(spare[at] > 0))
        {
            isDone[at] = true;
            (int next, (int User, double Cost)[] onward) = (-1, MovesFrom(at));
            for (int other = 0; other < open.Length; other++)
            {
                if (
                    !isDone[other]
                    && costs[at] + Math.Max(0, onward[other].Cost + potentials[other] - potentials[at]) is var cost
                    && cost < costs[other]
                )
                    (costs[other], before[other]) = (cost, at);
                if (!isDone[other] && costs[other] < (next < 0 ? double.PositiveInfinity : costs[next]))
                    next = other;
            }

            if (next < 0)
                return false;
            at = next;
        }

        for (int slot = 0; slot < open.Length; slot++)
            potentials[slot] += isDone[slot] ? costs[at] - costs[slot] : 0;
        List<(int From, int To, int User)> path = [];
        for (int to = at; to != source; to = before[to])
            path.Add((before[to], to, MovesFrom(before[to])[to].User));
        double amount = path.Select(move => held[move.From][move.User]).Append(-spare[source]).Append(spare[at]).Min();
        foreach ((int from, int to, int user) in path)
        {
            if ((held[from][user] -= amount) <= 0)
                held[from].Remove(user);
            held[to][user] = held[to].GetValueOrDefault(user) + amount;
            moves[from] = moves[to] = null;
        }

        (spare[source], spare[at]) = (spare[source] + amount, spare[at] - amount);
        return true;
    }
}

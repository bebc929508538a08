using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Access;

/// <summary>
/// The Lagrangian bound of one branch. Each point pays a price, no more than its trip to a facility that is open already, and each
/// new facility saves by how much its trip is shorter than the price. A point is thus never charged more than its true trip, so
/// the prices less the largest savings are a bound. That holds for any prices, and needs only the trips below them.
/// </summary>
internal sealed class MedianBound
{
    private readonly AccessProblem problem;
    private readonly NearestRows.Reader rows;
    private readonly double[] savings;
    private readonly byte[] isTaken;
    private readonly PriorityQueue<int, double> largest = new();
    private double bound,
        leastTaken,
        mostLeft;

    /// <param name="branch">It has more free candidates than room, and some room.</param>
    public MedianBound(AccessProblem problem, NearestRows.Reader rows, MedianBranch branch, int room)
    {
        (this.problem, this.rows, Branch, Room) = (problem, rows, branch, room);
        (savings, isTaken) = (new double[problem.Trips.Candidates], new byte[problem.Trips.Candidates]);
        Caps = [.. problem.Weights.Select((_, point) => problem.TripOf(point, branch.Open))];
        Slopes = new double[Caps.Length];
    }

    public MedianBranch Branch { get; }

    public int Room { get; }

    /// <summary>The most that each price may be.</summary>
    public double[] Caps { get; }

    /// <summary>How the bound changes with each price, for each unit of weight.</summary>
    public double[] Slopes { get; }

    /// <summary>The candidates with the largest savings.</summary>
    public int[] Taken { get; private set; } = [];

    /// <summary>A price on each new facility that gives the last bound.</summary>
    public double PriceOfAFacility => (leastTaken + mostLeft) / 2;

    /// <summary>In the objective's unit, with its rounding taken off.</summary>
    public double Evaluate(double[] prices, Visit visit)
    {
        Array.Clear(savings);
        (double paid, long effort) = (0, 0);
        for (int point = 0; point < prices.Length; point++)
        {
            (double price, double weight) = (Math.Min(prices[point], Caps[point]), problem.Weights[point]);
            Row row = rows.Near(point, price, visit);
            ReadOnlySpan<double> lengths = row.Lengths.AsSpan(0, row.Count);
            int[] candidates = row.Candidates;
            int at = 0;
            for (; at < lengths.Length && lengths[at] < price; at++)
                savings[candidates[at]] += weight * (price - lengths[at]);
            (paid, effort) = (paid + (weight * price), effort + at);
        }

        double refunded = TakeLargest();
        for (int point = 0; point < prices.Length; point++)
            Slopes[point] = 1 - TakenBelow(point, Math.Min(prices[point], Caps[point]), visit);
        visit.Spend((2 * effort) + (25L * prices.Length) + (3 * savings.Length));

        // No saving exceeds what is paid, and each has one term a point. A user's decimals are a few roundings off, too.
        return bound = paid - refunded - Rounding.Allowance(prices.Length + Room + 16, (3 * paid) + refunded);
    }

    /// <summary>
    /// Follows <see cref="Evaluate"/>. Opening a candidate that it left displaces the least saving that it took, and barring one
    /// that it took lets in the largest that it left. If that alone closes the branch, the candidate is decided.
    /// </summary>
    public MedianBranch FixByReducedCost(double closing) =>
        Branch
            .Barring(Array.FindAll(Branch.Free, candidate => isTaken[candidate] == 0 && IfOpen(candidate) >= closing))
            .Opening(Array.FindAll(Taken, candidate => IfBarred(candidate) >= closing));

    public double IfOpen(int candidate) => bound + Math.Max(0, leastTaken - savings[candidate]);

    public double IfBarred(int candidate) => bound + Math.Max(0, savings[candidate] - mostLeft);

    private int TakenBelow(int point, double price, Visit visit)
    {
        int count = 0;
        if (problem.Trips is StraightTrips && 2L * Room * Room < Branch.Free.Length)
        {
            foreach (int candidate in Taken)
                count += problem.Trips.Between(point, candidate) < price ? 1 : 0;
            return count;
        }

        Row row = rows.Near(point, price, visit);
        ReadOnlySpan<double> lengths = row.Lengths.AsSpan(0, row.Count);
        for (int at = 0; at < lengths.Length && lengths[at] < price; at++)
            count += isTaken[row.Candidates[at]];
        return count;
    }

    private double TakeLargest()
    {
        mostLeft = 0;
        foreach (int candidate in Branch.Free)
        {
            if (largest.Count < Room)
                largest.Enqueue(candidate, savings[candidate]);
            else if (savings[candidate] > mostLeft)
                mostLeft = Math.Max(mostLeft, savings[largest.EnqueueDequeue(candidate, savings[candidate])]);
        }

        Array.ForEach(Taken, candidate => isTaken[candidate] = 0);
        (Taken, leastTaken) = ([.. largest.UnorderedItems.Select(item => item.Element)], savings[largest.Peek()]);
        Array.ForEach(Taken, candidate => isTaken[candidate] = 1);
        largest.Clear();
        return Taken.Sum(candidate => savings[candidate]);
    }
}

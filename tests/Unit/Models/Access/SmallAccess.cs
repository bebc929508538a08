using Siting.SearchCore.Models.Access;

namespace Siting.Tests.Unit.Models.Access;

/// <summary>A seeded problem with ties, cents, asymmetric trips and pairs without a way, and its plans valued in decimals.</summary>
internal sealed class SmallAccess
{
    private readonly decimal?[][] trips;
    private readonly decimal?[] fallbacks;
    private readonly decimal[] weights;

    public SmallAccess(int seed, AccessGoal goal, bool hasCurve = false)
    {
        var random = new Random(seed);
        (int points, int candidates, int range) = (random.Next(1, 26), random.Next(1, 13), seed % 3 == 0 ? 6 : 5000);
        (double missing, double served) = (seed % 4 == 1 ? 0.5 : 0, seed % 5 < 2 ? 0.6 : 0);
        decimal Length() => random.Next(range) / (seed % 2 == 0 ? 100m : 1);
        trips =
        [
            .. Enumerable
                .Range(0, points)
                .Select(_ =>
                    Enumerable.Range(0, candidates).Select(_ => random.NextDouble() < missing ? (decimal?)null : Length()).ToArray()
                ),
        ];
        fallbacks = [.. trips.Select(_ => random.NextDouble() < served ? Length() : (decimal?)null)];
        weights = [.. trips.Select(_ => seed % 7 < 3 ? 1 : random.Next(1, 100_000) / 100m)];
        Problem = new AccessProblem(
            new TripTable(
                candidates,
                [.. trips.Select(row => Enumerable.Range(0, candidates).Where(at => row[at] is not null).ToArray())],
                [.. trips.Select(row => row.OfType<decimal>().Select(trip => (double)trip).ToArray())]
            ),
            [.. weights.Select(weight => (double)weight)],
            [.. fallbacks.Select(trip => (double?)trip ?? double.PositiveInfinity)],
            random.Next(hasCurve ? 1 : 0, Math.Min(5, candidates) + 1),
            goal
        )
        {
            HasCurve = hasCurve,
        };
    }

    public AccessProblem Problem { get; }

    /// <summary>All that serve everyone, the best first.</summary>
    public (int[] Plan, double Objective)[] Plans(int count) =>
        [
            .. from mask in Enumerable.Range(0, 1 << Problem.Trips.Candidates)
            where int.PopCount(mask) == count
            let plan = Enumerable.Range(0, Problem.Trips.Candidates).Where(at => ((mask >> at) & 1) == 1).ToArray()
            let taken = trips.Select((row, point) => plan.Select(at => row[at]).Append(fallbacks[point]).Min()).ToArray()
            where !taken.Contains(null)
            let objective = (double)(
                Problem.Goal == AccessGoal.Worst ? taken.Max() : taken.Zip(weights, (trip, weight) => trip * weight).Sum()
            )
            orderby objective
            select (plan, objective),
        ];
}

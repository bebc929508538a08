using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Access;

internal enum AccessGoal
{
    /// <summary>The least sum of weight times trip: the p-median.</summary>
    Total,

    /// <summary>The shortest longest trip: the p-center.</summary>
    Worst,
}

/// <summary>
/// Where do so many new facilities make the trips shortest? Each point goes to its nearest facility, new or existing, and every
/// point must have one. These are Hakimi's (1964) p-median and p-center, on given candidates.
/// </summary>
internal sealed class AccessProblem : IProblem
{
    private const int Format = 1;
    private readonly BuiltOnce<NearestRows> rows;
    private readonly BuiltOnce<MedianScores> scores;

    /// <param name="weights">Each above 0.</param>
    /// <param name="fallbacks">Each point's trip to an existing facility, which may be infinite.</param>
    public AccessProblem(Trips trips, double[] weights, double[] fallbacks, int count, AccessGoal goal)
    {
        (Trips, Weights, Fallbacks, Count, Goal) = (trips, weights, fallbacks, count, goal);
        if (
            count < 0
            || count > trips.Candidates
            || weights.Length != trips.Points
            || fallbacks.Length != trips.Points
            || !Array.TrueForAll(weights, weight => weight > 0)
        )
            throw new ArgumentException("There are enough candidates, and each point has a weight above 0 and a fallback.");
        rows = new(() => new NearestRows(trips, CandidateSet.All(trips.Candidates)));
        scores = new(() => new MedianScores(this));
    }

    public static IModel AccessModel { get; } = new Codec();

    public IModel Model => AccessModel;

    public Trips Trips { get; }

    public double[] Weights { get; }

    public double[] Fallbacks { get; }

    public int Count { get; }

    public AccessGoal Goal { get; }

    /// <summary>Every smaller count down to 1 is solved too.</summary>
    public bool HasCurve { get; init; }

    /// <summary>The trips come from coordinates, so their last digits are rounding.</summary>
    public bool IsMeasured { get; init; }

    /// <summary>Among all candidates.</summary>
    public NearestRows Rows => rows.Value;

    public MedianScores Scores => scores.Value;

    /// <summary>The candidates of a solution, rising.</summary>
    public static int[] PlanOf(Solution solution) => AccessChoices.Decode(solution.Choices).Plan;

    public double TripOf(int point, ReadOnlySpan<int> plan)
    {
        double trip = Fallbacks[point];
        foreach (int candidate in plan)
            trip = double.MinNative(trip, Trips.Between(point, candidate));
        return trip;
    }

    public double WorstOf(int[] plan) => Enumerable.Range(0, Trips.Points).Select(point => TripOf(point, plan)).DefaultIfEmpty().Max();

    /// <summary>Made up to a count with any other candidates, which can only shorten trips, or cut down to it.</summary>
    public int[] Filled(IEnumerable<int> plan, int count) => [.. plan.Union(Enumerable.Range(0, Trips.Candidates)).Take(count).Order()];

    public bool IsPlan(int[] plan, int count) =>
        plan.Length == count
        && plan.Zip(plan.Skip(1)).All(pair => pair.First < pair.Second)
        && plan.All(candidate => candidate >= 0 && candidate < Trips.Candidates);

    public ISearch? NextSearch(IReadOnlyList<Incumbent> finished) => new AccessSequence(this, Stage.Finished(finished)).Next;

    /// <summary>Those that have begun, from the given count down.</summary>
    public IReadOnlyList<CurvePoint> Curve(IReadOnlyList<Stage> stages) => new AccessSequence(this, stages).Points;

    public Conclusion Conclude(IReadOnlyList<Stage> stages) => CurvePoint.Conclude(Curve(stages));

    public Entries? CountEntries(IReadOnlyList<Stage> stages, IEnumerable<Branch> open) =>
        HasCurve ? CurvePoint.CountEntries(Curve(stages)) : null;

    public byte[] Encode() =>
        Bytes.Write(writer =>
        {
            writer.WriteArray([Format, Count, (int)Goal, HasCurve ? 1 : 0, IsMeasured ? 1 : 0]);
            Trips.Write(writer);
            writer.WriteArray(Weights);
            writer.WriteArray(Fallbacks);
        });

    private sealed class Codec : IModel
    {
        public string Name => "access";

        // Its proofs of cover store the cover model's branches.
        public int BranchingVersion => 1000 + Cover.CoverProblem.CoverModel.BranchingVersion;

        public IProblem Decode(byte[] problem)
        {
            using BinaryReader reader = Bytes.Read(problem);
            return reader.ReadArray<int>() is [Format, var count, var goal, var curve, var measured]
                ? new AccessProblem(Trips.Read(reader), reader.ReadArray<double>(), reader.ReadArray<double>(), count, (AccessGoal)goal)
                {
                    HasCurve = curve == 1,
                    IsMeasured = measured == 1,
                }
                : throw new InvalidDataException("The access problem has a format that this release does not read.");
        }
    }
}

using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Undesirable;

/// <summary>A place where a facility could stand.</summary>
/// <param name="Capacity">Infinite if it has none.</param>
/// <param name="Impact">The residents that it affects when it is open.</param>
/// <param name="Hauls">What it costs to send each user here. Infinite where that is not allowed.</param>
/// <param name="Clashes">The candidates that may not be open beside it. Each lists the other.</param>
internal sealed record Candidate(double FixedCost, double Capacity, double Impact, bool IsExisting, double[] Hauls, int[] Clashes);

internal enum Question
{
    WholeFront,

    /// <summary>The least impact, within some share above the least cost.</summary>
    CostIncrease,

    /// <summary>The least cost, within some share above the least impact.</summary>
    ImpactIncrease,
}

/// <summary>
/// Which sites should take a region's waste, given that each costs money and troubles its neighbours? Each user goes to
/// one open site. Cost is fixed costs plus hauls, and impact is the sum over open sites. No number is negative.
/// After Dimitrijević, Ratković and Šelmić.
/// </summary>
/// <param name="Waste">Of each user, which counts against capacities.</param>
/// <param name="Increase">The share that the question allows.</param>
internal sealed record UndesirableProblem(
    Candidate[] Candidates,
    double[] Waste,
    int MaxSites,
    Question Question = Question.WholeFront,
    double Increase = 0
) : IProblem
{
    // Forgives the rounding of a sum of decimals, so that 0.1 and 0.2 fit in 0.3.
    internal const double Forgiven = 1 + 1e-12;

    public static IModel UndesirableModel { get; } = new Codec();

    public IModel Model => UndesirableModel;

    public bool HasCapacities => Array.Exists(Candidates, candidate => double.IsFinite(candidate.Capacity));

    public double Cost(WastePlan plan) =>
        plan.Open.Sum(site => Candidates[site].FixedCost) + plan.Goes.Select((site, user) => Candidates[site].Hauls[user]).Sum();

    public double Impact(WastePlan plan) => plan.Open.Sum(site => Candidates[site].Impact);

    public double[] Loads(WastePlan plan)
    {
        var loads = new double[Candidates.Length];
        for (int user = 0; user < Waste.Length; user++)
            loads[plan.Goes[user]] += Waste[user];
        return loads;
    }

    public bool Allows(WastePlan plan)
    {
        var isOpen = new bool[Candidates.Length];
        foreach (int site in plan.Open)
            isOpen[site] = true;
        double[] loads = Loads(plan);
        return plan.Open.Length <= MaxSites
            && plan.Open.Length == isOpen.Count(open => open)
            && Enumerable
                .Range(0, Waste.Length)
                .All(user => isOpen[plan.Goes[user]] && double.IsFinite(Candidates[plan.Goes[user]].Hauls[user]))
            && Candidates
                .Select(
                    (candidate, site) =>
                        isOpen[site]
                            ? loads[site] <= candidate.Capacity * Forgiven && !candidate.Clashes.Any(other => isOpen[other])
                            : !candidate.IsExisting
                )
                .All(holds => holds);
    }

    /// <summary>Sends each user to its cheapest open site, whatever the capacities.</summary>
    public WastePlan Nearest(int[] open)
    {
        var goes = new int[Waste.Length];
        var least = new double[Waste.Length];
        Array.Fill(goes, open[0]);
        Array.Fill(least, double.PositiveInfinity);
        foreach (int site in open)
        {
            double[] hauls = Candidates[site].Hauls;
            for (int user = 0; user < hauls.Length; user++)
            {
                if (hauls[user] < least[user])
                    (goes[user], least[user]) = (site, hauls[user]);
            }
        }

        return new WastePlan(open, goes);
    }

    public WastePlan PlanOf(Solution solution) => WastePlan.Decode(solution.Choices, this);

    // A relaxed question takes three searches: the least of one aim, the least of the other within the allowance, and
    // the first aim again among the ties, so that the plan is an efficient one.
    public ISearch? NextSearch(IReadOnlyList<Incumbent> finished)
    {
        if (Question == Question.WholeFront)
            return finished.Count == 0 ? new PlanSearch(this, Aim.Front) : null;
        bool seeksCost = (Question == Question.CostIncrease) == (finished.Count != 1);
        Aim aim = seeksCost ? Aim.Cost : Aim.Impact;
        if (finished.Count == 0)
            return new PlanSearch(this, aim);
        return finished.Count < 3 && finished[^1].Best is { } last
            ? new PlanSearch(this, aim, last.Objective * (finished.Count == 1 ? 1 + Increase : 1), last.Choices)
            : null;
    }

    public Answer Conclude(IReadOnlyList<Stage> stages)
    {
        if (Question == Question.WholeFront)
            return new Answer(stages[0].Incumbent.Solutions, stages[0].Bound);
        if (stages[^1].Incumbent.Best is not ValuedPlan plan)
            return new Answer([], double.IsFinite(stages[0].Bound) ? 0 : stages[0].Bound);
        double objective = Question == Question.CostIncrease ? plan.Impact : plan.Cost;
        return new Answer(
            [plan with { Objective = objective }],
            stages.Count == 1 ? 0
                : stages[1].IsProved ? objective
                : Math.Min(objective, stages[1].Bound)
        );
    }

    public byte[] Encode() =>
        Bytes.Write(writer =>
        {
            writer.Write(Codec.Version);
            writer.WriteList(Candidates, candidate =>
            {
                writer.Write(candidate.FixedCost);
                writer.Write(candidate.Capacity);
                writer.Write(candidate.Impact);
                writer.Write(candidate.IsExisting);
                writer.WriteArray(candidate.Hauls);
                writer.WriteArray(candidate.Clashes);
            });
            writer.WriteArray(Waste);
            writer.Write(MaxSites);
            writer.Write((byte)Question);
            writer.Write(Increase);
        });

    private sealed class Codec : IModel
    {
        public const int Version = 1;

        public string Name => "undesirable";

        public int BranchingVersion => 1;

        public IProblem Decode(byte[] problem)
        {
            using BinaryReader reader = Bytes.Read(problem);
            reader.ExpectVersion(Version, "undesirable problem");
            return new UndesirableProblem(
                reader.ReadList(() =>
                    new Candidate(
                        reader.ReadDouble(),
                        reader.ReadDouble(),
                        reader.ReadDouble(),
                        reader.ReadBoolean(),
                        reader.ReadArray<double>(),
                        reader.ReadArray<int>()
                    )
                ),
                reader.ReadArray<double>(),
                reader.ReadInt32(),
                (Question)reader.ReadByte(),
                reader.ReadDouble()
            );
        }
    }
}

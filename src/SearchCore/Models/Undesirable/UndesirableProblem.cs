using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Undesirable;

/// <summary>A place where a facility could stand.</summary>
/// <param name="Capacity">Infinite if it has none.</param>
/// <param name="Impact">The residents that it affects when it is open.</param>
/// <param name="Hauls">What it costs to send each user here. Infinite where that is not allowed.</param>
/// <param name="Clashes">The candidates that may not be open beside it. Each lists the other.</param>
internal sealed record Candidate(double FixedCost, double Capacity, double Impact, bool IsExisting, double[] Hauls, int[] Clashes);

/// <summary>Residents whom each of several sites affects, and who are part of the impact of each.</summary>
internal sealed record SharedResidents(double Residents, int[] Sites);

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
/// one open site, unless it may split. Cost is fixed costs plus hauls. Impact is the sum over open sites, less the repeats of those
/// who count once. No number is negative.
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
    public static IModel UndesirableModel { get; } = new UndesirableCodec();

    public IModel Model => UndesirableModel;

    public bool HasCapacities => Array.Exists(Candidates, candidate => double.IsFinite(candidate.Capacity));

    /// <summary>Those who count once, however many of their sites are open.</summary>
    public SharedResidents[] CountedOnce { get; init; } = [];

    /// <summary>A user's waste may go to several sites.</summary>
    public bool MaySplit { get; init; }

    /// <summary>Without capacities nothing is gained by it.</summary>
    public bool SharesWaste => MaySplit && HasCapacities;

    public Amount Cost(WastePlan plan) =>
        Amount.Sum(
            plan.Open.Select(site => Candidates[site].FixedCost)
                .Concat(plan.Hauls.Select(haul => haul.Share * Candidates[haul.Site].Hauls[haul.User]))
        );

    public Amount Impact(WastePlan plan) =>
        Amount.Sum(plan.Open.Select(site => Candidates[site].Impact))
        - Amount.Sum(CountedOnce.SelectMany(people => people.Sites.Where(plan.Open.Contains).Skip(1).Select(_ => people.Residents)));

    public Amount Load(WastePlan plan, int site) =>
        Amount.Sum(
            plan.Parts is []
                ? Waste.Where((_, user) => plan.Assignment[user] == site)
                : plan.Hauls.Where(haul => haul.Site == site).Select(haul => haul.Share * Waste[haul.User])
        );

    public bool Allows(WastePlan plan)
    {
        var isOpen = new bool[Candidates.Length];
        foreach (int site in plan.Open)
            isOpen[site] = true;
        var loads = new double[Candidates.Length];
        for (int user = 0; user < Waste.Length; user++)
            loads[plan.Assignment[user]] += Waste[user];

        // The plain sum settles all but the loads that come within its rounding of the capacity. Shares are made to fit.
        bool Fits(int site, double capacity) =>
            SharesWaste
            || loads[site] + Rounding.Allowance(Waste.Length + 8, loads[site]) <= capacity
            || !Load(plan, site).Exceeds(Amount.Of(capacity));
        return plan.Open.Length <= MaxSites
            && plan.Open.Length == isOpen.Count(open => open)
            && Enumerable
                .Range(0, Waste.Length)
                .All(user => isOpen[plan.Assignment[user]] && double.IsFinite(Candidates[plan.Assignment[user]].Hauls[user]))
            && Candidates
                .Select(
                    (candidate, site) =>
                        isOpen[site]
                            ? Fits(site, candidate.Capacity) && !candidate.Clashes.Any(other => isOpen[other])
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
        if (finished.Count == 3 || finished[^1].Best is not { } last)
            return null;
        Amount least = seeksCost ? Impact(PlanOf(last)) : Cost(PlanOf(last));
        return new PlanSearch(this, aim, finished.Count == 1 ? least + (least * Amount.Of(Increase)) : least, last.Choices);
    }

    public Conclusion Conclude(IReadOnlyList<Stage> stages)
    {
        if (Question == Question.WholeFront)
            return new Conclusion(stages[0].Incumbent.Solutions, stages[0].Bound);
        if (stages[^1].Incumbent.Best is not ValuedPlan plan)
            return new Conclusion([], double.IsFinite(stages[0].Bound) ? 0 : stages[0].Bound);
        plan = plan.For(Question == Question.CostIncrease ? Aim.Impact : Aim.Cost);
        return new Conclusion(
            [plan],
            stages.Count == 1 ? 0
                : stages[1].IsProved ? plan.Objective
                : Math.Min(plan.Objective, stages[1].Bound)
        );
    }

    public Entries? CountEntries(IReadOnlyList<Stage> stages, IEnumerable<Branch> open) =>
        stages[0].Incumbent is PlanFront front && Array.Exists(Candidates, candidate => candidate.Impact > 0)
            ? new Entries(front.Plans.Length, stages[0].IsProved ? front.Plans.Length : FrontProof.CountEfficient(front, open))
            : null;

    public bool Agrees(IProblem other)
    {
        static bool Alike(Candidate one, Candidate two) =>
            (one.FixedCost, one.Capacity, one.IsExisting) == (two.FixedCost, two.Capacity, two.IsExisting)
            && Rounding.Agree(one.Impact, two.Impact)
            && Rounding.Agree(one.Hauls, two.Hauls)
            && one.Clashes.SequenceEqual(two.Clashes);
        return other is UndesirableProblem that
            && (MaxSites, Question, Increase, MaySplit) == (that.MaxSites, that.Question, that.Increase, that.MaySplit)
            && CountedOnce.Length == that.CountedOnce.Length
            && CountedOnce
                .Zip(that.CountedOnce)
                .All(both => both.First.Residents == both.Second.Residents && both.First.Sites.SequenceEqual(both.Second.Sites))
            && Rounding.Agree(Waste, that.Waste)
            && Candidates.Length == that.Candidates.Length
            && Candidates.Zip(that.Candidates, Alike).All(isAlike => isAlike);
    }

    public byte[] Encode() => UndesirableCodec.Encode(this);
}

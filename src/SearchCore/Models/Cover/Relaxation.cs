using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Cover;

/// <summary>One side of a split, or a whole branch, with a true bound.</summary>
internal sealed record Side(CoverBranch Branch, double Bound, Iterate Iterate);

/// <summary>Whose cuts a branch starts with: nobody's yet, another branch's, or its parent's.</summary>
internal enum Start
{
    First,
    Cold,
    Warm,
}

/// <summary>Bounds the branches of one presolved branch: finds prices, adds cuts, and decides the columns that the prices settle.</summary>
internal sealed class Relaxation(PresolvedBranch frame, CutPool pool)
{
    /// <summary>A share this near 0 or 1 counts as whole.</summary>
    public const float Whole = 0.03f;

    private const int Period = 60;
    private const int MostPeriods = 15;
    private const double Stall = 0.3;

    // Where cuts began to pay on the benchmark's problems.
    private const int ManyUndecided = 175,
        NeedsOfAnUndecided = 20;

    // The starts of a round grow with each so many needs.
    private const int NeedsOfOneStart = 3000;

    // The first cuts serve the whole tree, so they get more care.
    private static readonly Cutting First = new(LeastRounds: 4, MostRounds: 60, Starts: 1000, CutsPerNeed: 0.15, Periods: 2, Worth: 0.02),
        Warm = new(LeastRounds: 1, MostRounds: 8, Starts: 100, CutsPerNeed: 0.04, Periods: 1, Worth: 0.1),
        Cold = Warm with { LeastRounds = 2, CutsPerNeed = 0.15 };

    private readonly LagrangianBound lagrangian = new(frame.Matrix);
    private readonly Random random = new(1);

    public PresolvedBranch Presolved => frame;

    public BatchedPdhg Lanes { get; } = new(frame.Matrix);

    /// <summary>Raises the visit's bound until that stalls.</summary>
    /// <param name="cutsFollow">Stop as soon as it is plain that only more cuts could close the branch.</param>
    public Iterate Solve(Iterate start, CoverBranch branch, bool cutsFollow, Visit visit)
    {
        Domain domain = frame.DomainOf(branch);
        Lanes.Load(start, domain);
        for (int period = 0; period < MostPeriods; period++)
        {
            double earlier = start.EstimatedBound;
            start = Run(1, visit);
            double bound = lagrangian.Bound(start, domain),
                covered = frame.Matrix.CoveredAt(bound),
                open = Math.Min(visit.ClosingBound - start.EstimatedBound, 0.005 * covered);
            if (
                visit.RaiseBound(bound)
                || (cutsFollow && open > 0 && start.Cuts.Length > 0)
                || Math.Max(start.EstimatedBound - bound, Math.Abs(start.EstimatedBound - earlier)) < Math.Max(Stall * open, 1e-6 * covered)
            )
                break;
        }

        return start;
    }

    /// <summary>
    /// Among dense points a cut moves little weight, and slows every later step. Branching is then quicker, unless so many columns
    /// are undecided that the tree would have no end.
    /// </summary>
    public bool CutsPay(Iterate iterate) =>
        iterate.Shares.Count(share => share is > Whole and < 1 - Whole)
        >= Math.Min(ManyUndecided, frame.Matrix.Needs.Length / NeedsOfAnUndecided);

    /// <summary>Raises the visit's bound by rounds of cuts, while those gain a fair share of the gap.</summary>
    public Iterate Tighten(Iterate iterate, CoverBranch branch, Start start, Visit visit)
    {
        Cutting cutting =
            start == Start.First ? First
            : start == Start.Cold ? Cold
            : Warm;
        (int, int) most = (
            cutting.Starts * Math.Max(1, frame.Matrix.Needs.Length / NeedsOfOneStart),
            5 + (int)(cutting.CutsPerNeed * frame.Matrix.Needs.Length)
        );
        Domain domain = frame.DomainOf(branch);
        double first = iterate.EstimatedBound,
            inherited = visit.Bound,
            pace = 0;
        for (int round = 1; round <= cutting.MostRounds; round++)
        {
            ZeroHalfCut[] cuts = ZeroHalfSeparator.Find(iterate, pool.Snapshot(), most, random, visit.Spend);
            if (cuts.Length == 0)
                break;
            double earlier = iterate.EstimatedBound;
            Lanes.Load(iterate.Adding(cuts), domain);
            iterate = Run(cutting.Periods, visit);
            pool.Keep(iterate, iterate.Cuts.Length - cuts.Length);
            pace = double.Lerp(pace, iterate.EstimatedBound - earlier, round == 1 ? 1 : 0.5);

            // The first gap may be wide for want of a good plan, so there the rounds go on until they tail off.
            double gap = Math.Min(
                visit.ClosingBound - iterate.EstimatedBound,
                start == Start.First ? iterate.EstimatedBound - first : double.PositiveInfinity
            );

            // Short of the bound that it came with, the branch still lacks cuts that its parent had.
            if (iterate.EstimatedBound < inherited)
                gap = Math.Min(gap, inherited - iterate.EstimatedBound);
            if (visit.RaiseBound(lagrangian.Bound(iterate, domain)) || (round >= cutting.LeastRounds && pace < cutting.Worth * gap))
                break;
        }

        return iterate;
    }

    public IEnumerable<int>[] Dive(Iterate start, CoverBranch branch, int[] best, Random fastRandom, Visit visit) =>
        [.. BeamDive.Run(Lanes, frame.Matrix, start, frame.DomainOf(branch), best, fastRandom, visit).Select(frame.MostWantedFirst)];

    /// <summary>The bound that the iterate's prices give, and the branch with the columns decided that they settle.</summary>
    public Side FixByReducedCost(CoverBranch branch, Iterate iterate, Visit visit)
    {
        visit.Spend((2 * frame.Matrix.Size) + (20 * frame.Matrix.VariableCount));
        Domain domain = frame.DomainOf(branch);
        double bound = lagrangian.Bound(iterate, domain);
        return new Side(
            bound < visit.ClosingBound ? lagrangian.FixByReducedCost(branch, domain, visit.ClosingBound) : branch,
            bound,
            iterate
        );
    }

    private Iterate Run(int periods, Visit visit)
    {
        for (int period = 0; period < periods; period++)
            Lanes.RunPeriod(Period, visit.Spend);
        return Lanes.Read(0) with { EstimatedBound = frame.Matrix.ObjectiveOffset + Lanes.Losses().Guess[0] };
    }

    /// <param name="Worth">The share of the gap that a round must gain to earn another.</param>
    private sealed record Cutting(int LeastRounds, int MostRounds, int Starts, double CutsPerNeed, int Periods, double Worth);
}

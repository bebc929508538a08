using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Cover;

/// <summary>The search for the best plan, with the matrix and the cuts that all threads share.</summary>
internal sealed class CoverSearch : ISearch
{
    private readonly CoverProblem whole;
    private readonly CoverScores scores;
    private readonly BuiltOnce<CoverMatrix> matrix;
    private readonly BuiltOnce<NeedBits> bits;
    private readonly BuiltOnce<Districts> districts;
    private readonly BuiltOnce<CoreColumns> coreColumns;

    /// <param name="start">A good plan with more facilities.</param>
    public CoverSearch(CoverProblem whole, CoverPlan? start = null)
    {
        this.whole = whole;
        CoverProblem problem = whole.Rest();
        (Problem, scores, Start) = (problem, new CoverScores(problem), start);
        matrix = new BuiltOnce<CoverMatrix>(() =>
            problem.Method == CoverMethod.Paper
                ? CoverMatrix.Of(scores)
                : Presolve.Reduce(CoverMatrix.Of(scores), CoverBranch.Everything(problem), _ => { })!
        );
        bits = new BuiltOnce<NeedBits>(() => new NeedBits(Matrix));
        districts = new BuiltOnce<Districts>(() => new Districts(Matrix));
        coreColumns = new BuiltOnce<CoreColumns>(() => new CoreColumns(Matrix));
    }

    /// <summary>Without the required facilities, which only its solutions have.</summary>
    public CoverProblem Problem { get; }

    public CoverPlan? Start { get; }

    /// <summary>With no decisions at all. Its first visit looks for a good plan.</summary>
    public Branch Root { get; } = new([], 0);

    public Incumbent EmptyIncumbent => BestSolutions.One;

    public Precision Precision => scores.Precision;

    public CoverMatrix Matrix => matrix.Value;

    public NeedBits Bits => bits.Value;

    public Districts Districts => districts.Value;

    public CoreColumns CoreColumns => coreColumns.Value;

    public CutPool Cuts { get; } = new();

    public Func<Random, IImprover>? CreateImprover =>
        Problem.Method == CoverMethod.Paper ? null : random => new RuinAndRecreate(this, random);

    public Solution Value(byte[] choices)
    {
        CoverPlan plan = CoverPlan.Decode(choices);
        BrokenInvariantException.Unless(whole.Allows(plan), "An offered plan meets every rule.");
        Solution valued = Solution.Scored(scores.Of(plan), Precision, choices);

        // Taking what is missed from the whole would cost the digits of a small rest.
        return Precision.IsExact(valued.Score) ? valued : valued with { Objective = -Problem.Covered(plan) };
    }

    public bool ClosesLikeFormat1(Incumbent incumbent) =>
        Format1.ClosedAlike(Problem.Demand.Select(point => point.Weight), Precision, incumbent.Solutions.Select(plan => plan.Score));

    public IBrancher CreateBrancher() => Problem.Method == CoverMethod.Paper ? new PaperBrancher(this) : new CoverBrancher(this);

    /// <summary>None if there is no solution.</summary>
    public int[] FacilitiesOf(Solution? solution) => solution is null ? [] : FacilitiesIn(CoverPlan.Of(solution));

    public int[] FacilitiesIn(CoverPlan plan)
    {
        CoverPlan chosen = plan.Without(whole.Required);
        return [.. chosen.Level1, .. chosen.Level2.Select(candidate => candidate + Problem.CandidateCount)];
    }

    /// <summary>Offers some facilities, made up to the full counts with any others, which can only cover more. On a budget, those that it pays for.</summary>
    public void Offer(IEnumerable<int> facilities, Visit visit)
    {
        int count = Problem.CandidateCount;
        ILookup<int, int> byLevel = (Problem.Budget is { } budget ? Affordable(facilities, budget, visit) : facilities).ToLookup(
            facility => facility / count,
            facility => facility % count
        );
        int[] Fill(int level, int[] existing, int wanted) =>
            [
                .. byLevel[level]
                    .Concat(Enumerable.Range(0, Problem.Budget is null ? count : 0))
                    .Except([.. existing, .. Problem.Barred])
                    .Take(wanted)
                    .Order(),
            ];
        visit.Spend(30L * Problem.Demand.Count);
        visit.Offer(
            new CoverPlan(Fill(0, Problem.Existing.Level1, Problem.Level1Count), Fill(1, Problem.Existing.Level2, Problem.Level2Count))
                .With(whole.Required)
                .Encode()
        );
    }

    // The first ones are taken. No money is left in a facility that adds nothing to a plan that will be kept.
    private IEnumerable<int> Affordable(IEnumerable<int> facilities, Budget budget, Visit visit)
    {
        (List<int> columns, Amount spent, int[] room) = ([], default, [Problem.Level1Count, Problem.Level2Count]);
        foreach (int facility in facilities.Distinct())
        {
            if (
                spent + Amount.Of(budget.Costs[facility]) is var more
                && budget.Allows(more)
                && room[facility / Problem.CandidateCount]-- > 0
            )
            {
                columns.Add(Matrix.ColumnOf(facility));
                spent = more;
            }
        }

        double score = Matrix.ScoreOf([.. columns]);
        foreach (int column in score <= visit.Incumbent.Cutoff ? columns.ToArray() : [])
        {
            visit.Spend(Matrix.Size);
            if (Matrix.ScoreOf([.. columns.Except([column])]) <= score)
                columns.Remove(column);
        }

        return columns.Select(column => Matrix.Facilities[column]);
    }
}

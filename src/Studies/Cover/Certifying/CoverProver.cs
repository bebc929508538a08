using System.Runtime.CompilerServices;
using Siting.Checker;
using Siting.Checker.Cover;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Cover;
using Siting.SearchCore.Numerics;
using Siting.Studies.Certificates;
using Need = Siting.SearchCore.Models.Cover.Need;

namespace Siting.Studies.Cover.Certifying;

/// <summary>The search's branch-and-cut without its heuristics, on the checker's own needs.</summary>
/// <param name="names">Every need's name is below this.</param>
internal sealed class CoverProver(int names) : IProver
{
    private const int MostReductions = 6;
    private readonly ConditionalWeakTable<Needs, Relaxation> relaxations = [];
    private readonly Pseudocosts pseudocosts = new();
    private readonly CutPool pool = new();
    private Iterate? latest;

    public Move Next(Goal goal, ProverStart? start, Visit visit)
    {
        (var cover, Progress progress) = ((CoverGoal)goal, start as Progress ?? new(null));
        if (GoalCodec.ReductionsOf(cover.Needs) is [])
            return Reduce(cover, progress, visit);
        Relaxation relaxation = relaxations.GetValue(cover.Needs, _ => RelaxationOf(cover));
        CoverMatrix matrix = relaxation.Presolved.Matrix;
        Visit aim = visit.AimingAt(Move.Closing(goal));
        Iterate iterate = (progress.Iterate ?? latest)?.MovedTo(matrix) ?? Iterate.Cold(matrix);
        if (progress.Iterate?.EstimatedBound >= aim.ClosingBound && Prices(cover, relaxation, iterate, visit) is { Goals: [] } closing)
            return closing;
        if (progress.Splits.SkipWhile(each => !IsOpen(cover, matrix, each.Split)).ToArray() is [var next, .. var rest])
            return SplitOn(cover, matrix, next, rest);
        if (progress.Reductions is > 0 and < MostReductions && Dominate(cover, matrix, visit) is { } fewer)
            return fewer.With(progress with { NeedsReduction = true });
        int free = matrix.Facilities.Count(facility => cover.Facilities[facility] == State.Free);
        if (progress.NeedsReduction || free < CoverBrancher.RebuildBelowShare * matrix.Facilities.Length)
            return Reduce(cover, progress, visit);
        if (free == 0)
            throw Move.Refuted;
        foreach (int row in CoverBrancher.HugeNeeds(matrix, aim.ClosingBound).Select(matrix.RowOf))
        {
            if (new Split(true, row, 0) is var huge && IsOpen(cover, matrix, huge))
                return SplitOn(cover, matrix, (huge, iterate, iterate), []).With(new Progress(null) { NeedsReduction = true });
        }

        CoverBranch decided = BranchOf(cover, matrix);
        if (!progress.IsBounded)
        {
            iterate = latest = Improve(relaxation, iterate, decided, progress, aim);
            Move priced = Prices(cover, relaxation, iterate, visit);
            if (priced.Goals is not [CoverGoal left] || !left.Facilities.SequenceEqual(cover.Facilities))
                return priced.With(new Progress(iterate) { IsBounded = true });
        }

        return Branch(cover, relaxation, new Side(decided, double.NegativeInfinity, iterate), visit);
    }

    private static Move Reduce(CoverGoal goal, Progress progress, Visit visit)
    {
        visit.Spend(goal.Needs.Rows.Sum(need => 300 + (20L * need.Facilities.Length)));
        return Move.Of(goal, CoverStep.Reduce).With(new Progress(progress.Iterate) { Reductions = progress.Reductions + 1 });
    }

    private static bool IsOpen(CoverGoal goal, CoverMatrix matrix, Split split) =>
        split.IsNeed
            ? !goal.Met.Contains(split.Index) && !goal.Needs.Rows[split.Index].IsHard
            : goal.Facilities[matrix.Facilities[split.Index]] == State.Free;

    private static Move SplitOn(
        CoverGoal goal,
        CoverMatrix matrix,
        (Split Split, Iterate Yes, Iterate No) asked,
        (Split, Iterate, Iterate)[] rest
    ) =>
        Move.Of(goal, asked.Split.IsNeed ? CoverStep.SplitNeed : CoverStep.SplitFacility, writer =>
                writer.Number(asked.Split.IsNeed ? asked.Split.Index : matrix.Facilities[asked.Split.Index])
            )
            .With(new Progress(asked.Yes) { Splits = rest }, new Progress(asked.No) { Splits = rest });

    // Null if there is none. It follows a reduction, so every column is free.
    private static Move? Dominate(CoverGoal goal, CoverMatrix matrix, Visit visit)
    {
        (int Barred, int Rival)[] pairs =
        [
            .. Presolve
                .Dominators(matrix, visit.Spend)
                .Index()
                .Where(each => each.Item >= 0)
                .Reverse()
                .Select(each => (matrix.Facilities[each.Index], matrix.Facilities[each.Item]))
                .Where(pair => goal.Facilities[pair.Item1] == State.Free),
            .. goal
                .Facilities.Index()
                .Where(each => each.Item == State.Free && matrix.ColumnOf(each.Index) < 0)
                .Select(each => (each.Index, each.Index)),
        ];
        return pairs is []
            ? null
            : Move.Of(goal, CoverStep.Dominate, writer => writer.List(pairs, pair => writer.Numbers(pair.Barred, pair.Rival)));
    }

    private static CoverBranch BranchOf(CoverGoal goal, CoverMatrix matrix) =>
        new CoverBranch(
            Array.FindAll(matrix.Facilities, facility => goal.Facilities[facility] == State.In),
            [.. goal.Met.Select(row => matrix.Needs[row].Name)],
            new ulong[(goal.Facilities.Length / 64) + 1]
        ).Freeing(matrix.Facilities.Where(facility => goal.Facilities[facility] == State.Free));

    private static Move Prices(CoverGoal goal, Relaxation relaxation, Iterate iterate, Visit visit)
    {
        (CoverMatrix matrix, var bound) = (iterate.Matrix, new LagrangianBound(iterate.Matrix));
        double margin = bound.Bound(iterate, relaxation.Presolved.DomainOf(BranchOf(goal, matrix))) - Move.Closing(goal);
        int[] cuts = [.. Enumerable.Range(0, iterate.Cuts.Length).Where(cut => iterate.PriceOfCut(cut) > 0)];
        int terms = matrix.Needs.Length + cuts.Sum(cut => iterate.Cuts[cut].Rows.Length);
        visit.Spend(10 * matrix.Size * (1 + (terms / (1 + matrix.Needs.Length))));
        return Move.Priced(goal, CoverStep.Prices, margin, terms, iterate.Prices.Append(1).Max(), (writer, grain) =>
        {
            writer.Rate(bound.PriceOfMoney);
            writer.Exponent(grain);
            foreach (double price in iterate.Prices.AsSpan(0, matrix.Needs.Length))
                writer.Price(Math.Max(0, price));
            writer.List(cuts, cut =>
            {
                writer.Price(iterate.PriceOfCut(cut));
                writer.Set(iterate.Cuts[cut].Rows);
            });
        });
    }

    private Iterate Improve(Relaxation relaxation, Iterate iterate, CoverBranch decided, Progress progress, Visit aim)
    {
        Start start =
            progress.Iterate is not null ? Start.Warm
            : latest is null ? Start.First
            : Start.Cold;
        if (start != Start.Warm || progress.Reductions > 0 || iterate.EstimatedBound >= aim.ClosingBound)
            iterate = relaxation.Solve(iterate, decided, cutsFollow: true, aim);
        if (!aim.IsClosed && relaxation.CutsPay(iterate))
            iterate = relaxation.Tighten(iterate, decided, start, aim);
        return iterate;
    }

    private Move Branch(CoverGoal goal, Relaxation relaxation, Side parent, Visit visit)
    {
        (CoverMatrix matrix, Iterate iterate, Visit aim) = (
            relaxation.Presolved.Matrix,
            parent.Iterate,
            visit.AimingAt(Move.Closing(goal))
        );
        Domain domain = relaxation.Presolved.DomainOf(parent.Branch);
        List<Split> splits = Split.Undecided(matrix, domain, iterate.Shares, Relaxation.Whole);
        if (splits is [])
        {
            // The shares are whole, so what is left is the last of the gap. The simplex method knows no decisions.
            if (domain.Columns.Any(choice => choice != ColumnState.Free) || goal.Met is not [])
                return Reduce(goal, new(iterate), visit);
            iterate =
                matrix.Needs.Length + iterate.Cuts.Length <= CoverBrancher.MostRowsOfAProgram
                    ? SimplexRelaxation.Solve(iterate, aim)
                    : relaxation.Solve(iterate, parent.Branch, cutsFollow: false, aim);
            Move priced = Prices(goal, relaxation, iterate, visit);
            if (priced.Goals is not [CoverGoal left] || !left.Facilities.SequenceEqual(goal.Facilities))
                return priced.With(new Progress(iterate) { IsBounded = true });
            splits = [Split.OnMostFractional(iterate.Shares, matrix.Facilities.Length)];
        }

        List<(Split, Iterate, Iterate)> taken = [];
        parent = relaxation.FixByReducedCost(parent.Branch, iterate, visit) with { Branch = parent.Branch };
        StrongBranching.Probe(
            relaxation,
            parent with
            {
                Bound = Math.Min(parent.Bound, aim.ClosingBound - 0.01),
            },
            splits,
            false,
            pseudocosts,
            aim,
            (split, yes, no) => taken.Add((split, yes, no))
        );
        return SplitOn(goal, matrix, taken[0], [.. taken.Skip(1)]);
    }

    private Relaxation RelaxationOf(CoverGoal goal)
    {
        int[] facilities = [.. goal.Needs.Rows.SelectMany(need => need.Facilities).Distinct().Order()],
            heirs = [.. Enumerable.Repeat(-1, names)],
            columnOf = new int[goal.Facilities.Length];
        State[] outside = [.. goal.Facilities];
        foreach ((int column, int facility) in facilities.Index())
            (columnOf[facility], outside[facility]) = (column, State.Out);
        Need[] needs = Array.ConvertAll(goal.Needs.Rows, need => new Need(
            need.Name,
            Array.ConvertAll(need.Facilities, facility => columnOf[facility]),
            (double)need.Weight,
            need.Gate,
            need.IsHard
        ));
        foreach ((int row, Need need) in needs.Index())
            heirs[need.Name] = row;
        (int[] counts, Int128 money) = goal.Limits.LeftBy(outside)!.Value;
        (double, double) weights = ((double)goal.Needs.Lost, Math.Max(1, Barriers.OrdinaryTotal([.. needs.Select(need => need.Weight)])));
        var matrix = new CoverMatrix(goal.Limits.Candidates, facilities, needs, weights, counts, heirs)
        {
            Funds = facilities.Any(facility => goal.Limits.Costs[facility] > 0)
                ? new((double)money, [.. facilities.Select(facility => (double)goal.Limits.Costs[facility])])
                : null,
        };
        return new Relaxation(new PresolvedBranch(matrix, new([], [], [])), pool);
    }

    /// <summary>How far the work on a goal has got.</summary>
    private sealed record Progress(Iterate? Iterate) : ProverStart
    {
        /// <summary>How many in a row have just been made.</summary>
        public int Reductions { get; init; }

        /// <summary>Another is due.</summary>
        public bool NeedsReduction { get; init; }

        /// <summary>The iterate's prices have been used.</summary>
        public bool IsBounded { get; init; }

        /// <summary>Further splits that are known to close on one side.</summary>
        public (Split Split, Iterate Yes, Iterate No)[] Splits { get; init; } = [];
    }
}

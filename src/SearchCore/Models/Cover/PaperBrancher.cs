using Google.OrTools.LinearSolver;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Cover;

/// <summary>
/// The method of Stanojević (2011): the LP bound at every branch, level 2 before level 1, the facility that adds the
/// most people next, opened first. After a restart the better solution's facilities go first. The last facility needs
/// no branching.
/// </summary>
internal sealed class PaperBrancher : IBrancher
{
    private readonly CoverSearch search;
    private readonly CoverMatrix matrix;
    private readonly PricedNeeds priced;
    private readonly Variable[] columns;
    private readonly Constraint[] rows;
    private readonly (int Lower, int Upper)[] bounds;

    // The native solver is freed by its finaliser, when the search thread lets go of this workspace.
    private readonly Solver solver = Solver.CreateSolver("GLOP");

    public PaperBrancher(CoverSearch search)
    {
        (this.search, matrix, priced) = (search, search.Matrix, new PricedNeeds(search.Matrix));
        solver.SetSolverSpecificParametersAsString("use_preprocessing: false use_dual_simplex: true");
        columns = solver.MakeNumVarArray(matrix.Facilities.Length, 0, 1);
        bounds = [.. columns.Select(_ => (0, 1))];
        Variable[] unmet = solver.MakeNumVarArray(matrix.Needs.Length, 0, 1);
        rows =
        [
            .. matrix.Needs.Select(
                (need, row) =>
                {
                    Constraint met = solver.MakeConstraint(1, double.PositiveInfinity);
                    foreach (int column in need.Columns)
                        met.SetCoefficient(columns[column], 1);
                    met.SetCoefficient(unmet[row], 1);
                    if (need.Gate >= 0)
                        met.SetCoefficient(unmet[need.Gate], 1);
                    solver.Objective().SetCoefficient(unmet[row], matrix.Stakes[row]);
                    return met;
                }
            ),
        ];
        for (int level = 0; level < 2; level++)
        {
            Constraint count = solver.MakeConstraint(0, matrix.Room[level]);
            foreach (Variable column in columns[matrix.ColumnsOf(level)])
                count.SetCoefficient(column, 1);
        }
    }

    public void Expand(Branch branch, Visit visit)
    {
        CoverBranch decided =
            branch.Decisions.Length == 0
                ? CoverBranch.None(search.Problem).Freeing(matrix.Facilities)
                : CoverBranch.Decode(branch.Decisions);
        int[] opened = [.. decided.Open.Select(matrix.ColumnOf)];
        int[] room = [.. matrix.Room.Select((most, level) => most - opened.Count(column => matrix.LevelOf(column) == level))];
        int[] free =
        [
            .. Enumerable
                .Range(0, columns.Length)
                .Where(column => room[matrix.LevelOf(column)] > 0 && decided.IsFree(matrix.Facilities[column])),
        ];
        if (free.Length == 0)
        {
            search.Offer(decided.Open, visit);
            return;
        }

        var coverage = new Coverage(matrix);
        foreach (int column in opened)
            coverage.Open(column);
        visit.Spend(10 * matrix.Size);
        if (room.Sum() == 1)
        {
            // A sum of gains can lose a step beside a huge weight, so all that come near the best are valued in full.
            double[] gains = Array.ConvertAll(free, coverage.Gain);
            double least = gains.Max() - Rounding.Allowance(4.0 * matrix.Size, matrix.Stakes.Sum());
            int last = free.Where((_, at) => gains[at] >= least).MinBy(column => matrix.ScoreOf([.. opened, column]));
            search.Offer([.. decided.Open, matrix.Facilities[last]], visit);
            return;
        }

        if (visit.RaiseBound(LinearBound(decided, opened, visit)))
            return;
        int[] choices = [.. free.Where(column => matrix.LevelOf(column) == matrix.LevelOf(free[^1]))];
        if (visit.Guide is { } guide && choices.Intersect(search.FacilitiesOf(guide).Select(matrix.ColumnOf)).ToArray() is [_, ..] guided)
            choices = guided;
        int facility = matrix.Facilities[choices.MaxBy(coverage.Gain)];
        visit.AddChild(decided.Opening(facility).Encode());
        visit.AddChild(decided.Barring(facility).Encode());
    }

    // The bound is worked out again from the LP's duals, so that it holds whatever the library's tolerances are.
    private double LinearBound(CoverBranch decided, int[] opened, Visit visit)
    {
        for (int column = 0; column < columns.Length; column++)
        {
            (int Lower, int Upper) wanted = opened.Contains(column) ? (1, 1) : (0, decided.IsFree(matrix.Facilities[column]) ? 1 : 0);
            if (bounds[column] != wanted)
                columns[column].SetBounds(wanted.Lower, wanted.Upper);
            bounds[column] = wanted;
        }

        bool isSolved = solver.Solve() == Solver.ResultStatus.OPTIMAL;
        visit.Spend(200 * matrix.Size);
        return isSolved
            ? priced.Bound(
                Estimate.Cold(matrix) with
                {
                    Prices = [.. rows.Select(row => Math.Max(0, row.DualValue()))],
                },
                new Frame(matrix, CoverBranch.None(search.Problem)).DomainOf(decided)
            )
            : double.NegativeInfinity;
    }
}

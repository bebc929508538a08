using Siting.SearchCore.Engine;
using Siting.SearchCore.Linear;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Cover;

/// <summary>
/// The method of Stanojević (2011): the LP bound at every branch, level 2 before level 1, the facility that adds the
/// most people next, opened first. After a restart the better solution's facilities go first. The last facility needs
/// no branching.
/// </summary>
internal sealed class PaperBrancher(CoverSearch search) : IBrancher
{
    private readonly CoverMatrix matrix = search.Matrix;
    private readonly LagrangianBound lagrangian = new(search.Matrix);

    // Each branch starts from the basis of the one before.
    private LinearProgram? solved;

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
                .Range(0, matrix.Facilities.Length)
                .Where(column => room[matrix.LevelOf(column)] > 0 && decided.IsFree(matrix.Facilities[column])),
        ];
        if (free.Length == 0)
        {
            search.Offer(decided.Open, visit);
            return;
        }

        var coverage = new ExactGains(matrix);
        foreach (int column in opened)
            coverage.Open(column);
        visit.Spend(10 * matrix.Size);
        if (room.Sum() == 1)
        {
            // A sum of gains can lose a step beside a huge weight, so all that come near the best are valued in full.
            double[] gains = Array.ConvertAll(free, coverage.Gain);
            double least = gains.Max() - Rounding.Allowance(4.0 * matrix.Size, matrix.MissCosts.Sum());
            int last = free.Where((_, at) => gains[at] >= least).MinBy(column => matrix.ScoreOf([.. opened, column]));
            search.Offer([.. decided.Open, matrix.Facilities[last]], visit);
            return;
        }

        if (visit.RaiseBound(LinearBound(decided, visit)))
            return;
        int[] choices = [.. free.Where(column => matrix.LevelOf(column) == matrix.LevelOf(free[^1]))];
        if (choices.Intersect(search.FacilitiesOf(visit.Guide).Select(matrix.ColumnOf)).ToArray() is [_, ..] guided)
            choices = guided;
        int facility = matrix.Facilities[choices.MaxBy(coverage.Gain)];
        visit.AddChild(decided.Opening(facility).Encode());
        visit.AddChild(decided.Barring(facility).Encode());
    }

    // The bound is worked out again from the duals, in sums that are exact.
    private double LinearBound(CoverBranch decided, Visit visit)
    {
        LinearProgram program = solved ?? SimplexRelaxation.Build(matrix, [], visit);
        Domain domain = new PresolvedBranch(matrix, CoverBranch.None(search.Problem)).DomainOf(decided);
        foreach ((int column, ColumnState choice) in domain.Columns.Index())
            program.SetBounds(column, choice == ColumnState.Open ? 1 : 0, choice == ColumnState.Barred ? 0 : 1);

        // A solve that is broken off may leave half a pivot behind.
        solved = null;
        program.Solve(visit.ClosingBound - matrix.ObjectiveOffset, visit.Spend);
        solved = program;
        Iterate duals = Iterate.Cold(matrix) with { Prices = SimplexRelaxation.Duals(program, matrix.Needs.Length) };
        return Math.Max(matrix.ObjectiveOffset + program.Bound, lagrangian.Bound(duals, domain));
    }
}

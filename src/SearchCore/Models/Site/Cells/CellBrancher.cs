using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site.Heuristics;
using Siting.SearchCore.Models.Site.Rules;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Site.Cells;

/// <summary>Settles a box that the hulls could not, by deciding single cells under a linear bound that knows about connection.</summary>
internal sealed class CellBrancher(Terrain terrain, SiteHeuristics finder)
{
    // The program's dense inverse grows with the square of this.
    public const int MostFreeCells = 1500;
    private const int CellsToProbe = 6;
    private const double Whole = 1e-6,
        RebuildBelowShare = 0.4;

    public void Expand(SiteBox box, Fixing[] cells, Visit visit)
    {
        var program = visit.WarmStart as CellProgram;
        Window window = program?.Window ?? new Window(terrain, box);
        visit.Spend(20L * cells.Length);
        if (!terrain.FixDearCells(box, visit.ClosingBound, window, cells))
            return;
        if (!RuleFixing.Fix(terrain.Rules, box, window, cells) || !CellPropagation.Narrow(window, cells, box.Size))
            return;
        int free = cells.AsSpan().Count(Fixing.Free);
        if (free == 0)
        {
            terrain.TryOffer(window.CellsWhere(spot => cells[spot] == Fixing.In), visit);
            return;
        }

        if (free > MostFreeCells)
        {
            SplitWithoutProgram(box, window, cells, visit);
            return;
        }

        if (
            program is null
            || free < RebuildBelowShare * program.FreeSpots.Length
            || (!program.IsRooted && cells.AsSpan().Contains(Fixing.In))
        )
        {
            visit.Spend(200L * cells.Length);
            program = new CellProgram(terrain, box, window, cells, visit.ClosingBound);
        }

        program.Solve(cells, visit);
        if (visit.IsClosed)
            return;
        double[] shares = program.Shares;
        int[] rounded = window.CellsWhere(spot => shares[spot] > 0.5);
        if (rounded.Length > 0 && terrain.TryOffer(rounded, visit) is null)
            finder.RepairNowAndThen(rounded, visit);
        if (visit.IsClosed)
            return;

        FixByReducedCost(program, cells, visit);
        Split(box, program, cells, visit);
    }

    // The bound took each cell at its cheaper value, so the other value adds the size of its reduced cost.
    private static void FixByReducedCost(CellProgram program, Fixing[] cells, Visit visit)
    {
        foreach (int spot in program.FreeSpots)
        {
            double reduced = program.ReducedCost(spot);
            if (cells[spot] == Fixing.Free && program.Bound + Math.Abs(reduced) >= visit.ClosingBound)
                cells[spot] = reduced > 0 ? Fixing.Out : Fixing.In;
        }
    }

    private static void Split(SiteBox box, CellProgram program, Fixing[] cells, Visit visit)
    {
        double[] shares = program.Shares;
        List<int> free = [.. program.FreeSpots.Where(spot => cells[spot] == Fixing.Free)];
        if (free.Count == 0 || (!program.IsRooted && cells.AsSpan().Contains(Fixing.In)))
        {
            visit.AddChild(new SiteBranch(SitePhase.Cells, box, cells).Encode(), warmStart: program);
            return;
        }

        List<int> fractional = free.FindAll(spot => shares[spot] is > Whole and < 1 - Whole);
        if (visit.Guide is { } guide)
        {
            int[] spots = [.. SiteProblem.CellsOf(guide).Select(program.Window.SpotOf)];
            if (fractional.Intersect(spots).FirstOrDefault(-1) is >= 0 and int guided)
            {
                AddChildren(box, cells, guided, program, visit);
                return;
            }
        }

        // Without a root there are no cuts, so a root comes first: the cell that the relaxation wants most.
        if (!program.IsRooted || fractional.Count == 0)
        {
            AddChildren(box, cells, free.MaxBy(spot => (Math.Round(shares[spot], 3), -program.Window.Costs[spot])), program, visit);
            return;
        }

        (int Spot, double In, double Out, double Score) best = (-1, 0, 0, -1);
        double bound = program.Bound,
            least = double.IsFinite(visit.ClosingBound) ? 0.01 * (visit.ClosingBound - bound) : 1e-6;
        foreach (int spot in fractional.OrderBy(spot => Math.Abs(shares[spot] - 0.5)).Take(CellsToProbe))
        {
            double whenIn = program.Probe(spot, isIn: true, visit),
                whenOut = program.Probe(spot, isIn: false, visit);
            double score = Math.Max(whenIn - bound, least) * Math.Max(whenOut - bound, least);
            bool settles = Math.Max(whenIn, whenOut) >= visit.ClosingBound;
            if (best.Spot < 0 || settles || score > best.Score)
                best = (spot, whenIn, whenOut, score);
            if (settles)
                break;
        }

        AddChildren(box, cells, best.Spot, program, visit, best.In, best.Out);
    }

    // Too many cells for the program: the free ones cost at least as much as the cheapest of them that make up the size.
    private void SplitWithoutProgram(SiteBox box, Window window, Fixing[] cells, Visit visit)
    {
        visit.Spend(100L * cells.Length);
        int[] free = [.. Enumerable.Range(0, cells.Length).Where(spot => cells[spot] == Fixing.Free).OrderBy(spot => window.Costs[spot])];
        List<double> taken = [.. window.Costs.Where((_, spot) => cells[spot] == Fixing.In)];
        foreach (double cost in free.Select(spot => window.Costs[spot]))
        {
            if (taken.Count < (cost < 0 ? box.Size.Max : box.Size.Min))
                taken.Add(cost);
        }

        taken.Add(terrain.Shape.Compactness * box.LeastHalfPerimeter);
        if (visit.RaiseBound(Rounding.SumAtLeast(taken)))
            return;
        if (visit.Incumbent.Best is { } best)
            finder.RepairNowAndThen(SiteProblem.CellsOf(best), visit);
        AddChildren(box, cells, free[0], null, visit);
    }

    private static void AddChildren(
        SiteBox box,
        Fixing[] cells,
        int spot,
        CellProgram? program,
        Visit visit,
        double whenIn = double.NegativeInfinity,
        double whenOut = double.NegativeInfinity
    )
    {
        foreach (bool isIn in (ReadOnlySpan<bool>)[whenIn <= whenOut, whenIn > whenOut])
        {
            cells[spot] = isIn ? Fixing.In : Fixing.Out;
            visit.AddChild(new SiteBranch(SitePhase.Cells, box, cells).Encode(), isIn ? whenIn : whenOut, program);
        }
    }
}

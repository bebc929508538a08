using Siting.SearchCore.Engine;
using Siting.SearchCore.Linear;
using Siting.SearchCore.Models.Site.Rules;
using Siting.SearchCore.Models.Site.Width;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Site.Cells;

/// <summary>
/// The linear relaxation over the free cells of a branch, shared by the branches below it. It has a column for each
/// free cell and for each edge between two of them, and gains rows that keep the site in one piece as they are needed.
/// </summary>
internal sealed class CellProgram : IWarmStart
{
    private const int MostCutRounds = 30,
        IdleSolvesOfACut = 6,
        MostStalls = 3,
        ProbePivots = 20;

    // A round of cuts has stalled when it closes less than this share of the gap.
    private const double StallShare = 0.03;

    private readonly Fixing[] builtFrom;
    private readonly int[] columnOf;
    private readonly LinearProgram program;
    private readonly SeparatorCuts? separator;
    private readonly WidthCuts? widthCuts;
    private readonly List<(int Spot, int Before, int Column)> edges = [];
    private readonly SiteRules rules;
    private readonly double constant;
    private readonly int fixedRows;

    public CellProgram(Terrain terrain, in SiteBox box, Window window, Fixing[] cells, double closingBound)
    {
        (Window, builtFrom) = (window, (Fixing[])cells.Clone());
        Shares = new double[cells.Length];
        columnOf = new int[cells.Length];
        FreeSpots = [.. Enumerable.Range(0, cells.Length).Where(spot => cells[spot] == Fixing.Free)];
        for (int column = 0; column < FreeSpots.Length; column++)
            columnOf[FreeSpots[column]] = column;
        int[] inSpots = [.. Enumerable.Range(0, cells.Length).Where(spot => cells[spot] == Fixing.In)];

        int cap = terrain.Shape.Cap(box.Size.Max);
        bool hasPerimeter = terrain.Shape.Compactness > 0 || cap != SiteShape.NoCap;
        Sum[] byRow = Lines(window.Rows, window.Columns, 1, window.Stride, hasPerimeter);
        Sum[] byColumn = Lines(window.Columns, window.Rows, window.Stride, 1, hasPerimeter);
        Sum half = Sum.Of(byRow.Concat(byColumn));

        var costs = new double[FreeSpots.Length + edges.Count];
        foreach (int spot in FreeSpots)
            costs[columnOf[spot]] = window.Costs[spot];
        foreach (Term term in half.Terms)
            costs[term.Index] += terrain.Shape.Compactness * term.Coefficient;
        constant = Rounding.SumAtLeast([.. inSpots.Select(spot => window.Costs[spot]), terrain.Shape.Compactness * half.Constant]);
        program = new LinearProgram(costs, terrain.Scores.Precision.Perturbation(terrain.Spread, closingBound));

        foreach ((int spot, int before, int column) in edges)
            program.AddRow([new(column, 1), new(columnOf[spot], -1), new(columnOf[before], 1)], 0);
        program.AddRow(
            [.. FreeSpots.Select(spot => new Term(columnOf[spot], 1))],
            box.Size.Min - inSpots.Length,
            box.Size.Max - inSpots.Length
        );
        if (hasPerimeter)
            program.AddRow(
                [.. half.Terms],
                box.LeastHalfPerimeter - half.Constant,
                cap == SiteShape.NoCap ? double.PositiveInfinity : cap - half.Constant
            );
        AddExtent(box.Rows.Shift(-window.Top), spot => (spot / window.Stride) - 1, inSpots, hasPerimeter ? byRow : null);
        AddExtent(box.Columns.Shift(-window.Left), spot => (spot % window.Stride) - 1, inSpots, hasPerimeter ? byColumn : null);
        foreach (SumLimit limit in terrain.Limits)
        {
            // Scaled, since the simplex method's tolerances are absolute. A power of two changes no digit.
            int scale = -Math.ILogB(limit.Spread);
            double Value(int spot) => Math.ScaleB(limit.Values[window.CellOf(spot)], scale);
            double room = -Math.ScaleB(
                Rounding.SumAtLeast([.. inSpots.Select(spot => limit.Values[window.CellOf(spot)]), -limit.Most]),
                scale
            );
            program.AddRow(
                [.. FreeSpots.Where(spot => Value(spot) != 0).Select(spot => new Term(columnOf[spot], Value(spot)))],
                double.NegativeInfinity,
                room
            );
        }

        rules = terrain.Rules;
        fixedRows = program.RowCount;
        if (rules.MinWidth > 1)
            widthCuts = new WidthCuts(rules.MinWidth, window, builtFrom, Shares, AddIfBroken);
        if (inSpots.Length > 0)
            separator = new SeparatorCuts(window, builtFrom, Shares);
    }

    public Window Window { get; }

    public int[] FreeSpots { get; }

    /// <summary>Some cell was fixed in when the program was built, so it can ask every other cell for a path there.</summary>
    public bool IsRooted => separator is not null;

    /// <summary>For each spot, how much of it the latest solution takes.</summary>
    public double[] Shares { get; }

    public double Bound => program.Bound + constant;

    public double ReducedCost(int spot) => program.ReducedCost(columnOf[spot]);

    /// <summary>Solves and cuts for a branch at or below the one that the program was built from.</summary>
    public void Solve(Fixing[] cells, Visit visit)
    {
        foreach (int spot in FreeSpots)
            program.SetBounds(columnOf[spot], cells[spot] == Fixing.In ? 1 : 0, cells[spot] == Fixing.Out ? 0 : 1);
        double before = double.NegativeInfinity;
        for (int round = 0, stalls = 0; ; round++)
        {
            program.RemoveIdleRows(fixedRows, IdleSolvesOfACut);
            program.Solve(visit.ClosingBound - constant, visit.Spend);
            if (visit.RaiseBound(Bound))
                return;
            for (int spot = 0; spot < Shares.Length; spot++)
                Shares[spot] =
                    builtFrom[spot] == Fixing.Free ? Math.Clamp(program.Value(columnOf[spot]), 0, 1)
                    : builtFrom[spot] == Fixing.In ? 1
                    : 0;

            stalls = Bound - before < StallShare * (visit.ClosingBound - Bound) ? stalls + 1 : 0;
            before = Bound;
            if (round == MostCutRounds || stalls == MostStalls)
                return;
            int rows = program.RowCount;
            separator?.Find(AddCut, visit);
            widthCuts?.Find(visit);
            if (rules.ConcernOutline)
                CutOutline(visit);
            if (program.RowCount == rows)
                return;
        }
    }

    /// <summary>A true bound for the solved branch with one more cell fixed.</summary>
    public double Probe(int spot, bool isIn, Visit visit) =>
        program.Probe(columnOf[spot], isIn ? 1 : 0, visit.ClosingBound - constant, visit.Spend, ProbePivots) + constant;

    private void AddCut(List<int> separatorSpots, int target)
    {
        bool isFree = builtFrom[target] == Fixing.Free;
        var terms = new Term[separatorSpots.Count + (isFree ? 1 : 0)];
        for (int i = 0; i < separatorSpots.Count; i++)
            terms[i] = new Term(columnOf[separatorSpots[i]], 1);
        if (isFree)
            terms[^1] = new Term(columnOf[target], -1);
        program.AddRow(terms, isFree ? 0 : 1);
    }

    private void CutOutline(Visit visit)
    {
        visit.Spend(30L * Shares.Length);
        foreach (NoGood conflict in new Outline([.. Shares.Select(share => share > 0.5)], Window.Stride).Conflicts(rules))
            AddIfBroken([.. conflict.In.Select(spot => (spot, 1)), .. conflict.Out.Select(spot => (spot, -1))], conflict.In.Count - 1);

        // For any spot, itself less the spots above and to the left is 1 at a corner, and at most 0 elsewhere.
        int stride = Window.Stride;
        IEnumerable<int> corners = Enumerable
            .Range(stride, Shares.Length - stride)
            .Where(spot => Shares[spot] - Shares[spot - 1] - Shares[spot - stride] > 1e-6);
        if (rules.MaxCorners is { } most)
            AddIfBroken([.. corners.SelectMany(spot => new[] { (spot, 1), (spot - 1, -1), (spot - stride, -1) })], most);
    }

    private void AddIfBroken((int Spot, int Sign)[] terms, int most)
    {
        if (terms.Sum(term => term.Sign * Shares[term.Spot]) < most + 0.01)
            return;
        var sum = new Sum { Constant = terms.Where(term => builtFrom[term.Spot] == Fixing.In).Sum(term => term.Sign) };
        sum.Terms.AddRange(
            terms.Where(term => builtFrom[term.Spot] == Fixing.Free).Select(term => new Term(columnOf[term.Spot], term.Sign))
        );
        program.AddRow([.. Sum.Of([sum]).Terms], double.NegativeInfinity, most - sum.Constant);
    }

    // For each row or column of the window, the number of runs in it: the cells whose neighbour before them is missing.
    private Sum[] Lines(int count, int length, int step, int lineStep, bool hasPerimeter)
    {
        var lines = new Sum[hasPerimeter ? count : 0];
        for (int line = 0; line < lines.Length; line++)
        {
            Sum runs = lines[line] = new Sum();
            for (int i = 0, spot = Window.Spot(0, 0) + (line * lineStep); i < length; i++, spot += step)
            {
                switch (builtFrom[spot], builtFrom[spot - step])
                {
                    case (Fixing.In, Fixing.Out):
                        runs.Constant++;
                        break;
                    case (Fixing.In, Fixing.Free):
                        runs.Constant++;
                        runs.Terms.Add(new Term(columnOf[spot - step], -1));
                        break;
                    case (Fixing.Free, Fixing.Out):
                        runs.Terms.Add(new Term(columnOf[spot], 1));
                        break;
                    case (Fixing.Free, Fixing.Free):
                        runs.Terms.Add(new Term(FreeSpots.Length + edges.Count, 1));
                        edges.Add((spot, spot - step, FreeSpots.Length + edges.Count));
                        break;
                }
            }
        }

        return lines;
    }

    // The site reaches both ends' ranges, and being connected has a run in every line between them.
    private void AddExtent(Extent extent, Func<int, int> lineOf, int[] inSpots, Sum[]? runsByLine)
    {
        HashSet<int> taken = [.. inSpots.Select(lineOf)];
        void Reach(Func<int, bool> lines)
        {
            if (!taken.Any(lines))
                program.AddRow([.. FreeSpots.Where(spot => lines(lineOf(spot))).Select(spot => new Term(columnOf[spot], 1))], 1);
        }

        if (extent.First.Max > extent.Last.Min)
        {
            Reach(line => line <= extent.First.Max);
            Reach(line => line >= extent.Last.Min);
        }

        for (int line = extent.First.Max; line <= extent.Last.Min; line++)
        {
            if (runsByLine is null)
                Reach(other => other == line);
            else if (!taken.Contains(line))
                program.AddRow([.. Sum.Of([runsByLine[line]]).Terms], 1 - runsByLine[line].Constant);
        }
    }

    private sealed class Sum
    {
        public List<Term> Terms { get; } = [];

        public int Constant { get; set; }

        /// <summary>The total, with one term for each column.</summary>
        public static Sum Of(IEnumerable<Sum> parts)
        {
            var total = new Sum();
            List<Term> terms = [];
            foreach (Sum part in parts)
            {
                total.Constant += part.Constant;
                terms.AddRange(part.Terms);
            }

            terms.Sort((a, b) => a.Index.CompareTo(b.Index));
            foreach (Term term in terms)
            {
                if (total.Terms.Count == 0 || total.Terms[^1].Index != term.Index)
                    total.Terms.Add(term);
                else
                    total.Terms[^1] = term with { Coefficient = term.Coefficient + total.Terms[^1].Coefficient };
            }

            return total;
        }
    }
}

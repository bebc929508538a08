using System.Text.Json;
using Siting.SearchCore.Models.Site;
using Siting.SearchCore.Models.Site.Rules;
using Siting.SearchCore.Numerics;
using Siting.Studies.Plans;
using Siting.Studies.Problems;
using Siting.Studies.Results;
using Cell = (int Row, int Column);

namespace Siting.Studies.Site;

/// <summary>Values a site from the factors, and checks it against the rules' plain wording. It shares no code with the search.</summary>
internal sealed class SiteEvaluator(SiteStudy study) : IEvaluator
{
    private readonly HashSet<Cell> site = [];
    private List<string> broken = [];

    public IEnumerable<JsonElement> ReadPlans(string path) => SitePlans.Read(path, study.Grid);

    public Evaluation Evaluate(JsonElement solution)
    {
        site.Clear();
        broken = [];
        foreach (JsonElement pair in PlanFile.List(solution, "cells"))
        {
            Cell cell = PlanFile.Cell(pair);
            if ((uint)cell.Row >= study.Grid.Rows || (uint)cell.Column >= study.Grid.Columns)
                throw new PlanException($"{Name(cell)} is outside the grid of {study.Grid.Rows} rows and {study.Grid.Columns} columns.");
            if (!site.Add(cell))
                broken.Add($"{Name(cell)} is listed twice.");
        }

        if (site.Count == 0)
            throw new PlanException("the site has no cells.");
        int half =
            site.Count(cell => !site.Contains((cell.Row - 1, cell.Column)))
            + site.Count(cell => !site.Contains((cell.Row, cell.Column - 1)));
        int[] cells = [.. site.Select(Index)];
        Amount[] totals = [.. study.Factors.Select(factor => Amount.Sum(factor.Values, cells))];
        double[] weights = study.Weights(
            solution.TryGetProperty("scenario", out JsonElement name) ? Array.IndexOf(study.Context.Scenarios, name.ToString()) : -1
        );
        var weighted = new WeightedSum(weights[..^1], [.. study.Factors.Select(factor => factor.Values)]);
        Amount outline = Amount.Of(study.Maximises ? -weights[^1] : weights[^1]) * Amount.Binary(half),
            objective = Amount.Sum(cells.Select(weighted.At)) + outline;
        CheckLand();
        CheckSize(half);
        CheckOutline(study.Site.Rules);
        CheckTotals(totals, objective);
        return new Evaluation(
            double.IsNaN(objective.Value) ? null : objective.Value,
            [("cells", site.Count), ("half_perimeter", half), .. study.Factors.Select((factor, at) => (factor.Name, totals[at].Value))],
            broken
        );
    }

    private static string Name(Cell cell) => $"row {cell.Row}, column {cell.Column}";

    // Takes one connected piece out of the cells.
    private static void RemovePiece(HashSet<Cell> cells, Cell start)
    {
        var pending = new Stack<Cell>([start]);
        while (pending.TryPop(out Cell at))
        {
            if (!cells.Remove(at))
                continue;
            foreach (
                Cell next in new[] { (at.Row - 1, at.Column), (at.Row + 1, at.Column), (at.Row, at.Column - 1), (at.Row, at.Column + 1) }
            )
                pending.Push(next);
        }
    }

    private int Index(Cell cell) => (cell.Row * study.Grid.Columns) + cell.Column;

    private void CheckLand()
    {
        Land land = study.Context.Land;
        foreach (IGrouping<byte, Cell> closed in site.GroupBy(cell => land.ClosedBy[Index(cell)]).Where(group => group.Key != 0))
            broken.Add(
                $"It has {Words.Count(closed.Count(), "cell")} excluded by {land.Exclusions[closed.Key - 1].Rule}, such as {Name(closed.First())}."
            );
        Cell[] missing =
        [
            .. study
                .Site.Rules.MustInclude.Select(cell => (cell / study.Grid.Columns, cell % study.Grid.Columns))
                .Where(cell => !site.Contains(cell)),
        ];
        if (missing.Length > 0)
            broken.Add($"It lacks {Words.Count(missing.Length, "cell")} of must_include, such as {Name(missing[0])}.");
    }

    private void CheckSize(int half)
    {
        SiteShape shape = study.Site.Shape;
        int pieces = 0;
        for (HashSet<Cell> left = [.. site]; left.Count > 0; pieces++)
            RemovePiece(left, left.First());
        if (pieces > 1)
            broken.Add($"It is in {pieces} pieces, and must be connected through shared sides.");
        if (site.Count < shape.MinCells || site.Count > shape.MaxCells)
            broken.Add(
                $"Its size is {Words.Count(site.Count, "cell")}, and must be {shape.MinCells:N0}{(shape.MaxCells > shape.MinCells ? $" to {shape.MaxCells:N0}" : "")}."
            );
        if (half > shape.MaxHalfPerimeter)
            broken.Add($"Its half perimeter is {half}, and max_half_perimeter is {shape.MaxHalfPerimeter}.");
        if (
            shape.PerimeterSlack is { } slack
            && Math.Ceiling((decimal)Math.Ceiling(2 * Math.Sqrt(site.Count)) * (1 + slack)) is var cap
            && half > cap
        )
            broken.Add($"Its half perimeter is {half}, and perimeter_slack allows {cap}.");
    }

    private void CheckOutline(SiteRules rules)
    {
        bool Has(int row, int column) => site.Contains((row, column));
        bool IsThin(int row, int column) => Has(row, column) && !Has(row - 1, column) && !Has(row + 1, column);
        int BridgeAfter(Cell end)
        {
            int length = 0;
            while (!IsThin(end.Row, end.Column) && IsThin(end.Row, end.Column + length + 1))
                length++;
            return Has(end.Row, end.Column + length + 1) ? length : 0;
        }

        void Limit(string key, int? most, string what, Func<int> measure)
        {
            if (most is not null && measure() is var found && found > most)
                broken.Add($"{what} {found}, and {key} is {most}.");
        }

        Cell top = site.Min();
        Limit("max_corners", rules.MaxCorners, "Its corners number", () =>
            site.Count(cell => !Has(cell.Row - 1, cell.Column) && !Has(cell.Row, cell.Column - 1))
        );
        Limit("max_bridge", rules.MaxBridge, "Its longest bridge is", () => site.Max(BridgeAfter));
        Limit("max_reach_x", rules.MaxReachX, "In columns it reaches from its top cell by", () =>
            site.Max(cell => Math.Abs(cell.Column - top.Column))
        );
        Limit("max_reach_y", rules.MaxReachY, "In rows it reaches from its top cell by", () => site.Max(cell => cell.Row - top.Row));
        if (rules.AllowsHoles)
            return;

        (int left, int right, int bottom) = (site.Min(cell => cell.Column) - 1, site.Max(cell => cell.Column) + 1, site.Max().Row + 1);
        HashSet<Cell> around =
        [
            .. Enumerable
                .Range(top.Row - 1, bottom - top.Row + 2)
                .SelectMany(row => Enumerable.Range(left, right - left + 1).Select(column => (row, column)))
                .Except(site),
        ];
        RemovePiece(around, (top.Row - 1, left));
        if (around.Count > 0)
            broken.Add($"It encloses {Words.Count(around.Count, "cell")}, such as {Name(around.Min())}, and holes is false.");
    }

    private void CheckTotals(Amount[] totals, Amount objective)
    {
        foreach ((int factor, double least, double most) in study.Site.Rules.Totals)
        {
            if (totals[factor].Exceeds(Amount.Of(most)))
                broken.Add($"Its total of {study.Factors[factor].Name} is {totals[factor]}, and max_total is {most}.");
            if (Amount.Of(least).Exceeds(totals[factor]))
                broken.Add($"Its total of {study.Factors[factor].Name} is {totals[factor]}, and min_total is {least}.");
        }

        int sign = study.Maximises ? -1 : 1;
        if ((study.Maximises ? -objective : objective).Exceeds(Amount.Of(study.Site.Rules.Cutoff)))
            broken.Add($"Its objective is worse than the cutoff, {sign * study.Site.Rules.Cutoff}.");
    }
}

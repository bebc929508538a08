using System.Text.Json;
using Siting.SearchCore.Models.Site.Joint;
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

    public IEnumerable<JsonElement> ReadPlans(string path, Action<string> warn) =>
        SitePlans.Read(path, study.Grid, study.Site.Several?.Count ?? 1, warn);

    public Evaluation Evaluate(JsonElement solution) => Evaluate(solution, hasCutoff: true);

    /// <summary>The rivals of the weights' ranges, which need not meet the cutoff.</summary>
    public IEnumerable<(JsonElement Solution, Evaluation Found)> EvaluateOthers(JsonElement result) =>
        from range in result.TryGetProperty("weight_ranges", out JsonElement ranges)
            ? [.. ranges.EnumerateObject()]
            : Array.Empty<JsonProperty>()
        from side in (string[])["below", "above"]
        let rival = range.Value.GetProperty(side)
        where rival.ValueKind == JsonValueKind.Object
        select (rival, Evaluate(rival, hasCutoff: false));

    private Evaluation Evaluate(JsonElement solution, bool hasCutoff)
    {
        site.Clear();
        broken = [];
        List<HashSet<Cell>> sites = ReadSites(solution);
        site.UnionWith(sites.SelectMany(each => each));

        if (site.Count == 0)
            throw new PlanException("the site has no cells.");
        int half = sites.Sum(ShapeCheck.HalfPerimeter);
        int[] cells = [.. sites.SelectMany(each => each).Select(Index)];
        Amount[] totals = [.. study.Factors.Select(factor => Amount.Sum(factor.Values, cells))];
        double[] weights = study.Weights(
            solution.TryGetProperty("scenario", out JsonElement name) ? Array.IndexOf(study.Context.Scenarios, name.ToString()) : -1
        );
        var weighted = new WeightedSum(weights[..^1], [.. study.Factors.Select(factor => factor.Values)]);
        Amount outline = Amount.Of(study.Maximises ? -weights[^1] : weights[^1]) * Amount.Binary(half),
            objective = Amount.Sum(cells.Select(weighted.At)) + outline;
        if (study.Site.IsMean)
            objective /= Amount.Binary(cells.Length);
        CheckLand();
        foreach ((int at, HashSet<Cell> each) in sites.Index())
            broken.AddRange(
                new ShapeCheck(study, each).Broken().Select(fault => study.Site.Several is null ? fault : $"Site {at + 1}: {fault}")
            );
        if (study.Site.Several is { } several)
            CheckTogether(several, sites);
        CheckTotals(totals);
        if (hasCutoff)
            CheckCutoff(objective);
        return new Evaluation(
            double.IsNaN(objective.Value) ? null : objective.Value,
            [("cells", site.Count), ("half_perimeter", half), .. study.Factors.Select((factor, at) => (factor.Name, totals[at].Value))],
            broken
        );
    }

    // Several sites are the plan's parts, or else the pieces of its cells.
    private List<HashSet<Cell>> ReadSites(JsonElement solution)
    {
        if (study.Site.Several is null)
            return [ReadCells(PlanFile.List(solution, "cells"))];
        if (!solution.TryGetProperty("parts", out _))
            return ShapeCheck.Pieces(ReadCells(PlanFile.List(solution, "cells")));
        List<HashSet<Cell>> parts =
        [
            .. PlanFile
                .List(solution, "parts")
                .Select(part =>
                    part.ValueKind == JsonValueKind.Array && part.GetArrayLength() > 0
                        ? ReadCells(part.EnumerateArray())
                        : throw new PlanException("each of its parts must be a list of cells.")
                ),
        ];
        return
            !solution.TryGetProperty("cells", out _)
            || ReadCells(PlanFile.List(solution, "cells")).SetEquals(parts.SelectMany(part => part))
            ? parts
            : throw new PlanException("its cells are not those of its parts.");
    }

    private HashSet<Cell> ReadCells(IEnumerable<JsonElement> pairs)
    {
        HashSet<Cell> cells = [];
        foreach (Cell cell in pairs.Select(PlanFile.Cell))
        {
            if ((uint)cell.Row >= study.Grid.Rows || (uint)cell.Column >= study.Grid.Columns)
                throw new PlanException(
                    $"{ShapeCheck.Name(cell)} is outside the grid of {study.Grid.Rows} rows and {study.Grid.Columns} columns."
                );
            if (!cells.Add(cell))
                broken.Add($"{ShapeCheck.Name(cell)} is listed twice.");
        }

        return cells;
    }

    private void CheckTogether(Several several, List<HashSet<Cell>> sites)
    {
        if (sites.Count != several.Count)
            broken.Add($"It has {Words.Count(sites.Count, "site")}, and count is {several.Count}. Sites that share a side are one.");
        (int cells, (int least, int most)) = (sites.Sum(each => each.Count), several.Total);
        if (cells < least || cells > most)
            broken.Add(
                $"Its sites have {Words.Count(cells, "cell")} in all, and must have {least:N0}{(most > least ? $" to {most:N0}" : "")}."
            );
        static Cell[] Beside(Cell at) =>
            [(at.Row - 1, at.Column), (at.Row + 1, at.Column), (at.Row, at.Column - 1), (at.Row, at.Column + 1)];
        Cell[][] rims = [.. sites.Take(Several.MostSites).Select(each => each.Where(cell => !Beside(cell).All(each.Contains)).ToArray())];
        (double rows, double columns, double skew) = several.Spacing;
        double Share(Cell one, Cell other) =>
            ((one.Row - other.Row) / rows, (one.Column - other.Column) / columns) is var (down, across)
                ? Math.Sqrt((down * down) + (across * across) + (2 * skew * down * across))
                : 0;
        for (int one = 0; one < rims.Length; one++)
        {
            for (int other = one + 1; other < rims.Length; other++)
            {
                string both = $"Sites {one + 1} and {other + 1}";
                if (sites[one].Overlaps(sites[other]))
                    broken.Add($"{both} share {Words.Count(sites[one].Intersect(sites[other]).Count(), "cell")}.");
                else if (sites[other].Overlaps(rims[one].SelectMany(Beside)))
                    broken.Add($"{both} share a side.");
                else if (
                    study.MetresApart is { } metres
                    && rims[one].Min(cell => rims[other].Min(far => Share(cell, far))) is < 1 - 2e-12 and var share
                )
                    broken.Add(
                        $"{both} are {Words.Number(share * metres)} m apart, between cell centres, and min_distance is {Words.Number(metres)} m."
                    );
            }
        }
    }

    private int Index(Cell cell) => (cell.Row * study.Grid.Columns) + cell.Column;

    private void CheckLand()
    {
        Land land = study.Context.Land;
        foreach (IGrouping<byte, Cell> closed in site.GroupBy(cell => land.ClosedBy[Index(cell)]).Where(group => group.Key != 0))
            broken.Add(
                $"It has {Words.Count(closed.Count(), "cell")} excluded by {land.Exclusions[closed.Key - 1].Rule}, such as {ShapeCheck.Name(closed.First())}."
            );
        Cell[] missing =
        [
            .. study
                .Site.Rules.MustInclude.Select(cell => (cell / study.Grid.Columns, cell % study.Grid.Columns))
                .Where(cell => !site.Contains(cell)),
        ];
        if (missing.Length > 0)
            broken.Add($"It lacks {Words.Count(missing.Length, "cell")} of must_include, such as {ShapeCheck.Name(missing[0])}.");
    }

    private void CheckTotals(Amount[] totals)
    {
        foreach ((int factor, double least, double most) in study.Site.Rules.Totals)
        {
            if (totals[factor].Exceeds(Amount.Of(most)))
                broken.Add($"Its total of {study.Factors[factor].Name} is {totals[factor]}, and max_total is {most}.");
            if (Amount.Of(least).Exceeds(totals[factor]))
                broken.Add($"Its total of {study.Factors[factor].Name} is {totals[factor]}, and min_total is {least}.");
        }
    }

    private void CheckCutoff(Amount objective)
    {
        int sign = study.Maximises ? -1 : 1;
        if ((study.Maximises ? -objective : objective).Exceeds(Amount.Of(study.Site.Rules.Cutoff)))
            broken.Add($"Its objective is worse than the cutoff, {sign * study.Site.Rules.Cutoff}.");
    }
}

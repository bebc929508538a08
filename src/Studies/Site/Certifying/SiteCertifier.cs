using System.Text.Json;
using Siting.Checker;
using Siting.Checker.Site;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site;
using Siting.SearchCore.Models.Site.Lists;
using Siting.SearchCore.Models.Site.Rules;
using Siting.SearchCore.Numerics;
using Siting.Studies.Certificates;
using Siting.Studies.Plans;
using Siting.Studies.Problems;

namespace Siting.Studies.Site.Certifying;

internal sealed class SiteCertifier : Certifier
{
    private readonly SiteProblem problem;
    private readonly BuiltOnce<ScaledTerrain> ground;

    public SiteCertifier(SiteProblem problem) =>
        (this.problem, ground) = (problem, new(() => new ScaledTerrain((SiteStatement)Statement, problem.Shape)));

    // A site has a cost for each cell, and at most as many units of half perimeter and one more.
    public override Scale Scale => field ??= new((2 * MostCells) + 1, problem.Costs, [problem.Shape.Compactness]);

    private int MostCells => Math.Min(problem.Shape.MaxCells, problem.Costs.Length);

    private int Wanted => ((BestOf)problem.Listing).Count;

    public override string ClaimOfSeveral => "No site that is left out does better than one that is listed.";

    public override string? UnsupportedKey(bool hasGap)
    {
        string? list = problem.Listing switch
        {
            Scenarios => "[[scenario]] or [sensitivity]",
            TwoStage => "[two_stage]",
            Noninferior => "results.noninferior",
            BestOf { OnlyTies: true } or Shortlist { OnlyTies: true } => "results.ties",
            not BestOf => "results.count without overlap = true",
            _ => hasGap && Wanted > 1 ? "results.count with --gap" : null,
        };
        (bool IsUsed, string Key)[] keys =
        [
            (problem.Several is not null, "site.count"),
            (problem.IsMean, "site.objective = \"mean\""),
            (problem.Rules.MinWidth > 1, "site.min_width"),
            (!problem.Rules.AllowsHoles, "site.holes"),
            (problem.Rules.MaxCorners is not null, "site.max_corners"),
            (problem.Rules.MaxBridge is not null, "site.max_bridge"),
            (problem.Rules.MaxReachX is not null, "site.max_reach_x"),
            (problem.Rules.MaxReachY is not null, "site.max_reach_y"),
            (problem.Ranged is not null, "sensitivity.ranges"),
            (list is not null, list ?? ""),
        ];
        return string.Join(", nor for ", keys.Where(each => each.IsUsed).Select(each => each.Key)) is { Length: > 0 } all ? all : null;
    }

    public override Answer? AnswerOf(IReadOnlyList<Stage> stages, double tolerance)
    {
        (Stage stage, IReadOnlyList<Solution> sites) = (stages[0], stages[0].Incumbent.Solutions);
        Entry Of(Solution site) => EntryOf(SiteProblem.CellsOf(site), site, stage.IsProved ? site.Objective : stage.Bound, tolerance);
        return !stage.IsProved && Wanted > 1
            ? null
            : new([.. sites.Select(Of), .. sites.Count < Wanted ? [EntryOf(null, null, 0, 0)] : Array.Empty<Entry>()]);
    }

    public override IProver CreateProver(Answer answer) => new SiteProver(ground.Value);

    public override IEnumerable<Assertion> Read(JsonElement result, IStudy study, bool isOptimal)
    {
        JsonElement[] sites = [.. result.GetProperty("solutions").EnumerateArray()];
        foreach ((int at, JsonElement site) in sites.Index())
        {
            double objective = study.InUsersSign(site.GetProperty("objective").GetDouble());
            int[] cells =
            [
                .. PlanFile.List(site, "cells").Select(PlanFile.Cell).Select(cell => (cell.Row * problem.Columns) + cell.Column).Order(),
            ];
            yield return new(at, cells, objective, isOptimal ? objective : double.NegativeInfinity);
        }

        if (isOptimal && sites.Length < Wanted)
            yield return new(sites.Length, null);
    }

    protected override void Write(NumberWriter writer)
    {
        (SiteShape shape, int cells) = (problem.Shape, problem.Costs.Length);
        int[] open = [.. Enumerable.Range(0, cells).Where(problem.IsOpen)];
        writer.Numbers(0, problem.Rows, problem.Columns, Math.Min(shape.MinCells, cells + 1));
        writer.List([.. Enumerable.Range(shape.MinCells, Math.Max(0, MostCells - shape.MinCells + 1))], size =>
            writer.Number(Math.Min(size + 1, shape.Cap(size)))
        );
        writer.Number(Scale.Count(shape.Compactness));
        writer.Optional(double.IsFinite(problem.Rules.Cutoff) ? Scale.Limit(Amount.Of(problem.Rules.Cutoff)) : null);
        writer.Set(open);
        writer.Numbers(open.Select(cell => Scale.Count(problem.Costs[cell])));
        writer.Set(problem.Rules.MustInclude);
        static (TotalRule Rule, int Sign, double Most)[] Limits(TotalRule rule) => [(rule, 1, rule.Most), (rule, -1, -rule.Least)];
        writer.List([.. problem.Rules.Totals.SelectMany(Limits).Where(limit => double.IsFinite(limit.Most))], limit =>
        {
            double[] values = [.. open.Select(cell => limit.Sign * problem.Factors[limit.Rule.Factor][cell])];
            var own = new Scale(MostCells, values);
            writer.Numbers([own.Limit(Amount.Of(limit.Most)), .. values.Select(own.Count)]);
        });
    }
}

using System.Text.Json;
using Siting.Checker;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Cover;
using Siting.SearchCore.Numerics;
using Siting.Studies.Certificates;
using Siting.Studies.Plans;
using Siting.Studies.Problems;

namespace Siting.Studies.Cover.Certifying;

internal sealed class CoverCertifier(CoverProblem problem) : Certifier
{
    public override Scale Scale => problem.Target is null ? People : Scale.Whole;

    // A point that no plan covers weighs nothing here, so that its digits cannot spoil the step.
    private double[] Weights => field ??= problem.CoveredWeights(new CoverPlan(Choices(problem.Level1Count), Choices(problem.Level2Count)));

    private Scale People => field ??= new(Weights.Length, Weights) { Offset = -Amount.Sum(Weights) };

    public override string? UnsupportedKey(bool hasGap) => null;

    public override Answer AnswerOf(IReadOnlyList<Stage> stages, double tolerance)
    {
        Entry Of(Solution? best, double bound, int count) =>
            EntryOf(best is null ? null : Facilities(CoverPlan.Of(best)), best, bound, tolerance, count);
        return problem.Target is not null && problem.Conclude(stages) is var (plans, least)
            ? new([Of(plans is [var plan] ? plan : null, least, problem.Level1Count)])
            : new([.. problem.Curve(stages).Select(point => Of(point.Best, point.Bound, point.Count))]);
    }

    public override IProver CreateProver(Answer answer) => new CoverProver(2 * problem.Demand.Count);

    public override IEnumerable<Assertion> Read(JsonElement result, IStudy study, bool isOptimal)
    {
        Func<string, int> find = PlanFile.Finder(((CoverStudy)study).Candidates.Ids, "candidates");
        int[] Level(JsonElement plan, string name) => [.. PlanFile.List(plan, name).Select(id => find(id.ToString())).Order()];
        return ReadCurve(
            result,
            study,
            isOptimal,
            plan => Facilities(new(Level(plan, "level1"), Level(plan, "level2"))),
            problem.Level1Count,
            0
        );
    }

    protected override void Write(NumberWriter writer)
    {
        int count = problem.CandidateCount;
        double[] costs = problem.Budget?.Costs ?? new double[2 * count];
        var states = new State[2 * count];
        CoverPlan vacant = new CoverPlan(Choices(problem.Level1Count), Choices(problem.Level2Count)).Without(problem.Existing);
        Array.ForEach(Facilities(vacant), facility => states[facility] = double.IsFinite(costs[facility]) ? State.Free : State.Out);
        Array.ForEach(Facilities(problem.Required), facility => states[facility] = State.In);
        var money = new Scale(problem.Level1Count + problem.Level2Count, costs);
        writer.Numbers([
            1,
            count,
            .. states.Select(state => (long)state),
            problem.Level1Count,
            problem.Level2Count,
            .. costs.Select(money.Count),
        ]);
        writer.Number(money.Limit(Amount.Of(problem.Budget?.Limit ?? 0)));
        writer.Optional(problem.Target is null ? null : Math.Max(-1, People.Limit(-People.Offset - problem.Needed)));

        // What existing facilities give is no need.
        (bool Level1, bool Level2)[] served = problem.Services(CoverPlan.None);
        writer.List([.. problem.Demand.Index()], each =>
        {
            (int at, DemandPoint point) = each;
            int[]?[] needs =
            [
                served[at].Level2 ? null : Facilities(new([], point.Level2!)),
                served[at].Level1 ? null : Facilities(new(point.Level1, point.Level1FromLevel2)),
            ];
            writer.Number(People.Count(Weights[at]));
            writer.List([.. needs.OfType<int[]>()], writer.Set);
        });
    }

    private int[] Choices(int count) => count > 0 ? [.. Enumerable.Range(0, problem.CandidateCount).Except(problem.Barred)] : [];

    private int[] Facilities(CoverPlan plan) => [.. plan.Level1, .. plan.Level2.Select(candidate => candidate + problem.CandidateCount)];
}

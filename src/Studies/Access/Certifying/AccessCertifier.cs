using System.Text.Json;
using Siting.Checker;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Access;
using Siting.Studies.Certificates;
using Siting.Studies.Plans;
using Siting.Studies.Problems;

namespace Siting.Studies.Access.Certifying;

internal sealed class AccessCertifier(AccessProblem problem) : Certifier
{
    // The statement lists every trip, though the search may never have worked them all out.
    private const long MostTrips = 20_000_000;

    public override Scale Scale => field ??= new(IsWorst ? 1 : problem.Trips.Points, [.. Hauls.Select(own => own.Costs)]);

    private bool IsWorst => problem.Goal == AccessGoal.Worst;

    // For each point, by rising site. The last site stands for the existing facilities, and no longer trip than to those is of any use.
    private (int[] Sites, double[] Costs)[] Hauls => field ??= [.. Enumerable.Range(0, problem.Trips.Points).Select(HaulsOf)];

    public override string? UnsupportedKey(bool hasGap) =>
        (
            problem.Trips is TripTable table
                ? table.Lengths.Sum(row => (long)row.Length)
                : (long)problem.Trips.Points * problem.Trips.Candidates
        ) > MostTrips
            ? $"demand and candidates with over {MostTrips:N0} trips between them"
            : null;

    public override Answer AnswerOf(IReadOnlyList<Stage> stages, double tolerance)
    {
        // The sample only grows, so the last holds all that any proof of cover needed.
        int[] sample = stages.Select(stage => stage.Incumbent.Best).OfType<CenterPlan>().LastOrDefault() is { } last
            ? [.. last.Sample.Distinct().Order()]
            : [];
        Entry Of(CurvePoint point) =>
            EntryOf(point.Best is { } best ? AccessProblem.PlanOf(best) : null, point.Best, point.Bound, tolerance, point.Count) with
            {
                Detail = IsWorst || point.Best is null ? sample : [],
            };
        return new([.. problem.Curve(stages).Select(Of)]);
    }

    public override IProver CreateProver(Answer answer) => new AccessProver(problem, Scale.Unit.Value, answer);

    public override IEnumerable<Assertion> Read(JsonElement result, IStudy study, bool isOptimal)
    {
        AccessContext context = ((AccessStudy)study).Context;
        Func<string, int> find = PlanFile.Finder(context.Distances.To.Ids, "candidates");
        int[] Plan(JsonElement plan) =>
            [
                .. PlanFile
                    .List(plan, "open")
                    .Select(id => find(id.ToString()))
                    .Except(context.Required)
                    .Select(place => Array.BinarySearch(context.Vacant, place))
                    .Order(),
            ];
        return ReadCurve(result, study, isOptimal, Plan, problem.Count, context.Required.Length);
    }

    protected override void Write(NumberWriter writer)
    {
        int candidates = problem.Trips.Candidates;
        writer.Numbers(2, IsWorst ? 1 : 0, problem.Count);
        writer.List([.. Enumerable.Range(0, candidates + 1)], site => writer.Numbers(0, 0, 0, site == candidates ? 1 : 0, 0));
        writer.Number(0);
        writer.List(Hauls, own =>
        {
            writer.Number(0);
            writer.Set(own.Sites);
            writer.Numbers(own.Costs.Select(Scale.Count));
        });
    }

    private (int[], double[]) HaulsOf(int point)
    {
        (double fallback, double weight, int candidates) = (
            problem.Fallbacks[point],
            IsWorst ? 1 : problem.Weights[point],
            problem.Trips.Candidates
        );
        (List<int> sites, List<double> costs) = ([], []);
        foreach (int site in ((problem.Trips as TripTable)?.Targets[point] ?? Enumerable.Range(0, candidates)).Append(candidates))
        {
            double trip = site < candidates ? problem.Trips.Between(point, site) : fallback;
            if (!double.IsFinite(trip) || trip > fallback)
                continue;
            sites.Add(site);
            costs.Add(weight * trip);
        }

        return ([.. sites], [.. costs]);
    }
}

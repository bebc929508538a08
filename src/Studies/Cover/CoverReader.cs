using Siting.Formats;
using Siting.Formats.Toml;
using Siting.SearchCore.Models.Cover;
using Siting.Studies.Places;
using Siting.Studies.Problems;
using Siting.Studies.Report;
using Siting.Studies.Results;

namespace Siting.Studies.Cover;

/// <summary>Reads a cover problem: its places, and who has which candidate in reach.</summary>
internal sealed class CoverReader(Section root, Action<string> warn)
{
    private const long MostPairs = 150_000_000;
    private readonly Faults faults = root.Source.Faults;

    public CoverStudy Read()
    {
        root.Allow(["model", "method", .. DemandTables.Keys, .. CoverQuestion.Keys, "level1", "level2", "report"]);
        CoverMethod method = faults.Try(() => root.Choice("method", "auto", "paper")) == "paper" ? CoverMethod.Paper : CoverMethod.Auto;
        var asked = CoverQuestion.Read(root);
        Level? one = faults.Try(() =>
            Level.Read(
                root.Table("level1") ?? throw root.Missing("level1", "[level1], followed by count = 5 and radius = 1000"),
                asked,
                isFirst: true
            )
        );
        Level? two = faults.Try(() => root.Table("level2") is { } section ? Level.Read(section, asked, isFirst: false) : null);
        faults.Try(() => two?.Section.Quantity("level1_radius", 0));
        (Section, string)[] radii = [.. one?.Radii ?? [], .. two?.Radii ?? []];
        var tables = new DemandTables(root, warn, radii, "cost", "level2_cost");
        double[]? Costs(string column, Level? level, int at) =>
            asked.Budget is null || level is null || level.Count == 0
                ? null
                : faults.Try(() => tables.Costs(column, tables.Existing.ElementAtOrDefault(at) ?? []));
        double[]?[] costs = [Costs("cost", one, 0), Costs("level2_cost", two, 1)];
        var report = new ReportKeys(root, warn, "levels");
        string[]? levelNames = faults.Try(() => LevelNames(root.Raw("report") as Section));
        faults.ThrowIfAny();

        (Distances distances, int[][] existing) = (tables.Distances, tables.Existing);
        double? Radius(Level? level, string key) => level is null ? null : faults.Try(() => distances.Limit(level.Section, key));
        (double radius, double? basicRadius, double? level2Radius) = (
            Radius(one, "radius") ?? 0,
            Radius(two, "level1_radius"),
            Radius(two, "radius")
        );
        int candidates = distances.To.Ids.Length;
        int Count(Level? level, int[] built)
        {
            if (level?.Count is { } count && (asked.Budget is null || (level == one && asked.HasCurve)))
                faults.Try(() => tables.CheckRoom(level.Section, count, built));
            return level is null ? 0 : Math.Min(level.Count ?? int.MaxValue, tables.Room(built));
        }

        (int count1, int count2) = (Count(one, existing[0]), Count(two, existing[1]));
        int[] Required(Level? level, int[] built) =>
            CandidateRules.Required(level?.Section, tables.Candidates, tables.Barred, built, level?.Count);
        var required = new CoverPlan(Required(one, existing[0]), Required(two, existing[1]));
        if (two is null)
            CandidateRules.CheckBarred(root, tables.Candidates, tables.Barred, existing[0]);
        tables.Finish();

        var context = new CoverContext(distances, radius, basicRadius ?? radius, level2Radius, tables.Notes, Provenance.Of(root.Source))
        {
            Backdrop = report.Finish(PlaceMap.Area(distances), [], []),
            LevelNames = levelNames ?? [],
        };
        WarnOfDistances(distances, radius, radii);
        DemandPoint[] points = Reach(context, tables.Weights, two is not null || existing[1].Length > 0, one!.Section);
        var problem = new CoverProblem(points, candidates, count1, count2, new CoverPlan(existing[0], existing[1]), method)
        {
            Required = required,
            Barred = tables.Barred,
            Target = asked.Target,
            HasCurve = asked.HasCurve,
            Budget = asked.Budget is { } limit ? new Budget(limit, [.. costs.SelectMany(level => level ?? new double[candidates])]) : null,
        };
        CheckBudget(problem);
        return new CoverStudy(problem, context);
    }

    private static string[] LevelNames(Section? report) =>
        report?.Raw("levels") switch
        {
            null => [],
            List<object> { Count: 1 or 2 } names when names.TrueForAll(name => name is string { Length: > 0 }) => [.. names.Cast<string>()],
            _ => throw report.Wrong("levels", "one or two names, such as [\"clinic\", \"hospital\"]"),
        };

    private void CheckBudget(CoverProblem problem)
    {
        if (problem.Budget is { } budget && budget.CostOf(problem.Required) is var spent && !budget.Allows(spent))
            throw root.Error(
                "budget",
                double.IsFinite(spent.Value)
                    ? $"the candidates that must open cost {Words.InFull(spent.Value)}, which is over the budget."
                    : "a candidate that must open has no cost.",
                "Give each a cost and raise the budget, or leave more to the search."
            );
    }

    private void WarnOfDistances(Distances distances, double radius, (Section, string)[] radii)
    {
        if (distances.UnitWarning(radius) is { } doubt)
            warn(doubt);
        foreach (string tooShort in ShortRadii(distances, radii))
            warn(tooShort);
        if (root.Path("distances") is not { } travel)
            return;
        if (distances.Travel?.Targets.Count(targets => targets.Length == 0) is > 0 and var cutOff)
            warn($"{travel} has no distance from {cutOff:N0} of the demand points, so they cannot be covered.");
        if (distances.To.Ids.Length - distances.Travel?.Targets.SelectMany(targets => targets).Distinct().Count() is > 0 and var idle)
            warn($"{travel} has no distance to {idle:N0} of the candidates, so they serve nobody.");
    }

    // Once a radius reaches something, all longer ones do.
    private static IEnumerable<string> ShortRadii(Distances distances, (Section Section, string Key)[] radii) =>
        radii
            .Where(radius => distances.Limit(radius.Section, radius.Key) > 0)
            .OrderBy(radius => distances.Limit(radius.Section, radius.Key))
            .Select(radius => distances.ShortRadiusWarning(radius.Section, radius.Key))
            .TakeWhile(warning => warning is not null)
            .OfType<string>();

    private static DemandPoint[] Reach(CoverContext context, double[]? weights, bool hasLevel2Facilities, Section level1)
    {
        long pairs = 0;
        List<int> candidates = [];
        return
        [
            .. context
                .Distances.Within(context.Level1Radius, context.Level1FromLevel2Radius, context.Level2Radius ?? 0)
                .Select(
                    (near, point) =>
                    {
                        int[] Within(double radius)
                        {
                            candidates.Clear();
                            foreach ((int target, double distance) in near)
                            {
                                if (distance <= radius)
                                    candidates.Add(target);
                            }

                            return (pairs += candidates.Count) <= MostPairs
                                ? [.. candidates]
                                : throw level1.Error(
                                    "radius",
                                    $"over {MostPairs:N0} pairs of a point and a candidate are in reach of each other.",
                                    "Check the radii's unit, or use fewer candidates."
                                );
                        }

                        return new DemandPoint(
                            weights?[point] ?? 1,
                            Within(context.Level1Radius),
                            hasLevel2Facilities ? Within(context.Level1FromLevel2Radius) : [],
                            context.Level2Radius is { } reach ? Within(reach) : null
                        );
                    }
                ),
        ];
    }

    private sealed record Level(Section Section, int? Count)
    {
        public (Section, string)[] Radii =>
            Section.Has("level1_radius") ? [(Section, "radius"), (Section, "level1_radius")] : [(Section, "radius")];

        public static Level Read(Section section, CoverQuestion asked, bool isFirst)
        {
            section.Allow(
                isFirst ? ["count", "radius", CandidateRules.MustOpen] : ["count", "radius", "level1_radius", CandidateRules.MustOpen]
            );
            int? count = section.Source.Faults.Try(() => asked.CountOf(section, isFirst));
            return section.Quantity("radius", 0) is null ? throw section.Missing("radius", "radius = 1000") : new Level(section, count);
        }
    }
}

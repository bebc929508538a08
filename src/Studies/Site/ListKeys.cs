using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Geo;
using Siting.SearchCore.Models.Site;
using Siting.SearchCore.Models.Site.Lists;
using Siting.SearchCore.Numerics;

namespace Siting.Studies.Site;

/// <param name="On">The listing, once the grid is known.</param>
/// <param name="Scenarios">The name of each, if it has them.</param>
internal sealed record AskedList(Func<Grid, Listing> On, string[] Scenarios, bool HasRanges);

/// <summary>Reads [results], [[scenario]], [sensitivity] and [two_stage], which say what is asked for besides the one best site.</summary>
internal static class ListKeys
{
    private const int MostOverlapping = 1000,
        MostSearches = 250,
        MostNoninferior = 50_000;

    public static AskedList Read(Section root, FactorKeys[] factors, double compactness, bool maximises, Action<string> warn)
    {
        string[] given = [.. ((string[])["results", "scenario", "sensitivity", "two_stage"]).Where(root.Has)];
        if (given.Length > 1)
            throw root.Error(
                given[1],
                $"both {given[0]} and {given[1]} say which sites to find.",
                "Keep one of them in each problem file."
            );
        bool hasRanges = AsksForRanges(root, factors);
        AskedList OnAnyGrid(Listing listing, params string[] names) => new(_ => listing, names, hasRanges);
        WarnOfGoals(root, factors, maximises, warn);
        if (root.Table("two_stage") is { } stages)
            return OnAnyGrid(ReadTwoStage(stages, maximises));
        if (root.Table("results") is { } results)
            return new(ReadResults(results, factors, warn), [], hasRanges);

        if (given is [] || (hasRanges && !root.Table("sensitivity")!.Has("share")))
            return OnAnyGrid(new BestOf(1));

        double[] weights = [.. factors.Select(factor => factor.Weight), compactness];
        (string Name, double[] Weights)[] sets = root.Table("sensitivity") is { } sensitivity
            ? [.. Vary(sensitivity, factors, weights)]
            : [.. root.Tables("scenario").Select((section, at) => ReadScenario(section, at, factors, weights))];
        if (sets.Length is 0 or > MostSearches)
            throw root.Error(given[0], $"there are {sets.Length} scenarios.", $"There must be from 1 to {MostSearches}.");
        if (sets.GroupBy(set => set.Name).FirstOrDefault(same => same.Count() > 1) is { } twins)
            throw root.Error(given[0], $"two scenarios are named {TextFile.Quote(twins.Key)}.", "Give each its own name.");
        return OnAnyGrid(
            new Scenarios([.. sets.Select(set => new WeightSet(SiteStudy.Minimised(set.Weights[..^1], maximises), set.Weights[^1]))]),
            [.. sets.Select(set => set.Name)]
        );
    }

    private static bool AsksForRanges(Section root, FactorKeys[] factors)
    {
        if (root.Table("sensitivity") is not { } sensitivity)
            return false;
        sensitivity.Allow("share", "ranges");
        bool asks = sensitivity.Flag("ranges") == true;
        return asks && Array.Find(factors, factor => factor.Name == RangeList.Compactness) is { } namesake
            ? throw namesake.Section.Error(
                "name",
                $"the ranges already use the name \"{RangeList.Compactness}\", for the shape's weight.",
                "Give this factor another name."
            )
            : asks;
    }

    /// <summary>A section's min_distance, on the grid.</summary>
    public static Spacing SpacingOf(Section section, double metres, Grid grid, Action<string> warn)
    {
        const double MostSpread = 0.01,
            Square = 1e-4;
        CellShape cell = grid.Cell
            ?? throw section.Error(
                "min_distance",
                "the rasters do not say how many metres a cell is.",
                "Georeference them in a projected system, such as UTM."
            );
        if (Ground.Of(grid).Scale.SideSpread is > MostSpread and var spread)
            warn(
                $"{section.PlaceOf("min_distance")}: on the ground, the sides of this grid's cells differ by {100 * spread:0.#}%, and min_distance goes by their mean. "
                    + "For better, work on a grid in a local system, such as UTM."
            );
        return new Spacing(metres / cell.Height, metres / cell.Width, Math.Abs(cell.Skew) < Square ? 0 : cell.Skew);
    }

    // A noninferior set goes by each factor's goal, and all else by the sign of its weight.
    private static void WarnOfGoals(Section root, FactorKeys[] factors, bool maximises, Action<string> warn)
    {
        bool isNoninferior = root.Table("results")?.Flag("noninferior") == true;
        foreach (FactorKeys factor in factors)
        {
            if (!isNoninferior && factor.Maximises != maximises && factor.Weight > 0)
                warn(
                    $"{factor.Section.PlaceOf("goal")}: a factor's goal counts only with noninferior = true. To turn this factor round, give it a negative weight."
                );
            if (isNoninferior && factor.Weight < 0 && !factor.Section.Has("goal"))
                warn(
                    $"{factor.Section.PlaceOf("weight")}: a noninferior set goes by a factor's goal, and not by the sign of its weight. Give it goal = \"{(maximises ? "min" : "max")}\"."
                );
        }
    }

    private static TwoStage ReadTwoStage(Section stages, bool maximises)
    {
        const int LongestSide = 64,
            LargestBlock = 10_000;
        stages.Allow("block", "max_blocks", "max_side", "min_open_share");
        (int block, int most) = (
            stages.Whole("block", 1) ?? throw stages.Missing("block", "block = 3"),
            stages.Whole("max_blocks", 1) ?? throw stages.Missing("max_blocks", "max_blocks = 9")
        );
        (int side, double share) = (stages.Whole("max_side", 1) ?? Math.Min(most, LongestSide), stages.Number("min_open_share", 0) ?? 0);
        return side > LongestSide ? throw stages.Wrong("max_side", $"at most {LongestSide}: use larger blocks")
            : block > LargestBlock ? throw stages.Wrong("block", $"at most {LargestBlock:N0}")
            : share > 1 ? throw stages.Wrong("min_open_share", "from 0 to 1")
            : new TwoStage(block, most, side, share, maximises);
    }

    private static Func<Grid, Listing> ReadResults(Section results, FactorKeys[] factors, Action<string> warn)
    {
        if (results.Flag("noninferior") == true)
        {
            results.Allow("noninferior", "limit");
            int limit = results.Whole("limit", 1) ?? Noninferior.UsualLimit;
            return limit <= MostNoninferior
                ? _ => new Noninferior([.. factors.Select(factor => factor.Maximises)], limit)
                : throw results.Wrong("limit", $"at most {MostNoninferior:N0}");
        }

        results.Allow("count", "overlap", "min_distance", "ties", "noninferior");
        (int count, bool overlap, bool ties, double metres) = (
            results.Whole("count", 1) ?? 1,
            results.Flag("overlap") ?? false,
            results.Flag("ties") ?? false,
            results.Measure("min_distance", Unit.Metre, 0) ?? 0
        );
        if (count > (overlap ? MostOverlapping : MostSearches))
            throw results.Wrong("count", $"at most {MostSearches} for separate sites, or {MostOverlapping:N0} with overlap = true");
        if (overlap && metres > 0)
            throw results.Error("min_distance", "sites that may overlap keep no distance.", "Remove overlap or min_distance.");
        if (
            !results.Has("count")
            && (
                ties ? "ties"
                : overlap ? "overlap"
                : metres > 0 ? "min_distance"
                : null
            )
                is { } idle
        )
            warn($"{results.PlaceOf(idle)}: {idle} does nothing without count, so one site is found. Add count = 5, for example.");
        if (overlap)
            return _ => new BestOf(count, ties);
        if (metres == 0)
            return _ => new Shortlist(count, OnlyTies: ties);
        return grid =>
        {
            Spacing apart = SpacingOf(results, metres, grid, warn);
            return new Shortlist(count, apart, ties);
        };
    }

    private static (string Name, double[] Weights) ReadScenario(Section scenario, int index, FactorKeys[] factors, double[] usual)
    {
        scenario.Allow("name", "weights", "compactness");
        Section? own = scenario.Table("weights");
        own?.Allow([.. factors.Select(factor => factor.Name)]);
        double[] weights =
        [
            .. factors.Select((factor, at) => own?.Number(factor.Name) ?? usual[at]),
            scenario.Number("compactness", 0) ?? usual[^1],
        ];
        return (scenario.Text("name") ?? $"scenario {index + 1}", weights);
    }

    private static IEnumerable<(string Name, double[] Weights)> Vary(Section sensitivity, FactorKeys[] factors, double[] weights)
    {
        decimal share = sensitivity.Percentage("share") ?? throw sensitivity.Missing("share", "share = \"20%\", or ranges = true");
        if (share is 0 or > 1)
            throw sensitivity.Wrong("share", "above 0% and at most 100%");
        yield return ("as given", weights);
        foreach (int moved in Enumerable.Range(0, weights.Length).Where(at => weights[at] != 0))
        {
            foreach (decimal change in new[] { share, -share })
                yield return (
                    $"{(moved < factors.Length ? factors[moved].Name : "(compactness)")} {100 * change:+0.###;-0.###}%",
                    [.. weights.Select((weight, at) => at == moved ? Amount.Product(weight, (double)(1 + change)) : weight)]
                );
        }
    }
}

using System.Globalization;
using System.Text.RegularExpressions;

namespace Siting.Bench.Targets;

/// <summary>What a width, several sites, a mean and weight ranges cost, against the plain solve of the same case.</summary>
internal static partial class BuildableSiteCosts
{
    private const int Seconds = 20;

    // The cases of 36 to 2,000 cells that are proved plain, but for those on all of Spearfish at compactness 20 or 100.
    private static readonly string[] Cases =
    [
        "wake-100-w50",
        "wake-400-w100",
        "wake-400-p42",
        "wake-2000-w300",
        "spearfish-9k-36-w20",
        "spearfish-9k-36-p14",
        "spearfish-9k-100-w50",
        "spearfish-36-w1",
        "spearfish-100-w5",
        "spearfish-222-w10",
        "spearfish-222-w50",
        "spearfish-222-p32",
        "spearfish-500-w200",
        "spearfish-1124-w300",
    ];

    public static void Run(Product product, string cases)
    {
        string path = Path.Combine(product.Folder("buildable"), "problem.toml");
        const string Apart = "count = 3\nmin_distance = 1000";
        (string Name, Func<int, string> Keys)[] variants =
        [
            ("Width, a third of the side", cells => $"cells = {cells}\nmin_width = '{Math.Ceiling(Math.Sqrt(cells) / 3)} cells'"),
            ("Width, half the side", cells => $"cells = {cells}\nmin_width = '{Math.Ceiling(Math.Sqrt(cells) / 2)} cells'"),
            ("Three, 1 km apart", cells => $"cells = {cells}\n{Apart}"),
            ("Three, at any distance", cells => $"cells = {cells}\ncount = 3"),
            ("Three that share a total", cells => $"cells = [{cells / 2}, {cells * 3 / 2}]\n{Apart}\ntotal_cells = {3 * cells}"),
            ("Mean", cells => $"cells = [{cells / 2}, {cells * 3 / 2}]\nobjective = 'mean'"),
            ("Ranges", cells => $"cells = {cells}"),
        ];
        Console.WriteLine(
            $"| Case | Plain | {string.Join(" | ", variants.Select(variant => variant.Name))} |\n|---|--:|{string.Concat(variants.Select(_ => "--:|"))}"
        );
        List<double[]> ratios = [];
        foreach (string name in Cases)
        {
            string text = Case.Movable(cases, $"site-{name}");
            double Time(Func<int, string> keys, bool hasRanges)
            {
                string changed = Size().Replace(text, size => keys(int.Parse(size.Groups[1].Value, CultureInfo.InvariantCulture)));
                File.WriteAllText(path, changed + (hasRanges ? "\n[sensitivity]\nranges = true\n" : ""));
                return product.Solve(path, Seconds) is { IsProved: true } run ? run.Seconds : double.PositiveInfinity;
            }

            double plain = Enumerable.Range(0, 3).Select(_ => Time(cells => $"cells = {cells}", false)).Order().ElementAt(1);
            ratios.Add([.. variants.Select(variant => Time(variant.Keys, variant.Name == "Ranges") / plain)]);
            Console.WriteLine($"| `{name}` | {plain:0.0} s | {Cells(ratios[^1])} |");
        }

        Console.WriteLine(
            $"| Median | | {Cells(variants.Select((_, at) => ratios.Select(row => row[at]).Order().ElementAt(ratios.Count / 2)))} |"
        );
    }

    private static string Cells(IEnumerable<double> ratios) =>
        string.Join(" | ", ratios.Select(ratio => double.IsFinite(ratio) ? $"{ratio:0.0}" : "gap"));

    [GeneratedRegex(@"(?m)^cells = (\d+)$")]
    private static partial Regex Size();
}

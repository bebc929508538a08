using System.CommandLine;
using System.Text.RegularExpressions;

namespace Siting.Bench;

/// <summary>The default method beside the paper's, each with and without restarts.</summary>
internal sealed partial class CoverMethods : Command
{
    private readonly Argument<string> folder = new("FOLDER");
    private readonly Argument<string[]> patterns = new("PATTERN");
    private readonly Option<string?> tier = new("--tier");
    private readonly Option<int> limit = new("--limit") { DefaultValueFactory = _ => 20 };
    private readonly Option<string?> siting = Product.Option();

    public CoverMethods()
        : base("methods", "Seconds to the best solution and to the proof, by cover method and restart mode.")
    {
        Arguments.Add(folder);
        Arguments.Add(patterns);
        foreach (Option option in new Option[] { tier, limit, siting })
            Options.Add(option);
        SetAction(Run);
    }

    [GeneratedRegex("\"([^\"]+\\.csv)\"")]
    private static partial Regex TableName();

    private void Run(ParseResult parsed)
    {
        using var product = new Product(parsed.GetValue(siting));
        Console.WriteLine("| Case | Default, always | Default, never | Paper, always | Paper, never |\n|---|--:|--:|--:|--:|");
        foreach (Case one in Case.Find(parsed.GetRequiredValue(folder), parsed.GetRequiredValue(patterns), parsed.GetValue(tier)))
        {
            string byPaper = Path.Combine(product.Folder("paper"), "problem.toml"),
                from = Path.GetDirectoryName(Path.GetFullPath(one.Path))!;
            File.WriteAllText(
                byPaper,
                "method = 'paper'\n"
                    + TableName().Replace(File.ReadAllText(one.Path), name => $"'{Path.Combine(from, name.Groups[1].Value)}'")
            );
            Measured[] runs =
            [
                .. new[] { one.Path, byPaper }.SelectMany(problem =>
                    ((string[])["always", "never"]).Select(mode => product.Solve(problem, parsed.GetValue(limit), 1, "--restarts", mode))
                ),
            ];
            double? best = runs.Max(run => run.Number("objective"));
            string Describe(Measured run) =>
                $"{(run.Number("objective") == best ? $"{run.Output!["search"]!["seconds_to_best"]!.GetValue<double>():0.0}" : "not found")} / {(run.IsProved ? $"{run.Seconds:0.0}" : "none")}";
            Console.WriteLine($"| {one.Name} | {string.Join(" | ", runs.Select(Describe))} |");
        }
    }
}

using System.CommandLine;

namespace Siting.Bench;

/// <summary>This build beside an earlier one, taking turns on each case so that both meet the same noise.</summary>
internal sealed class Releases : Command
{
    private const int Rounds = 3;
    private readonly Argument<string> earlier = new("EARLIER") { Description = "The earlier release's program." };
    private readonly Argument<string> folder = new("FOLDER");
    private readonly Argument<string[]> patterns = new("PATTERN");
    private readonly Option<string?> tier = new("--tier");
    private readonly Option<int> limit = new("--limit") { DefaultValueFactory = _ => 120 };
    private readonly Option<string?> siting = Product.Option();

    public Releases()
        : base("against", "Time on one thread, as a ratio to an earlier release's.")
    {
        Arguments.Add(earlier);
        Arguments.Add(folder);
        Arguments.Add(patterns);
        foreach (Option option in new Option[] { tier, limit, siting })
            Options.Add(option);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        using var product = new Product(parsed.GetValue(siting));
        int seconds = parsed.GetValue(limit);
        (double before, double now) = (0, 0);
        Console.WriteLine("| Case | Earlier | Now | Ratio | Branches earlier | Branches now |\n|---|--:|--:|--:|--:|--:|");
        foreach (Case one in Case.Find(parsed.GetRequiredValue(folder), parsed.GetRequiredValue(patterns), parsed.GetValue(tier)))
        {
            Measured Solve(string program) =>
                Measured.Run(program, ["solve", one.Path, "--json", "--threads", "1", "--time-limit", $"{seconds}s"], seconds + 30);
            (Measured Old, Measured New)[] runs =
            [
                .. Enumerable.Range(0, Rounds).Select(_ => (Solve(parsed.GetRequiredValue(earlier)), Solve(product.Path))),
            ];
            (double old, double own) = (
                Measured.Median(runs.Select(run => run.Old.Seconds)),
                Measured.Median(runs.Select(run => run.New.Seconds))
            );
            (before, now) = (before + old, now + own);
            Console.WriteLine(
                $"| {one.Name} | {old:0.00} s | {own:0.00} s | {own / old:0.00} | {runs[0].Old.Branches:N0} | {runs[0].New.Branches:N0} |"
            );
        }

        Console.WriteLine($"| All | {before:0.0} s | {now:0.0} s | {now / before:0.00} | | |");
    }
}

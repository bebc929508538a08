using System.CommandLine;

namespace Siting.Bench.Cliffs;

/// <summary>Draws problems from seeds, and shows the share that is proved soon and the gaps that are left.</summary>
internal sealed class CliffsCommand : Command
{
    private const int Soon = 10,
        WorstShown = 12;

    // A seed's model is at its last digit here.
    private static readonly string[] Models = ["site", "cover", "site", "undesirable", "site", "cover", "site", "access", "site", "cover"];

    private readonly Argument<int> first = new("SEED") { Description = "The first seed. Tune on those below 1,000, and report on others." };
    private readonly Argument<int> count = new("COUNT");
    private readonly Option<string?> model = new("--model") { Description = "Only the seeds of this model." };
    private readonly Option<int> limit = new("--limit")
    {
        Description = "Seconds. 0 only writes the problems.",
        DefaultValueFactory = _ => 60,
    };
    private readonly Option<int> threads = new("--threads") { DefaultValueFactory = _ => 2 };
    private readonly Option<string?> keep = new("--keep") { Description = "A folder for the problems." };
    private readonly Option<string> layers = new("--layers")
    {
        Description = "The real areas.",
        DefaultValueFactory = _ => "../shared/data/layers",
    };
    private readonly Option<string?> siting = Product.Option();

    public CliffsCommand()
        : base("cliffs", "The share of drawn problems that is proved within 10 s, and the worst gaps.")
    {
        Arguments.Add(first);
        Arguments.Add(count);
        foreach (Option option in new Option[] { model, limit, threads, keep, layers, siting })
            Options.Add(option);
        SetAction(Run);
    }

    private static void Summarise(List<Trial> trials, int seconds)
    {
        Console.WriteLine(
            $"\n| Model | Problems | Proved in {Soon} s | Proved in {seconds} s | Over 1% short | Worst gap |\n|---|--:|--:|--:|--:|--:|"
        );
        foreach (IGrouping<string, Trial> group in trials.GroupBy(trial => trial.Model).Concat(trials.GroupBy(_ => "all")))
        {
            string Share(Func<Trial, bool> counts) => $"{group.Count(counts)} ({(double)group.Count(counts) / group.Count():0%})";
            Console.WriteLine(
                $"| {group.Key} | {group.Count()} | {Share(trial => trial.IsProved && trial.Run.Seconds <= Soon)} | {Share(trial => trial.IsProved)} "
                    + $"| {group.Count(trial => trial.Gap > 0.01)} | {group.Max(trial => trial.Gap):0.0%} |"
            );
        }

        Console.WriteLine();
        foreach (Trial trial in trials.Where(trial => !trial.IsProved).OrderByDescending(trial => trial.Gap).Take(WorstShown))
            Console.WriteLine(
                $"{trial.Gap:0.00%}: {trial.Words}\n    dotnet run --project bench -c Release -- cliffs {trial.Seed} 1 --keep drawn"
            );
    }

    private void Run(ParseResult parsed)
    {
        using var product = new Product(parsed.GetValue(siting));
        int seconds = parsed.GetValue(limit);
        List<Trial> trials = [];
        foreach (int seed in Enumerable.Range(parsed.GetValue(first), parsed.GetValue(count)))
        {
            string kind = Models[seed % Models.Length];
            if (kind != (parsed.GetValue(model) ?? kind))
                continue;
            string folder = parsed.GetValue(keep) is { } kept
                    ? Directory.CreateDirectory(Path.Combine(kept, $"{seed}")).FullName
                    : product.Folder("drawn"),
                problem = Path.Combine(folder, "problem.toml");

            // Neighbouring seeds give related first numbers, so a seed's own generator picks the real one.
            var random = new Random(new Random(seed).Next() ^ (seed * 7919));
            (string words, string text) = kind switch
            {
                "site" => new DrawnSite(random, folder, parsed.GetRequiredValue(layers)).Draw(),
                "cover" => new DrawnPoints(random, folder).Cover(),
                "access" => new DrawnPoints(random, folder).Access(),
                _ => new DrawnPoints(random, folder).Undesirable(),
            };
            File.WriteAllText(problem, $"# {words}\n{text}");
            if (seconds == 0)
                continue;
            try
            {
                string[] arguments =
                [
                    "solve",
                    problem,
                    "--json",
                    "--threads",
                    $"{parsed.GetValue(threads)}",
                    "--time-limit",
                    $"{seconds}s",
                ];
                trials.Add(new Trial(seed, kind, words, Measured.Run(product.Path, arguments, seconds + 30)));
                Console.WriteLine(
                    $"{seed}, {kind}, {words}: {(trials[^1].IsProved ? "" : $"gap {trials[^1].Gap:0.00%}, ")}{trials[^1].Run.Seconds:0.0} s"
                );
            }
            catch (InvalidOperationException refusal)
            {
                Console.WriteLine(
                    $"{seed}, {kind}, {words}: left out, since this program cannot state it. {refusal.Message.Split('\n')[0]}"
                );
            }
        }

        if (trials.Count > 0)
            Summarise(trials, seconds);
    }

    private sealed record Trial(int Seed, string Model, string Words, Measured Run)
    {
        public bool IsProved => Run.IsProved || Run.Output?["status"]?.GetValue<string>() == "infeasible";

        /// <summary>Whole for a run with no answer, and for a front that is not finished.</summary>
        public double Gap =>
            IsProved ? 0
            : Model == "undesirable" ? 1
            : Run.Number("gap") ?? 1;
    }
}

using System.CommandLine;

namespace Siting.Bench;

/// <summary>What restarts gain on long searches. Both modes run side by side on one thread each, to share the noise.</summary>
internal sealed class RestartGains : Command
{
    private const double LongSeconds = 10;

    private readonly Argument<string[]> problems = new("PROBLEM") { Description = "Those that both modes prove within 10 s are left out." };
    private readonly Option<int> limit = new("--limit") { DefaultValueFactory = _ => 30 };
    private readonly Option<string?> siting = Product.Option();

    public RestartGains()
        : base("restarts", "How much sooner `auto` reaches the final solution and the proof than `never`.")
    {
        Arguments.Add(problems);
        Options.Add(limit);
        Options.Add(siting);
        SetAction(Run);
    }

    private static double GeometricMean(List<double> ratios) => ratios.Count == 0 ? double.NaN : Math.Exp(ratios.Average(Math.Log));

    // A run that ends on a worse solution counts with its whole time, which understates the other's lead.
    private static double SecondsToFinal(Measured run, Measured other)
    {
        bool maximises = run.Number("bound") > run.Number("objective") || other.Number("bound") > other.Number("objective");
        bool isBehind = maximises
            ? other.Number("objective") > run.Number("objective")
            : other.Number("objective") < run.Number("objective");
        return isBehind ? run.Seconds : run.Output!["search"]!["seconds_to_best"]!.GetValue<double>();
    }

    private void Run(ParseResult parsed)
    {
        using var product = new Product(parsed.GetValue(siting));
        List<double> finds = [],
            proofs = [];
        Console.WriteLine("| Search | Final solution, `auto` | `never` | Proof, `auto` | `never` |\n|---|--:|--:|--:|--:|");
        foreach (string problem in parsed.GetRequiredValue(problems))
        {
            Measured Solve(string mode) => product.Solve(problem, parsed.GetValue(limit), 1, "--restarts", mode);
            Task<Measured> beside = Task.Run(() => Solve("never"));
            (Measured auto, Measured never) = (Solve("auto"), beside.Result);
            if (Math.Max(auto.Seconds, never.Seconds) < LongSeconds)
                continue;
            (double with, double without) = (SecondsToFinal(auto, never), SecondsToFinal(never, auto));
            finds.Add(without / with);
            if (auto.IsProved || never.IsProved)
                proofs.Add(never.Seconds / auto.Seconds);
            Console.WriteLine($"| {problem} | {with:0.0} s | {without:0.0} s | {auto.Describe()} | {never.Describe()} |");
        }

        Console.WriteLine(
            $"In the geometric mean, `auto` reaches the final solution {GeometricMean(finds):0.00} times as soon on {finds.Count} searches,"
        );
        Console.WriteLine($"and the proof {GeometricMean(proofs):0.00} times as soon on the {proofs.Count} that either mode proves");
    }
}

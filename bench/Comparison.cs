using System.CommandLine;
using Siting.Bench.Peers;
using Siting.SearchCore.Numerics;
using Siting.Studies.Problems;

namespace Siting.Bench;

/// <summary>Runs us and the peers on each case, one process at a time, and prints a Markdown table.</summary>
internal sealed class Comparison : Command
{
    private readonly Argument<string> folder = new("FOLDER") { Description = "Problem files, and optionally expected.json." };
    private readonly Argument<string[]> patterns = new("PATTERN")
    {
        Description = "Cases to run, such as 'site-*'.",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private readonly Option<string?> tier = new("--tier") { Description = "Only this tier of expected.json." };
    private readonly Option<int> limit = new("--limit") { Description = "Seconds for each solver.", DefaultValueFactory = _ => 120 };
    private readonly Option<bool> alone = new("--alone") { Description = "Leave the peers out." };
    private readonly Option<string?> siting = Product.Option();

    public Comparison()
        : base("compare", "Siting beside HiGHS and SCIP, on one thread each.")
    {
        Arguments.Add(folder);
        Arguments.Add(patterns);
        foreach (Option option in new Option[] { tier, limit, alone, siting })
            Options.Add(option);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        using var product = new Product(parsed.GetValue(siting));
        int seconds = parsed.GetValue(limit);
        Console.WriteLine("| Case | Siting | less start | MB | HiGHS | MB | SCIP | MB | Ratio |\n|---|--:|--:|--:|--:|--:|--:|--:|--:|");
        foreach (Case one in Case.Find(parsed.GetRequiredValue(folder), parsed.GetValue(patterns) ?? [], parsed.GetValue(tier)))
        {
            double tiny = product.Solve(product.TinyProblem(), 10).Seconds;
            Measured ours = product.Solve(one.Path, seconds);
            Measured[] peers = parsed.GetValue(alone)
                ? []
                : [.. PeerCommand.Solvers.Select(solver => PeerCommand.Measure(solver, one.Path, seconds))];
            Console.WriteLine(Row(one, ours, Measured.Less(ours.Seconds, tiny), peers, seconds));
        }
    }

    private static string Row(Case one, Measured ours, double net, Measured[] peers, int limit)
    {
        bool maximises = ProblemFile.Read(one.Path).Maximises;
        IEnumerable<double?> valid =
        [
            one.BestKnown(maximises),
            ours.Number("objective"),
            .. peers.Select(peer => peer.Number("objective")),
        ];
        double? best = maximises ? valid.Max() : valid.Min();
        double PeerSeconds(Measured peer) => peer.IsProved ? Math.Min(limit, peer.Number("seconds")!.Value) : limit;
        string Describe(Measured peer) =>
            peer.IsProved ? $"{PeerSeconds(peer):0.00} s{(peer.Number("objective") is null ? ", in pieces" : "")}"
            : peer.Output?["note"]?.GetValue<string>() is { } note ? note
            : (best, peer.Number("bound")) is ({ } objective, { } bound) ? $"gap {Precision.Gap(objective, bound):0.0%}"
            : "no bound";

        string own = ours.IsProved ? $"{ours.Seconds:0.00} s | {net:0.00} s" : $"gap {ours.Number("gap"):0.00%} | ";
        string others =
            peers.Length == 0 ? " | | |" : string.Join(" | ", peers.Select(peer => $"{Describe(peer)} | {peer.PeakMegabytes:0}"));
        string ratio =
            peers.Length > 0 && ours.IsProved
                ? $"{(peers.Any(peer => peer.IsProved) ? "" : "> ")}{peers.Min(PeerSeconds) / net:#,0.0}"
                : "";
        string answer =
            (ours.Number("objective"), one.BestKnown(maximises)) is ({ } found, { } known)
            && one.Reference?["tier"]?.GetValue<string>() == "hard"
                ? $" ({found:N0}; known {known:N0})"
                : "";
        return $"| {one.Name}{answer} | {own} | {ours.PeakMegabytes:0} | {others} | {ratio} |";
    }
}

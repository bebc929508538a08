namespace Siting.Bench.Targets;

/// <summary>The 18 scenarios of Lin and Kao's Table 2, each beside the exact optimum.</summary>
internal static class TwoStageTable
{
    public static void Run(Product product, string cases)
    {
        (string Case, int[][] Blocks)[] sizes =
        [
            (
                "site-spearfish-9k-16-p10",
                [
                    [4, 6, 9],
                    [2, 4, 9],
                    [1, 4, 9],
                ]
            ),
            (
                "site-spearfish-9k-36-p14",
                [
                    [9, 12, 16],
                    [4, 9, 12],
                    [4, 9, 16],
                ]
            ),
        ];
        Console.WriteLine("| Case | Optimum | Block | Above the optimum, for each `max_blocks` |\n|---|--:|--:|---|");
        foreach ((string name, int[][] blocks) in sizes)
        {
            double optimum = product.Solve(Path.Combine(cases, $"{name}.toml"), 120).Number("objective")!.Value;
            foreach ((int block, int[] counts) in blocks.Select((counts, at) => (at + 2, counts)))
            {
                string Cell(int most)
                {
                    string problem = Path.Combine(product.Folder("two-stage"), "problem.toml");
                    File.WriteAllText(
                        problem,
                        $"{Case.Movable(cases, name)}\n[two_stage]\nblock = {block}\nmax_blocks = {most}\nmax_side = 4\nmin_open_share = 0.75\n"
                    );
                    Measured run = Measured.Run(product.Path, ["solve", problem, "--json", "--threads", "1"], 120);
                    return run.Number("bound") <= optimum
                        ? $"{most}: {(run.Number("objective") / optimum) - 1:0.0%}"
                        : throw new InvalidOperationException("A two-stage bound passes the optimum.");
                }

                Console.WriteLine($"| {name} | {optimum:N0} | {block} | {string.Join("; ", counts.Select(Cell))} |");
            }
        }
    }
}

namespace Siting.Bench.Targets;

/// <summary>One thread against two on long searches, and how closely time limits are kept.</summary>
internal static class ThreadScaling
{
    private static readonly int[] ShortLimits = [1, 4];

    public static void Run(Product product, string cases)
    {
        string[] problems = [LongSearch.Write(product.Folder("threads"), 900, 2), LongSearch.HeavySite(cases)];
        Console.WriteLine("| Search | One thread | Two threads | Ratio | Branches | Two solves at once |\n|---|--:|--:|--:|--:|--:|");
        foreach (string problem in problems)
        {
            (Measured one, Measured two) = (product.Solve(problem, 150), product.Solve(problem, 150, 2));

            // Two solves that share nothing show what the machine's two cores can give.
            Task<Measured> beside = Task.Run(() => product.Solve(problem, 150));
            double together = (product.Solve(problem, 150).Seconds + beside.Result.Seconds) / 2;
            Console.WriteLine(
                $"| {Path.GetFileNameWithoutExtension(problem)} | {one.Describe()} | {two.Describe()} | {one.Seconds / two.Seconds:0.00} | {two.Branches / one.Branches:0.00} | {2 * one.Seconds / together:0.00} |"
            );
        }
    }

    public static void TimeLimits(Product product, string cases)
    {
        string[] problems =
        [
            .. Case.Find(cases, [], "hard").Select(one => one.Path),
            LargeCover.Write(product.Folder("large-cover")),
            Province.Write(product.Folder("province"), 3163, 1, 10_100, 300),
        ];
        (double seconds, string problem, int limit) = problems
            .SelectMany(problem => ShortLimits.Select(limit => (Late: Overrun(product, problem, limit), problem, limit)))
            .Max();
        Console.WriteLine($"A time limit was passed by at most {seconds:0.0} s: {Path.GetFileName(problem)} at {limit} s");
    }

    private static double Overrun(Product product, string problem, int limit) =>
        Measured.Run(product.Path, ["solve", problem, "--json", "--threads", "2", "--time-limit", $"{limit}s"], limit + 60).Seconds - limit;
}

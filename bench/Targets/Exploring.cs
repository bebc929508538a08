using System.Diagnostics;
using Microsoft.Playwright;

namespace Siting.Bench.Targets;

/// <summary>How soon the workbench's page answers a change of weight, and whether its memory grows. It needs Chromium.</summary>
internal static class Exploring
{
    private const int Changes = 200,
        Quarter = Changes / 4;

    private const string Recipe = "recipe-spearfish";

    // Each time ends with the frame that shows it.
    private const string Change = """
        async (weight) => {
          const [field, status] = [document.querySelector('[data-id="factor.0.weight"] [type=text]'), document.getElementById('status')];
          const start = performance.now();
          const until = async (holds) => {
            while (!holds()) await new Promise(requestAnimationFrame);
            return (performance.now() - start) / 1000;
          };
          field.value = weight;
          field.dispatchEvent(new Event('input'));
          return [await until(() => status.dataset.objective), await until(() => status.matches('.proved'))];
        }
        """;

    public static void Run(Product product, string cases) => RunAsync(product, cases).GetAwaiter().GetResult();

    private static async Task RunAsync(Product product, string cases)
    {
        string problem = Path.Combine(cases, $"{Recipe}.toml");
        using Process server = Process.Start(
            new ProcessStartInfo(product.Path, ["explore", problem, "--no-browser"]) { RedirectStandardOutput = true }
        )!;
        try
        {
            using IPlaywright playwright = await Playwright.CreateAsync();
            await using IBrowser browser = await OutputCosts.LaunchAsync(playwright);
            IPage page = await browser.NewPageAsync();
            await page.GotoAsync((await server.StandardOutput.ReadLineAsync())!);
            await page.Locator("body[aria-busy=false]").WaitForAsync();
            (var random, List<(string Weight, double First, double Proof, double Megabytes)> runs) = (new Random(1), []);
            for (int change = 0; change < Changes; change++)
            {
                string weight = $"{0.5 + (2.5 * random.NextDouble()):0.000}";
                double[] seconds = await page.EvaluateAsync<double[]>(Change, weight);
                runs.Add((weight, seconds[0], seconds[1], Lab.Megabytes(server)));
            }

            string Spread(IEnumerable<double> times) =>
                $"{Measured.Median(times):0.00} s in the median, {times.Order().ElementAt(Changes * 95 / 100):0.00} s for 95%, and {times.Max():0.00} s at most";
            Console.WriteLine($"A first site: {Spread(runs.Select(run => run.First))}");
            Console.WriteLine($"Its proof: {Spread(runs.Select(run => run.Proof))}");
            server.Kill();
            double Solve(string weight)
            {
                string variant = Path.Combine(product.Folder("explore"), "problem.toml");
                File.WriteAllText(
                    variant,
                    Case.Movable(cases, Recipe)
                        .Replace("name = \"slope\"", $"name = \"slope\"\nweight = {weight}", StringComparison.Ordinal)
                );
                return product.Solve(variant, 60, Environment.ProcessorCount).Seconds;
            }

            double[] ratios =
            [
                .. runs.Take(3).Concat(runs.OrderByDescending(run => run.Proof).Take(2)).Select(run => run.Proof / Solve(run.Weight)),
            ];
            Console.WriteLine(
                $"Against siting solve --json, the first three proofs and the two slowest take {string.Join(", ", ratios.Select(ratio => $"{ratio:0.00}"))} of the time"
            );
            Console.WriteLine(
                $"Median MB of each {Quarter} changes: {string.Join(", ", runs.Chunk(Quarter).Select(some => $"{Measured.Median(some.Select(run => run.Megabytes)):0}"))}"
            );
        }
        finally
        {
            server.Kill();
        }
    }
}

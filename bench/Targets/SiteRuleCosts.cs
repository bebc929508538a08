namespace Siting.Bench.Targets;

/// <summary>What rules and lists cost, against the plain solve of the same case.</summary>
internal static class SiteRuleCosts
{
    public static void Run(Product product, string cases)
    {
        string folder = product.Folder("site-rules");
        Measured Solve(string name, string after = "[site]", string keys = "", string tables = "")
        {
            string text = Case.Movable(cases, name);
            File.WriteAllText(
                Path.Combine(folder, "problem.toml"),
                $"{text.Replace(after, $"{after}\n{keys}", StringComparison.Ordinal)}\n{tables}\n"
            );
            return product.Solve(Path.Combine(folder, "problem.toml"), 120);
        }

        const string Large = "site-spearfish-222-w100";
        (double tiny, Measured plain) = (product.Solve(product.TinyProblem(), 10).Seconds, Solve(Large));
        Console.WriteLine(
            "| Variant | Objective | Sites | Time | Times the plain solve | The same, less start |\n|---|--:|--:|--:|--:|--:|"
        );
        void Row(string variant, Measured run, bool compares = true) =>
            Console.WriteLine(
                $"| {variant} | {run.Number("objective"):N0} | {run.Output!["solutions"]!.AsArray().Count:N0} | {(run.IsProved ? $"{run.Seconds:0.00} s" : "not proved")} | "
                    + (
                        compares
                            ? $"{run.Seconds / plain.Seconds:0.0} | {(run.Seconds - tiny) / Measured.Less(plain.Seconds, tiny):0.0} |"
                            : "| |"
                    )
            );
        Row("plain", plain);
        Row("five sites 1 km apart", Solve(Large, tables: "[results]\ncount = 5\nmin_distance = 1000"));
        Row("the best 20, overlapping", Solve(Large, tables: "[results]\ncount = 20\noverlap = true"));
        Row("`max_corners = 3`", Solve(Large, keys: "max_corners = 3"));
        Row("`max_corners = 1` at compactness 50, where it binds", Solve("site-spearfish-222-w50", keys: "max_corners = 1"));
        foreach ((string factor, System.Text.Json.Nodes.JsonNode? total) in plain.Output!["solutions"]![0]!["factors"]!.AsObject())
            Row(
                $"`max_total` of {factor} at 90% of the optimum's",
                Solve(Large, $"name = \"{factor}\"", $"max_total = {Math.Floor(0.9 * total!.GetValue<double>())}")
            );
        Row(
            "noninferior set of `site-spearfish-50-12-w100`",
            Solve("site-spearfish-50-12-w100", tables: "[results]\nnoninferior = true"),
            compares: false
        );
        foreach (int cells in (int[])[30, 100])
        {
            string twoFactors = Case.Movable(cases, "site-spearfish-50-12-w100")
                    .Replace("cells = 12", $"cells = {cells}", StringComparison.Ordinal),
                problem = Path.Combine(folder, "front.toml");
            twoFactors = twoFactors[..twoFactors.LastIndexOf("[[factor]]", StringComparison.Ordinal)]
                .Replace("compactness = 100", "", StringComparison.Ordinal);
            File.WriteAllText(problem, $"{twoFactors}[results]\nnoninferior = true\n");
            Row($"noninferior set of {cells} cells on `spearfish-50`, by slope and road", product.Solve(problem, 120), compares: false);
        }
    }
}

namespace Siting.Bench.Targets;

/// <summary>What certificates cost on the core cases, on one thread.</summary>
internal static class Certificates
{
    public static void Run(Product product, string cases)
    {
        string folder = product.Folder("certified");
        double Median(params string[] arguments) =>
            Measured.Median(Enumerable.Range(0, 3).Select(_ => Measured.Run(product.Path, arguments, 600).Seconds));
        (double Solve, double Certified, double Verify, double Megabytes) Measure(string problem)
        {
            string[] solve = ["solve", problem, "--json", "--threads", "1", "--out", folder];
            return (
                Median(solve),
                Median([.. solve, "--certificate"]),
                Median("verify", problem, folder, "--json"),
                new FileInfo(Path.Combine(folder, "proof.sitingproof")).Length / 1e6
            );
        }

        // A tiny problem gives the start-up of each command, with the writing of the files.
        (double Solve, double Certified, double Verify, double) tiny = Measure(LongSearch.Write(product.Folder("tiny"), 4, 1, 1, 1));
        List<(string Name, double Certifying, double Verifying, double Megabytes)> rows = [];
        Console.WriteLine("| Case | Solve | Certifying | Verifying | Proof |\n|---|--:|--:|--:|--:|");
        foreach (Case one in Case.Find(cases, [], "core"))
        {
            (double plain, double certified, double verify, double megabytes) = Measure(one.Path);
            double solving = Measured.Less(plain, tiny.Solve),
                certifying = Measured.Less(certified, plain),
                verifying = Measured.Less(verify, tiny.Verify);
            rows.Add((Path.GetFileNameWithoutExtension(one.Path), certifying / solving, verifying / certifying, megabytes));
            Console.WriteLine($"| {rows[^1].Name} | {solving:0.00} s | {certifying:0.00} s | {verifying:0.00} s | {megabytes:0.000} MB |");
        }

        void Sum(string what, Func<(string Name, double Certifying, double Verifying, double Megabytes), double> figure) =>
            Console.WriteLine(
                $"{what}: {Measured.Median(rows.Select(figure)):0.###} in the median, and {rows.Max(figure):0.###} for {rows.MaxBy(figure).Name}"
            );
        Sum("Certifying over solving", row => row.Certifying);
        Sum("Verifying over certifying", row => row.Verifying);
        Sum("MB of a proof", row => row.Megabytes);
    }
}

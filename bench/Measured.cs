using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Siting.Bench;

/// <summary>One run of a program that prints JSON.</summary>
/// <param name="Output">Null if it printed nothing or had to be killed.</param>
internal sealed record Measured(JsonNode? Output, double Seconds, double PeakMegabytes)
{
    public static Measured Run(string program, IEnumerable<string> arguments, double killAfterSeconds)
    {
        var clock = Stopwatch.StartNew();
        using Process process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(),
            errors = process.StandardError.ReadToEndAsync();
        long peak = 0;
        while (!process.WaitForExit(clock.Elapsed.TotalSeconds < 2 ? 20 : 100))
        {
            peak = Math.Max(peak, PeakBytes(process));
            if (clock.Elapsed.TotalSeconds > killAfterSeconds)
                process.Kill();
        }

        double seconds = clock.Elapsed.TotalSeconds;
        if (process.ExitCode is 1 or 2)
            throw new InvalidOperationException($"{program} {string.Join(' ', arguments)} failed: {errors.Result}");

        // HiGHS prints its log whatever it is told.
        int start = output.Result.IndexOf('{', StringComparison.Ordinal);
        return new Measured(start < 0 ? null : JsonNode.Parse(output.Result[start..]), seconds, peak / 1e6);
    }

    /// <summary>The median of several runs if they are short, since those are the ones that noise distorts.</summary>
    public static Measured Steady(string program, string[] arguments, double killAfterSeconds)
    {
        List<Measured> runs = [Run(program, arguments, killAfterSeconds)];
        while (
            runs.Count
            < (
                runs[0].Seconds < 1 ? 5
                : runs[0].Seconds < 5 ? 3
                : 1
            )
        )
            runs.Add(Run(program, arguments, killAfterSeconds));
        return runs.OrderBy(run => run.Seconds).ElementAt(runs.Count / 2) with { PeakMegabytes = runs.Max(run => run.PeakMegabytes) };
    }

    /// <summary>One process's time less another's, down to a floor below which that is noise.</summary>
    public static double Less(double seconds, double other) => Math.Max(0.05, seconds - other);

    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted[sorted.Length / 2];
    }

    public string Describe() => IsProved ? $"{Seconds:0.0} s" : $"a gap of {Number("gap"):0.00%} after {Seconds:0} s";

    public double? Number(string field) => Output?[field]?.GetValue<double>();

    public double Branches => Output!["search"]!["branches"]!.GetValue<double>();

    public bool IsProved => Output?["status"]?.GetValue<string>() == "optimal";

    private static long PeakBytes(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }
}

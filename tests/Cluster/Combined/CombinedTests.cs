using Siting.Library;
using Siting.Tests.Support;
using Xunit.Abstractions;

namespace Siting.Tests.Cluster.Combined;

/// <summary>Everything with everything. SITING_COMBINED=0-499 names other seeds than the usual few.</summary>
public sealed class CombinedTests(ITestOutputHelper output) : IDisposable
{
    private readonly TestLab lab = new();

    [SkippableFact]
    public async Task ADrawnProblem_HasOneAnswerEveryWay_OrIsRefusedByName()
    {
        int[] range = [.. (Environment.GetEnvironmentVariable("SITING_COMBINED") ?? "0-24").Split('-').Select(int.Parse)];
        Tools.Find("ogr2ogr");
        await using Browser browser = await Browser.OpenAsync("about:blank");
        lab.StartSeed();
        lab.StartNode("a");
        lab.StartNode("b");
        await using var cluster = new ClusterConnection(lab.Join);
        List<string> tried = [],
            failures = [];
        for (int seed = range[0]; seed <= range[^1]; seed++)
        {
            using DrawnProblem drawn = DrawnProblem.From(seed);
            tried.AddRange([drawn.Frame.Name, .. drawn.Data.KindsUsed]);
            browser.Troubles.Clear();
            if (await Record.ExceptionAsync(new Journey(seed, drawn, cluster, browser, tried.Add).RunAsync) is { } failure)
                failures.Add($"Seed {seed}, {drawn.Frame.Name}: {failure}\n{drawn.Text}");
        }

        output.WriteLine(string.Join('\n', tried.Order().CountBy(what => what).Select(each => $"{each.Value,4} {each.Key}")));
        Assert.True(failures.Count == 0, $"{failures.Count} failed:\n{string.Join('\n', failures)}");
    }

    public void Dispose() => lab.Dispose();
}

using Siting.Tests.Support;

namespace Siting.Tests.EndToEnd.Outputs;

public sealed class PageTests : IDisposable
{
    private readonly Scratch files = new();

    [SkippableFact]
    public async Task ASiteReport_DrawsItsMaps_AndShowsAHostileNameAsText()
    {
        await using Browser report = await Report(Hostile.Problem(files));
        Assert.Contains(Hostile.Name, await report.Page.Locator("h2").AllInnerTextsAsync());
        Assert.StartsWith("Proved", await report.Page.InnerTextAsync(".verdict"));
        Assert.Equal(
            new[] { 30, 0 },
            await report.Page.EvaluateAsync<int[]>(
                "[document.querySelector('.map img').naturalWidth, document.querySelectorAll('img[src=x]').length]"
            )
        );
        Assert.Equal(await report.Page.Locator(".map").CountAsync(), await report.Page.Locator(".leaflet-control-scale").CountAsync());
        Assert.Empty(report.Troubles);
    }

    [SkippableFact]
    public async Task ACoverReport_ShowsWhoIsCovered()
    {
        await using Browser report = await Report(Tools.Example("clinics"));
        Assert.Contains("Not covered", await report.Page.InnerTextAsync(".legend"));
        Assert.Contains("villages.csv", await report.Page.Locator("dt").AllInnerTextsAsync());
        Assert.Empty(report.Troubles);
    }

    [SkippableFact]
    public async Task ChoosingAPointOnTheFront_ShowsThatPlan()
    {
        await using Browser report = await Report(Tools.Example("six-towns"));
        float[] last = await report.Page.EvaluateAsync<float[]>(
            "(({ x, y }) => [x, y])(Chart.getChart(document.querySelector('.chart canvas')).getDatasetMeta(0).data[6])"
        );
        await report
            .Page.Locator(".chart canvas")
            .First.ClickAsync(
                new()
                {
                    Position = new() { X = last[0] - 2, Y = last[1] - 2 },
                }
            );
        await report.Page.WaitForFunctionAsync("document.querySelector('select').value.startsWith('Plan 7: cost 22,682.41')");
        Assert.EndsWith(
            $": {File.ReadAllLines(files["out/front.csv"])[^1].Split(',')[5].Replace(';', ',')}",
            await report.Page.InnerTextAsync(".chosen")
        );
        Assert.Empty(report.Troubles);
    }

    public void Dispose() => files.Dispose();

    private Task<Browser> Report(string problem)
    {
        Assert.Equal(0, Running.Siting("solve", problem, "--out", files["out"]).ExitCode);
        return Browser.OpenAsync(new Uri(files["out/report.html"]).AbsoluteUri);
    }
}

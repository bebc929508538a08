using System.Net;
using System.Text.RegularExpressions;
using Siting.Tests.Support;

namespace Siting.Tests.Outputs;

public sealed class PageTests : IDisposable
{
    private const string Hostile = "</script><img src=x onerror=alert(1)>";
    private readonly TestLab lab = new();

    [SkippableFact]
    public async Task ASiteReport_DrawsItsMaps_AndShowsAHostileNameAsText()
    {
        await using Browser report = await Report(HostileProblem());
        Assert.Contains(Hostile, await report.Page.Locator("h2").AllInnerTextsAsync());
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
            $": {File.ReadAllLines(lab.Files["out/front.csv"])[^1].Split(',')[5].Replace(';', ',')}",
            await report.Page.InnerTextAsync(".chosen")
        );
        Assert.Empty(report.Troubles);
    }

    [SkippableFact]
    public async Task TheDashboard_ShowsANodeJoinAndAJobEnd()
    {
        lab.StartSeed("--web-port", "0");
        string url = File.ReadAllText(lab.Files["seed/dashboard.txt"]).Trim();
        await using Browser dashboard = await Browser.OpenAsync(url);
        lab.Submit(HostileProblem());
        await dashboard.WaitForAsync("#health", "is waiting");
        lab.StartNode(Hostile);
        await dashboard.WaitForAsync("#nodes td", Hostile);
        await dashboard.WaitForAsync("#jobs td", "optimal");
        await dashboard.Page.FrameLocator("iframe").Locator(".map img").WaitForAsync();
        await dashboard.Page.ClickAsync("#jobs a");
        await dashboard.WaitForAsync(".verdict", "Proved optimal");
        Assert.Empty(dashboard.Troubles);

        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(url) };
        Assert.Contains("\nsiting_jobs{state=\"finished\"} 1\n", await http.GetStringAsync("metrics"));
        Assert.Equal(HttpStatusCode.MethodNotAllowed, (await http.PostAsync("api/state", null)).StatusCode);
        http.DefaultRequestHeaders.Host = "elsewhere.example";
        Assert.Equal(HttpStatusCode.Unauthorized, (await http.GetAsync("api/state")).StatusCode);
    }

    [SkippableFact]
    public void OffLoopback_TheDashboardNeedsItsToken_WhichDoesNotJoin()
    {
        Tools.Find("curl");
        using var network = new Namespaces(lab.Files.Root);
        network.AddHost(1, isShielded: false, seesFiles: true);
        Running seed = network.Start(
            1,
            "seed",
            "--data",
            lab.Files["seed"],
            "--host",
            Namespaces.Address(1),
            "--web-port",
            "8080",
            "--threads",
            "0"
        );
        seed.WaitFor("The seed is ready");
        string[] parts = File.ReadAllText(lab.Files["seed/dashboard.txt"]).Trim().Split("?token=");
        string Status(string route) =>
            network.Shell(1, $"curl -s --noproxy '*' -o /dev/null -w '%{{http_code}}' '{parts[0]}{route}'").Trim();
        Assert.Equal(
            ["401", "401", "401", "200", "200"],
            new[] { "", "metrics", "api/state?token=0", $"?token={parts[1]}", "healthz" }.Select(Status)
        );
        Assert.Contains(
            "wrong token",
            network.Start(1, "status", "--join", Regex.Replace(lab.Join, "//.*@", $"//{parts[1]}@")).Wait().Errors
        );
        Assert.DoesNotContain(parts[1], seed.Said);
    }

    public void Dispose() => lab.Dispose();

    private string HostileProblem()
    {
        lab.Files.RandomGrid("land.asc", 30, 1);
        return lab.Files.Write(
            "site.toml",
            $"model = 'site'\n[site]\ncells = 9\ncompactness = 90\n[[factor]]\nname = '{Hostile}'\nraster = 'land.asc'\nmax_value = 95\n"
        );
    }

    private Task<Browser> Report(string problem)
    {
        Assert.Equal(0, Running.Siting("solve", problem, "--out", lab.Files["out"]).ExitCode);
        return Browser.OpenAsync(new Uri(lab.Files["out/report.html"]).AbsoluteUri);
    }
}

using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using Siting.Tests.Support;

namespace Siting.Tests.Cluster;

public sealed class DashboardTests : IDisposable
{
    private readonly TestLab lab = new();

    [SkippableFact]
    public async Task TheDashboard_ShowsANodeJoinAndAJobEnd()
    {
        lab.StartSeed("--web-port", "0");
        string url = File.ReadAllText(lab.Files["seed/dashboard.txt"]).Trim();
        await using Browser dashboard = await Browser.OpenAsync(url);
        lab.Submit(Hostile.Problem(lab.Files));
        await dashboard.WaitForAsync("#health", "is waiting, since no node offers it a thread");
        await dashboard.WaitForAsync("#jobs td", "normal");
        lab.StartNode(Hostile.Name);
        await dashboard.WaitForAsync("#nodes td", Hostile.Name);
        await dashboard.WaitForAsync("#jobs td", "optimal");
        await dashboard.Page.FrameLocator("iframe").Locator(".map .label").WaitForAsync();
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
    public async Task TheDashboard_FollowsAFrontWhoseFirstPlanStays_AndSaysWhenTheSeedIsLost()
    {
        Running seed = lab.StartSeed("--web-port", "0", "--threads", "1");
        string whole = lab.Submit(Tools.Example("six-towns"));
        lab.Await(whole);
        foreach (string file in Directory.GetFiles(Tools.Example("six-towns", "")))
            lab.Files.Write(Path.GetFileName(file), File.ReadAllText(file).Replace("impact_radius", "#"));
        string cheapest = lab.Submit(lab.Files["problem.toml"]);
        lab.Await(cheapest);
        await using Browser dashboard = await Browser.OpenAsync(File.ReadAllText(lab.Files["seed/dashboard.txt"]).Trim());
        ILocator shown = dashboard.Page.FrameLocator("iframe").Locator("figcaption").First;
        await shown.GetByText("Where the waste goes.").WaitForAsync();

        // From here on the second job seems to have grown into the first: the same objective, and more plans.
        await dashboard.Page.RouteAsync("**/map", async route =>
            await route.FulfillAsync(
                new() { Response = await route.FetchAsync(new() { Url = route.Request.Url.Replace(cheapest, whole) }) }
            )
        );
        await dashboard.Page.RouteAsync("**/api/state", async route =>
        {
            JsonNode state = JsonNode.Parse(await (await route.FetchAsync()).TextAsync());
            JsonArray jobs = state["cluster"]["jobs"].AsArray();
            jobs[1]["answerHash"] = (string)jobs[0]["answerHash"];
            await route.FulfillAsync(new() { Body = state.ToJsonString() });
        });
        await shown.GetByText("The plans.").WaitForAsync();
        Assert.Empty(dashboard.Troubles);

        await dashboard.Page.UnrouteAllAsync(new() { Behavior = UnrouteBehavior.Wait });
        seed.Kill();
        await dashboard.WaitForAsync("#health", "The seed does not answer. These figures are");
        string first = await dashboard.Page.InnerTextAsync("#health");
        await dashboard.Page.WaitForFunctionAsync("first => document.getElementById('health').textContent !== first", first);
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
}

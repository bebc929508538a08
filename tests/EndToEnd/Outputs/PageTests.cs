using Microsoft.Playwright;
using Siting.Studies.Problems;
using Siting.Tests.Support;

namespace Siting.Tests.EndToEnd.Outputs;

public sealed class PageTests : InputTests
{
    [SkippableTheory]
    [InlineData(1280)]
    [InlineData(360)]
    public async Task ASiteMap_IsSwitched_PointedAt_AndMovedByKeys(int width)
    {
        await using Browser report = await Open(Read(District.Write(Files, $"[report]\ntitle = '{Hostile.Name}'")), width);
        ILocator figure = report.Page.Locator("#figure-0"),
            map = figure.Locator(".map"),
            legend = figure.Locator(".legend");
        Assert.Equal(Hostile.Name, await report.Page.InnerTextAsync("h1"));
        Says(await PointAt(map, 13.5 / 40, 2.5 / 30, width), "Open land", "price: 35", "distance to river: 2,250 m", "Row 2, column 13");
        Says(
            await PointAt(map, 10.5 / 40, 24.3 / 30, width),
            "Closed: within 600 m of village; within 100 m of river",
            "distance to village: 400 m"
        );
        Says(await PointAt(map, 10.5 / 40, 20.5 / 30, width), $"{District.Village} (village)");

        string[] before = [await ColourAt(map, 0.3, 0.1), await ColourAt(map, 0.25, 0.55)];
        Says(await legend.InnerTextAsync(), "All factors together", "Closed by a rule", "village");
        await figure.GetByLabel("Score for river").CheckAsync();
        await figure.GetByLabel("Closed by a rule").UncheckAsync();
        await figure.GetByLabel("Within 100 m of river").PressAsync("Space");
        await figure.GetByLabel("village", new() { Exact = true }).UncheckAsync();
        Assert.Empty(before.Intersect([await ColourAt(map, 0.3, 0.1), await ColourAt(map, 0.25, 0.55)]));
        Says(await legend.InnerTextAsync(), "Score for river", "Within 100 m of river");
        Assert.DoesNotMatch("village|Closed by|All factors", await legend.InnerTextAsync());

        // The middle of the map is far from the site and the river, which leave the legend with the view.
        foreach (string key in new[] { "+", "+", "+", "ArrowRight", "ArrowUp" })
            await map.PressAsync(key);
        Assert.Matches(@"Row 1[34], column 20", await map.Locator(".tip").InnerTextAsync());
        Assert.DoesNotMatch("The site|Within", await legend.InnerTextAsync());
        await map.PressAsync("Home");
        Assert.Contains("The site", await legend.InnerTextAsync());
        await AssertSound(report, width);
    }

    [SkippableTheory]
    [InlineData(1280)]
    [InlineData(360)]
    public async Task PlansOfAFront_ArePicked_AndSetSideBySide(int width)
    {
        await using Browser report = await Open(ProblemFile.Read(Tools.Example("region")), width);
        IPage page = report.Page;
        string[][] open = [.. File.ReadLines(Files["out/front.csv"]).Skip(1).Select(line => line.Split(',')[5].Split("; "))];
        async Task AssertShows(int side, int plan) =>
            Assert.Equal(
                open[plan - 1].Order(),
                (await page.Locator("#figure-0 .map").Nth(side).Locator(".label.answer").AllTextContentsAsync()).Order()
            );
        await AssertShows(0, 1);
        await page.Locator(".chart circle").Nth(open.Length - 1).ClickAsync();
        await AssertShows(0, open.Length);
        await page.GetByRole(AriaRole.Combobox, new() { Name = "Show" }).PressAsync("Home");
        await page.GetByLabel("Beside it").SelectOptionAsync("1");
        await AssertShows(0, 1);
        await AssertShows(1, 2);
        Says(await page.InnerTextAsync(".differences"), "-133,552", $"Open site, only in plan 2", open[1].Except(open[0]).First());
        Assert.Matches(@"Ivyham\s+160,000\s+Northdale pit", await page.Locator(".tables").First.InnerTextAsync());
        await page.GetByLabel("Haul").UncheckAsync();
        Assert.All(await page.Locator("#figure-0 .legend").AllInnerTextsAsync(), legend =>
            Assert.Equal((false, true), (legend.Contains("Haul"), legend.Contains("Impact radius, 8 km")))
        );
        await AssertSound(report, width);
    }

    [SkippableTheory]
    [InlineData(1280)]
    [InlineData(360)]
    public async Task ACoverMap_TellsOfAPlace_AndLetsThePageScroll(int width)
    {
        Files.Write("towns.csv", $"id,x,y,weight\nWest,0,0,50\nEast,1000,600,9\n{Hostile.Name},500,300,1234.5\nNear,560,380,2");
        await using Browser report = await Open(ReadCover("towns.csv", radius: 100), width);
        ILocator map = report.Page.Locator(".map").First;
        Says(await PointAt(map, 0.5, 0.5, width), Hostile.Name, "weight: 1,234.5", "Covered");
        string scale = await map.Locator(".scale").TextContentAsync();
        await map.HoverAsync();
        double top = await report.Page.EvaluateAsync<double>("scrollY");
        await report.Page.Mouse.WheelAsync(0, 200);
        await report.Page.WaitForFunctionAsync("top => scrollY > top", top);
        Assert.Equal("pan-x pan-y", await map.EvaluateAsync<string>("map => getComputedStyle(map).touchAction"));
        Assert.Equal(scale, await map.Locator(".scale").TextContentAsync());
        await report.Page.GetByLabel("Zoom in").First.ClickAsync(new() { ClickCount = 2 });
        Assert.NotEqual(scale, await map.Locator(".scale").TextContentAsync());
        await AssertSound(report, width);
    }

    [SkippableTheory]
    [InlineData("model = 'access'\ncount = 3", 1280)]
    [InlineData("model = 'cover'\nlevel1 = { count = 3, radius = 10 }", 360)]
    public async Task APointOfACurve_IsPutOnTheMap(string keys, int width)
    {
        Files.Write("towns.csv", "id,x,y,weight\nWest,0,0,50\nEast,1000,600,9\nMiddle,500,300,900\nNorth,400,700,2");
        await using Browser report = await Open(Read($"demand = 'towns.csv'\ncurve = true\n{keys}"), width);
        async Task<string[]> Named() =>
            [.. (await report.Page.Locator("#figure-0 .map").First.Locator(".label.answer").AllTextContentsAsync()).Order()];
        Assert.Equal(["East", "Middle", "West"], await Named());
        await report.Page.Locator(".chart circle").First.ClickAsync();
        Assert.Equal(["Middle"], await Named());
        await AssertSound(report, width);
    }

    [SkippableFact]
    public async Task TheBackground_IsFetchedOnlyWhenTurnedOn_AndLiesInItsPlace()
    {
        await using Browser report = await Open(
            Read(District.Write(Files, "[report]\nbackground = { tiles = 'http://127.0.0.1:9/{z}/{x}/{y}.svg', credit = 'Our office' }")),
            1280
        );
        Assert.Empty(report.Troubles);

        // The tiles are red east of the site's centre and north of it. By GDAL, that is at 15.040096 E and 46.971070 N.
        (double east, double south) = (
            0.5 + (15.040096 / 360),
            0.5 - (Math.Asinh(Math.Tan(double.DegreesToRadians(46.971070))) / Math.Tau)
        );
        await report.Page.RouteAsync("http://127.0.0.1:9/**", route =>
        {
            double[] tile = [.. route.Request.Url[..^4].Split('/')[3..].Select(double.Parse)];
            (double left, double bottom) = (
                256 * ((east * Math.Pow(2, tile[0])) - tile[1]),
                256 * ((south * Math.Pow(2, tile[0])) - tile[2])
            );
            return route.FulfillAsync(
                new()
                {
                    ContentType = "image/svg+xml",
                    Body =
                        $"<svg xmlns='http://www.w3.org/2000/svg' width='256' height='256'><path d='M{left} {bottom}h9999v-9999h-9999z' fill='red'/></svg>",
                }
            );
        });
        ILocator figure = report.Page.Locator("#figure-0"),
            map = figure.Locator(".map");
        await figure.GetByLabel("Nothing").CheckAsync();
        await figure.GetByLabel("Background map").CheckAsync();
        await report.WaitForAsync(".system", "Background: Our office");
        (double x, double y) = (30.5 / 40, 10.5 / 30);
        Running.Until(() => ColourAt(map, x + 0.005, y - 0.005).Result == "255,0,0", () => "The tiles were never drawn.");
        Assert.DoesNotContain("255,0,0", new[] { await ColourAt(map, x - 0.005, y - 0.005), await ColourAt(map, x + 0.005, y + 0.005) });
    }

    /// <summary>At shares of the map's width and height, with a mouse or on a phone with a finger.</summary>
    private static async Task<string> PointAt(ILocator map, double across, double down, int width)
    {
        LocatorBoundingBoxResult box = await map.BoundingBoxAsync();
        var at = new Position { X = (float)(across * box.Width), Y = (float)(down * box.Height) };
        await (width < 500 ? map.TapAsync(new() { Position = at }) : map.HoverAsync(new() { Position = at }));
        await map.Locator(".tip > div").First.WaitForAsync();
        string told = await map.Locator(".tip").InnerTextAsync();
        await map.PressAsync("Escape");
        return told;
    }

    private static async Task<string> ColourAt(ILocator map, double across, double down)
    {
        const string Read = """
            async ([png, across, down]) => {
              const picture = await createImageBitmap(new Blob([Uint8Array.from(atob(png), letter => letter.charCodeAt(0))]));
              const pen = new OffscreenCanvas(picture.width, picture.height).getContext('2d');
              pen.drawImage(picture, 0, 0);
              return pen.getImageData(across * picture.width, down * picture.height, 1, 1).data.slice(0, 3).join();
            }
            """;
        return await map
            .Page.EvaluateAsync<string>(Read, new object[] { Convert.ToBase64String(await map.ScreenshotAsync()), across, down })
            .ConfigureAwait(false);
    }

    private static async Task AssertSound(Browser report, int width)
    {
        const string Collisions = """
            [...document.querySelectorAll('.map')].flatMap(map => d3.cross(map.querySelectorAll('text'), map.querySelectorAll('text')).filter(([one, other]) => {
              const [a, b] = [one.getBoundingClientRect(), other.getBoundingClientRect()];
              return one !== other && a.left < b.right && b.left < a.right && a.top < b.bottom - 1 && b.top < a.bottom - 1;
            }).map(([one]) => one.textContent))
            """;
        Assert.Empty(await report.Page.EvaluateAsync<string[]>(Collisions));
        Assert.InRange(await report.Page.EvaluateAsync<int>("document.documentElement.scrollWidth"), 0, width);
        Assert.Equal(0, await report.Page.Locator("img, main script").CountAsync());
        Assert.Empty(report.Troubles);
    }

    private async Task<Browser> Open(IStudy study, int width)
    {
        await Deliver(study);
        return await Browser.OpenReportAsync(Files["out/report.html"], width);
    }
}

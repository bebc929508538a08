using Siting.Studies.Report;
using Siting.Studies.Results;
using Siting.Tests.Support;

namespace Siting.Tests.EndToEnd.Outputs;

public sealed class LayoutTests : InputTests
{
    [SkippableFact]
    public async Task AWideTable_FitsTheScreenAndThePage()
    {
        const int WidthOfA4 = 715;
        Files.Grid("land.asc", "11111.25 22222.5", "33333 44444");
        string factors = string.Concat(Enumerable.Range(1, 12).Select(at => $"[[factor]]\nname = 'factor_{at}'\nraster = 'land.asc'\n"));
        Result result = await Solve(Read($"model = 'site'\nsite.cells = 2\nresults.count = 2\n{factors}"));
        await using Browser report = await Browser.OpenAsync(new Uri(Files.Write("report.html", ReportPage.Render(result))).AbsoluteUri);
        Assert.Contains("Shared with first", await report.Page.Locator("th").AllInnerTextsAsync());
        foreach (var (media, width) in new[] { (Microsoft.Playwright.Media.Screen, 1100), (Microsoft.Playwright.Media.Print, WidthOfA4) })
        {
            await report.Page.SetViewportSizeAsync(width, 800);
            await report.Page.EmulateMediaAsync(new() { Media = media });
            Assert.True(
                await report.Page.EvaluateAsync<bool>(
                    "[...document.querySelectorAll('table')].every(t => t.offsetWidth <= t.parentNode.clientWidth)"
                ),
                $"{media}"
            );
        }
    }
}

using Microsoft.Playwright;

namespace Siting.Tests.Support;

/// <summary>One page in the system's Chromium. Whatever goes wrong in it is noted.</summary>
internal sealed class Browser(IPlaywright playwright, IBrowser browser, IPage page) : IAsyncDisposable
{
    public IPage Page => page;

    public List<string> Troubles { get; } = [];

    public static async Task<Browser> OpenAsync(string url, int width = 1280)
    {
        string chromium = Tools.Find("chromium");
        IPlaywright playwright = await Playwright.CreateAsync();
        IBrowser browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium });
        bool isFile = url.StartsWith("file:", StringComparison.Ordinal);
        var opened = new Browser(
            playwright,
            browser,
            await browser.NewPageAsync(
                new()
                {
                    Offline = isFile,
                    ViewportSize = new() { Width = width, Height = 800 },
                    HasTouch = width < 500,
                }
            )
        );
        opened.Page.SetDefaultTimeout((float)Running.Patience.TotalMilliseconds / 4);
        opened.Page.Console += (_, message) => opened.Note(message.Type == "error", message.Text);
        opened.Page.PageError += (_, error) => opened.Note(true, error);
        opened.Page.Dialog += (_, dialog) => opened.Note(true, $"A dialog: {dialog.Message}");
        opened.Page.Request += (_, request) => opened.Note(isFile && request.Url.StartsWith("http", StringComparison.Ordinal), request.Url);
        await opened.Page.GotoAsync(url);
        return opened;
    }

    /// <summary>A report, once all its maps are drawn.</summary>
    public static async Task<Browser> OpenReportAsync(string path, int width = 1280)
    {
        Browser opened = await OpenAsync(new Uri(path).AbsoluteUri, width);
        Assert.Empty(opened.Troubles);
        await opened.Page.Locator("body[aria-busy=false]").WaitForAsync();
        return opened;
    }

    public Task WaitForAsync(string selector, string text) => page.Locator(selector, new() { HasText = text }).First.WaitForAsync();

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
    }

    private void Note(bool isTrouble, string what)
    {
        lock (Troubles)
            Troubles.AddRange(isTrouble ? [what] : []);
    }
}

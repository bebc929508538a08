using Microsoft.Playwright;

namespace Siting.Tests.Support;

/// <summary>One page in the system's Chromium. Whatever goes wrong in it is noted.</summary>
internal sealed class Browser(IPlaywright playwright, IBrowser browser, IPage page) : IAsyncDisposable
{
    public IPage Page => page;

    public List<string> Troubles { get; } = [];

    public static async Task<Browser> OpenAsync(string url)
    {
        string chromium = Tools.Find("chromium");
        IPlaywright playwright = await Playwright.CreateAsync();
        IBrowser browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium });
        bool isFile = url.StartsWith("file:", StringComparison.Ordinal);
        var opened = new Browser(playwright, browser, await browser.NewPageAsync(new() { Offline = isFile }));
        opened.Page.SetDefaultTimeout((float)Running.Patience.TotalMilliseconds);
        opened.Page.Console += (_, message) => opened.Note(message.Type == "error", message.Text);
        opened.Page.PageError += (_, error) => opened.Note(true, error);
        opened.Page.Dialog += (_, dialog) => opened.Note(true, $"A dialog: {dialog.Message}");
        opened.Page.Request += (_, request) => opened.Note(isFile && request.Url.StartsWith("http", StringComparison.Ordinal), request.Url);
        await opened.Page.GotoAsync(url);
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

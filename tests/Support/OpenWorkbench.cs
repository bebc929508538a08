using Microsoft.Playwright;

namespace Siting.Tests.Support;

/// <summary>`siting explore`, with its page in a browser.</summary>
internal sealed class OpenWorkbench(Running program, Browser browser) : IAsyncDisposable
{
    public IPage Page => browser.Page;

    public Running Program => program;

    public static string AddressOf(Running program)
    {
        program.WaitFor("token=");
        return program.Said.Split('\n')[0];
    }

    public static async Task<OpenWorkbench> StartAsync(string problem, params string[] more)
    {
        Tools.Find("chromium");
        var program = Running.Start(["explore", problem, "--no-browser", .. more]);
        try
        {
            return new OpenWorkbench(program, await Browser.OpenAsync(AddressOf(program)));
        }
        catch
        {
            program.Dispose();
            throw;
        }
    }

    /// <summary>Once the search has ended and its map is drawn.</summary>
    public async Task<double> ObjectiveAsync()
    {
        await Page.Locator("body[aria-busy=false]").WaitForAsync();
        Assert.Empty(browser.Troubles);
        return double.Parse(await Page.Locator("#status").GetAttributeAsync("data-objective"));
    }

    public ILocator Field(string label) => Page.GetByRole(AriaRole.Textbox, new() { Name = label });

    public Task PressAsync(string button) => Page.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).ClickAsync();

    public Task WaitForAsync(string selector, string text) => browser.WaitForAsync(selector, text);

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        program.Dispose();
    }
}

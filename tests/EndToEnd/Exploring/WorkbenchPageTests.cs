using System.Text.Json.Nodes;
using Microsoft.Playwright;
using Siting.Library;
using Siting.Tests.Support;

namespace Siting.Tests.EndToEnd.Exploring;

public sealed class WorkbenchPageTests : IDisposable
{
    private readonly Scratch files = new();

    [SkippableFact]
    public async Task ASite_IsWeighedDrawnComparedAndSaved()
    {
        await using OpenWorkbench bench = await OpenWorkbench.StartAsync(
            files.Write("p.toml", District.Write(files, $"[report]\ntitle = '{Hostile.Name}'"))
        );
        double first = await bench.ObjectiveAsync();
        Assert.Equal(Hostile.Name, await bench.Page.Locator("h1").TextContentAsync());
        await bench.WaitForAsync("[data-id='factor.0.weight'] .range", "Same site from");
        await bench.PressAsync("Pin to compare");

        await bench.Page.GetByLabel("Weights: Price, slider").FillAsync("2");
        Assert.Equal(first + 102, await bench.ObjectiveAsync());
        await bench.Page.GetByRole(AriaRole.Checkbox, new() { Name = "Distance to village" }).UncheckAsync();
        await Draw(bench, "Keep out", (0.62, 0.2), (0.9, 0.2), (0.9, 0.5), (0.62, 0.5));
        double moved = await bench.ObjectiveAsync();
        Assert.True(moved > first + 102);

        await Draw(bench, "My own site", (0.1, 0.1), (0.3, 0.1), (0.2, 0.3));
        await bench.WaitForAsync("#own", "It breaks the rules");
        await bench.WaitForAsync("#own", "worse than the best");
        await bench.WaitForAsync("#pin-table tr", "Weights: Price12");
        await bench.WaitForAsync("#pin-map", "The site");

        await bench.PressAsync("Undo");
        await bench.PressAsync("Undo");
        Assert.Equal(first + 102, await bench.ObjectiveAsync());
        await bench.Page.ReloadAsync();
        await bench.ObjectiveAsync();
        await bench.PressAsync("Redo");
        await SaveAndExport(bench, moved, "sites.gpkg");
    }

    [SkippableTheory]
    [InlineData("clinics", "Clinics: Radius", "5.5 km", "Must open as clinic", "Pick my own hospitals", "level1")]
    [InlineData("libraries", "How many new ones", "5", "Must open", "Pick my own facilities", "open")]
    [InlineData("region", "At least this far apart", "9000", "Must open", "Pick my own sites", "open")]
    public async Task Facilities_AreOpenedBarredComparedAndSaved(
        string example,
        string field,
        string value,
        string opens,
        string picks,
        string list
    )
    {
        await using OpenWorkbench bench = await OpenWorkbench.StartAsync(files.Example(example));
        double first = await bench.ObjectiveAsync();
        await bench.PressAsync("Pin to compare");
        await bench.Field(field).FillAsync(value);
        await bench.ObjectiveAsync();
        await bench.PressAsync("Take this answer as my own plan");
        await bench.WaitForAsync("#own", "meets every rule");

        // A chosen facility is barred by its name, and the first vacant candidate that a click meets is opened.
        string chosen = (await bench.Page.Locator("#decisions button").First.TextContentAsync())[..^2];
        await bench.Page.GetByLabel("Find a candidate").FillAsync(chosen);
        await bench.Page.Keyboard.PressAsync("Enter");
        await bench.PressAsync("Barred");
        await bench.WaitForAsync("#own", $"\"{chosen}\" is barred");
        await bench.ObjectiveAsync();
        string opened = await ClickACandidate(bench, except: chosen);
        await bench.PressAsync(opens);
        double decided = await bench.ObjectiveAsync();
        await bench.WaitForAsync("#pin-table tr", $"Barred{chosen}");

        await bench.PressAsync("Clear my own plan");
        await bench.PressAsync(picks);
        await bench.Page.GetByLabel("Find a candidate").FillAsync(opened);
        await bench.Page.Keyboard.PressAsync("Enter");
        await bench.WaitForAsync("#own", "breaks the rules");

        await bench.PressAsync("Go back to the settings of pin 1");
        Assert.Equal(first, await bench.ObjectiveAsync());
        await bench.PressAsync("Undo");
        JsonNode result = await SaveAndExport(bench, decided, "plan.gpkg");
        string[] ids = [.. result["solutions"][0][list].AsArray().Select(id => (string)id)];
        Assert.Equal((true, false), (ids.Contains(opened), ids.Contains(chosen)));
    }

    [SkippableFact]
    public async Task AfterTwentyQuickChanges_OnlyTheLastOnesAnswerIsShown_AndNoneBesideOtherSettings()
    {
        await using OpenWorkbench bench = await OpenWorkbench.StartAsync(files.Write("p.toml", District.Write(files)));
        await bench.ObjectiveAsync();
        double[][] seen = await bench.Page.EvaluateAsync<double[][]>(
            """
            async () => {
              const [field, status, seen] = [document.querySelector('[data-id="factor.0.weight"] [type=text]'), document.getElementById('status'), []];
              const note = () => status.dataset.objective && seen.push([Number(field.value), Number(status.dataset.objective)]);
              new MutationObserver(note).observe(status, { attributes: true });
              for (let weight = 2; weight <= 21; weight++) {
                field.value = weight;
                field.dispatchEvent(new Event('input'));
                note();
                await new Promise((wake) => setTimeout(wake, 25 * (weight % 5)));
              }
              while (document.body.ariaBusy !== 'false') await new Promise(requestAnimationFrame);
              return seen;
            }
            """
        );

        // At each weight the best site is the same, and its prices add up to 102.
        Assert.All(seen, pair => Assert.InRange(pair[1] - (102 * pair[0]), 31.3, 102));
        Assert.Equal((21 * 102) + 31.305, await bench.ObjectiveAsync(), 1e-9);

        await bench.Field("shape: Size").FillAsync("many");
        await bench.WaitForAsync("[data-id='site.cells'] .trouble", "It must be a whole number");
        Assert.Equal("", await bench.Page.Locator("#brief").TextContentAsync());
        Assert.DoesNotContain("The site", await bench.Page.Locator("#board .legend").TextContentAsync());
        bench.Program.Signal("INT");
        Assert.Equal(0, bench.Program.Wait().ExitCode);
        await bench.WaitForAsync("#notice", "Siting does not answer");
    }

    public void Dispose() => files.Dispose();

    private static async Task<Func<double, double, (float X, float Y)>> MapOf(OpenWorkbench bench)
    {
        await bench.Page.Locator("main").EvaluateAsync("main => main.scrollTo(0, 0)");
        LocatorBoundingBoxResult box = await bench.Page.Locator("#board .map").BoundingBoxAsync();
        return (across, down) => (box.X + (float)(across * box.Width), box.Y + (float)(down * box.Height));
    }

    private static async Task Draw(OpenWorkbench bench, string tool, params (double X, double Y)[] corners)
    {
        await bench.PressAsync(tool);
        Func<double, double, (float X, float Y)> at = await MapOf(bench);
        foreach ((int number, (float x, float y)) in corners.Select(corner => at(corner.X, corner.Y)).Index())
            await bench.Page.Mouse.ClickAsync(x, y, new() { ClickCount = number == corners.Length - 1 ? 2 : 1 });
    }

    private async Task<string> ClickACandidate(OpenWorkbench bench, string except)
    {
        string[] vacant =
        [
            .. Directory
                .GetFiles(files.Root, "*.csv")
                .SelectMany(File.ReadLines)
                .Where(row => row.EndsWith(",0", StringComparison.Ordinal))
                .Select(row => row.Split(',')[0]),
        ];
        Func<double, double, (float X, float Y)> at = await MapOf(bench);
        for (int step = 0; step < 400; step++)
        {
            (float x, float y) = at(0.25 + (0.025 * (step % 20)), 0.2 + (0.04 * (step / 20)));
            await bench.Page.Mouse.ClickAsync(x, y);
            if (await bench.Page.Locator(".menu b").AllTextContentsAsync() is [var name] && name != except && vacant.Contains(name))
                return name;
            await bench.Page.Keyboard.PressAsync("Escape");
        }

        throw new InvalidOperationException("No click met a candidate.");
    }

    private async Task<JsonNode> SaveAndExport(OpenWorkbench bench, double expected, string package)
    {
        Assert.Equal(expected, await bench.ObjectiveAsync());
        Assert.Contains(Studies.Results.Words.Number(expected), await bench.Page.Locator("main").InnerTextAsync());
        await bench.Page.GetByLabel("Name", new() { Exact = true }).FillAsync("mine");
        await bench.PressAsync("Save");
        await bench.WaitForAsync("#saved", "As in mine.toml");
        Assert.Equal(expected, (double)Running.Siting("solve", files["mine.toml"], "--json").Json["objective"]);

        await bench.PressAsync("Export report and GIS files");
        await bench.WaitForAsync("#notice", "Wrote report.html");
        Assert.Contains("Siting report on mine.toml", File.ReadAllText(files["mine-result/report.html"]));
        Assert.True(File.Exists(files[$"mine-result/{package}"]));
        Assert.Equal(expected, Problem.Load(files["mine.toml"]).Evaluate(files["mine-result/result.json"])[0].Objective.Value, 1e-6);
        return JsonNode.Parse(File.ReadAllText(files["mine-result/result.json"]));
    }
}

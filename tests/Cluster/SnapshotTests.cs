using System.Text.Json.Nodes;
using Siting.Tests.Support;

namespace Siting.Tests.Cluster;

/// <summary>What users write programs against.</summary>
public class SnapshotTests
{
    [Fact]
    public async Task OtherCommandsFieldsAndRoutes_AreAsReleased()
    {
        using var lab = new TestLab();
        string problem = lab.Files["site/problem.toml"];
        lab.StartSeed("--threads", "1", "--web-port", "0");
        List<string> lines = [];
        JsonNode Note(string name, Finished run)
        {
            lines.AddRange(Fields(run.Json, name));
            return run.Json;
        }

        Note("init", Running.Siting("init", "site", lab.Files["site"], "--json"));
        Note("prepare", Running.Siting("prepare", problem, "--out", lab.Files["prepared"], "--json"));
        Note("inspect raster", Running.Siting("inspect", lab.Files["site/soil.tif"], "--json"));
        Note("inspect vector", Running.Siting("inspect", lab.Files["site/roads.geojson"], "--json"));
        Note("inspect table", Running.Siting("inspect", Tools.Example("region", "sites.csv"), "--json"));
        Note("evaluate", Running.Siting("evaluate", problem, lab.Files["site/proposal.geojson"], "--json"));
        Running.Siting("solve", Tools.Example("six-towns", "problem.toml"), "--certificate", "--out", lab.Files["certified"]);
        Note("verify", Running.Siting("verify", Tools.Example("six-towns", "problem.toml"), lab.Files["certified"], "--json"));
        string job = (string)Note("solve --detach", lab.Run("solve", problem, "--detach", "--json"))["id"];
        lab.Run("result", job, "--wait", "--json");
        Note("status", lab.Run("status", "--json"));

        var dashboard = new Uri(File.ReadAllText(lab.Files["seed/dashboard.txt"]).Trim());
        using var client = new HttpClient(new HttpClientHandler { UseProxy = false });
        foreach (string route in new[] { "/", "/api/state", "/jobs/{id}/report", "/jobs/{id}/map", "/metrics", "/healthz" })
        {
            using HttpResponseMessage page = await client.GetAsync(new Uri(dashboard, route.Replace("{id}", job) + dashboard.Query));
            lines.Add($"GET {route} {(int)page.StatusCode} {page.Content.Headers.ContentType.MediaType}");
            if (route == "/metrics")
                lines.AddRange(
                    (await page.Content.ReadAsStringAsync()).Split('\n').Where(line => line.StartsWith("# TYPE", StringComparison.Ordinal))
                );
        }

        Snapshots.Compare("other-outputs", lines);
    }

    private static IEnumerable<string> Fields(JsonNode value, string path) =>
        value switch
        {
            JsonObject fields => fields.SelectMany(field => Fields(field.Value, $"{path}.{field.Key}").Append($"{path}.{field.Key}")),
            JsonArray items => items.SelectMany(item => Fields(item, path + "[]")),
            _ => [],
        };
}

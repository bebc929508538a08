using System.Text.Json.Nodes;
using Siting.Tests.Support;

namespace Siting.Tests.Cluster;

/// <summary>A list whose first entry is proved has a gap of 0, and must not read as done.</summary>
public sealed class UnfinishedTests : IDisposable
{
    private const string Site = "model = 'site'\n[site]\ncells = 400\ncompactness = 30\n[[factor]]\nraster = 'land.asc'\n";
    private readonly TestLab lab = new();

    [SkippableFact]
    public async Task StatusAndTheDashboard_ShowHowMuchOfAListIsProved()
    {
        // The second scenario, with next to no price on the outline, takes days.
        lab.Files.RandomGrid("land.asc", 60, 1);
        string keys = "[[scenario]]\ncompactness = 100000\n[[scenario]]\ncompactness = 0.01";
        lab.StartSeed("--threads", "1", "--web-port", "0");
        string id = lab.Submit(lab.Files.Write("p.toml", Site + keys));
        lab.Until(cluster => cluster.Jobs is [{ Entries.Proved: 1 }]);
        lab.Run("cancel", id);

        JsonNode job = lab.Run("status", "--json").Json["jobs"][0];
        Assert.Equal((0, false, 1), ((double)job["gap"], (bool)job["complete"], (int)job["entries"]["proved"]));
        Assert.Matches("0%.*no: 1 of 2 proved", lab.Run("status").Output);
        await using Browser dashboard = await Browser.OpenAsync(File.ReadAllText(lab.Files["seed/dashboard.txt"]).Trim());
        await dashboard.WaitForAsync("#jobs td", "no: 1 of 2 proved");
        Assert.Empty(dashboard.Troubles);
    }

    public void Dispose() => lab.Dispose();
}

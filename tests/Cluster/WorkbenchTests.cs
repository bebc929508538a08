using Siting.Library;
using Siting.Tests.Support;

namespace Siting.Tests.Cluster;

public sealed class WorkbenchTests : IDisposable
{
    private readonly TestLab lab = new();

    [SkippableFact]
    public async Task ASearchThatIsSentToTheLab_GoesOnBesideOtherSettings_AndAfterTheWorkbench()
    {
        lab.StartSeed("--threads", "1");
        await using OpenWorkbench bench = await OpenWorkbench.StartAsync(lab.EndlessProblem, "--join", lab.Join, "--threads", "1");
        await bench.WaitForAsync("#verdict", "Not proved yet");
        await bench.PressAsync("Send to the lab");
        await bench.WaitForAsync("#detail", "in the lab");
        await bench.Field("Level 2 facilities: How many").FillAsync("0");
        Assert.Equal(0, await bench.ObjectiveAsync());
        await bench.WaitForAsync("#pin-table tr", "Proofsearching");
        ClusterJob job = Assert.Single(lab.Ask(cluster => cluster.GetStatusAsync()).Jobs);
        Assert.False(job.HasEnded);

        await bench.PressAsync("Undo");
        await bench.WaitForAsync("#detail", job.Id);
        await bench.PressAsync("Stop");
        await bench.WaitForAsync("#verdict", "Stopped");
        await bench.PressAsync("Send to the lab");
        await bench.WaitForAsync("#status.searching #detail", "in the lab");
        bench.Program.Signal("INT");
        Assert.Contains("goes on in the lab", bench.Program.Wait().Errors);
        Assert.Equal([true, false], lab.Ask(cluster => cluster.GetStatusAsync()).Jobs.Select(each => each.HasEnded));
    }

    public void Dispose() => lab.Dispose();
}

using Siting.Tests.Support;

namespace Siting.Tests.Cluster;

/// <summary>What the program suggests can be typed as it stands.</summary>
public sealed class HintTests
{
    [Fact]
    public void OnACluster_HintsCarryTheJoinFile_AndTheDefaultFolderStays()
    {
        using var lab = new TestLab();
        lab.StartSeed();
        Finished Run(params string[] words)
        {
            using var running = new Running(Running.SitingPath, words, lab.Files.Root);
            return running.Wait();
        }

        lab.Files.Write("clinics/towns.csv", "id,x,y\nA,0,0");
        lab.Files.Write("clinics/problem.toml", "model = 'cover'\ndemand = 'towns.csv'\nlevel1 = { count = 1, radius = 1 }");
        var job = Run("solve", "clinics/problem.toml", "--detach", "--json", "--join", "@seed/join.txt").Json;
        Assert.Equal("clinics", (string)job["name"]);
        Assert.Matches("--wait --join \"?@seed/join.txt", Run("result", (string)job["id"], "--join", "@seed/join.txt").Errors);
        Assert.True(File.Exists(lab.Files["problem-result/result.json"]));
        Assert.Matches("siting status --join \"?@seed/join.txt", Run("cancel", "nosuch", "--join", "@seed/join.txt").Errors);
        Assert.Contains("write @seed/join.txt", Run("status", "--join", "seed/join.txt").Errors);
    }
}

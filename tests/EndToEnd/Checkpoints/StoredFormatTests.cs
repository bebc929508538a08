using System.Text.Json.Nodes;
using Siting.Tests.Exact;
using Siting.Tests.Support;
using Siting.Transport;

namespace Siting.Tests.Cluster;

/// <summary>What an earlier release left on disk must open, and lead to the answer of a fresh solve.</summary>
public sealed class StoredFormatTests : IDisposable
{
    private static readonly string Fixtures = Path.Combine(Tools.Repository, "tests", "Fixtures");
    private readonly TestLab lab = new();

    [Theory]
    [InlineData("format1", "site", 925)]
    [InlineData("format1", "cover", 5887)]
    [InlineData("format1", "undesirable", 4015084.29)]
    [InlineData("format2", "site", 925)]
    [InlineData("format2", "cover", 5887)]
    [InlineData("format2", "undesirable", 4015084.29)]
    public void ALocalCheckpoint_IsResumed(string format, string model, double optimum)
    {
        Copy(format);
        long before = (long)JsonNode.Parse(File.ReadAllText(lab.Files[$"{model}/result.json"]))["search"]["branches"];
        Finished run = Running.Siting(
            "solve",
            Path.Combine(Fixtures, "inputs", $"{model}.toml"),
            "--resume",
            "--json",
            "--out",
            lab.Files[model]
        );
        Assert.Contains("Resuming after", run.Errors);
        Assert.DoesNotContain("from its root", run.Errors);
        Assert.Equal(
            ("optimal", optimum, true),
            ((string)run.Json["status"], Math.Round((double)run.Json["objective"], 2), (long)run.Json["search"]["branches"] > before)
        );
    }

    [Theory]
    [InlineData("format1")]
    [InlineData("format2")]
    public void ASeedFolder_KeepsItsTokenAndResults_AndItsJobsGoOn(string format)
    {
        Copy(format);
        string token = lab.Join.Split('@')[0];
        Assert.DoesNotContain("from its root", StartSeed().Said);
        Assert.StartsWith(token, lab.Join);

        JsonArray jobs = lab.Run("status", "--json").Json["jobs"].AsArray();
        Assert.Equal(Directory.GetDirectories(lab.Files["seed/jobs"]).Length, jobs.Count);
        foreach (JsonNode job in jobs.Where(job => (string)job["state"] == "stopped"))
            Assert.Equal(0, lab.Run("resume", (string)job["id"]).ExitCode);
        foreach (IGrouping<string, JsonNode> same in jobs.GroupBy(job => (string)job["model"]))
        {
            JsonNode[] results =
            [
                .. same.Select(job => lab.Run("result", (string)job["id"], "--wait", "--json", "--out", lab.Files["out"]).Json),
            ];
            Assert.All(results, result =>
                Assert.Equal(("optimal", (double)same.First()["objective"]), ((string)result["status"], (double)result["objective"]))
            );
        }
    }

    [Theory]
    [InlineData("weighted", "another tolerance")]
    [InlineData("singles", "prepares the same files differently")]
    [InlineData("tenths", null)]
    public void ALocalCheckpoint_StartsOverIfItWasRoundedOtherwise_AndSaysWhy(string name, string? reason)
    {
        Copy("format1-doubted");
        string problem = Path.Combine(Fixtures, "money", $"{name}.toml");
        Finished glance = Running.Siting("solve", problem, "--resume", "--json", "--out", lab.Files[name], "--time-limit", "0.01s");
        Assert.Equal(reason is not null, glance.Errors.Contains("from its root"));
        Assert.Contains(reason ?? "Resuming after", glance.Errors);
        Assert.Single(glance.Json["solutions"].AsArray());

        Finished rest = Running.Siting("solve", problem, "--resume", "--json", "--out", lab.Files[name]);
        Assert.DoesNotContain("from its root", rest.Errors);
        Assert.Equal(
            ("optimal", (double)Running.Siting("solve", problem, "--json").Json["objective"], 0),
            ((string)rest.Json["status"], (double)rest.Json["objective"], (double)rest.Json["tolerance"])
        );
    }

    [Fact]
    public void ASeedsJobsThatWereCalledOptimalUnderAnotherTolerance_AreSearchedAgain()
    {
        Copy("format1-doubted");
        Running seed = StartSeed();
        JsonArray jobs = lab.Run("status", "--json").Json["jobs"].AsArray();
        Assert.Equal(3, jobs.Count);
        foreach (JsonNode job in jobs)
        {
            Assert.Contains($"job {job["id"]}: its branches were closed under another tolerance", seed.Said);
            MoneyFileTests.AssertRight(((string)job["name"]).Split('/')[0], lab.Run("result", (string)job["id"], "--wait", "--json").Json);
        }
    }

    public void Dispose() => lab.Dispose();

    private Running StartSeed()
    {
        int port = LocalAddress.Claim(new("127.0.0.1", 0)).Port;
        Running seed = lab.Start("seed", "--data", lab.Files["seed"], "--port", $"{port}", "--threads", "2");
        seed.WaitFor("The seed is ready");
        return seed;
    }

    private void Copy(string format)
    {
        string source = Path.Combine(Fixtures, format);
        foreach (string file in Directory.GetFiles(source, "*", SearchOption.AllDirectories))
        {
            string target = lab.Files[Path.GetRelativePath(source, file)];
            Directory.CreateDirectory(Path.GetDirectoryName(target));
            File.Copy(file, target);
        }
    }
}

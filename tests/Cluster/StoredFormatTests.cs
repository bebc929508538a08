using System.Text.Json.Nodes;
using Siting.Library;
using Siting.Tests.Support;
using Siting.Transport;

namespace Siting.Tests.Cluster;

/// <summary>What an earlier release left on disk must open, and lead to the answer of a fresh solve.</summary>
public sealed class StoredFormatTests : IDisposable
{
    private readonly TestLab lab = new();

    [Theory]
    [InlineData("format1")]
    [InlineData("format2")]
    [InlineData("format3")]
    public void ASeedFolder_KeepsItsTokenAndResults_AndItsJobsGoOn(string format)
    {
        Fixtures.Copy(format, lab.Files);
        string token = lab.Join.Split('@')[0];
        Assert.DoesNotContain("from its root", StartSeed().Said);
        Assert.StartsWith(token, lab.Join);

        JsonNode status = lab.Run("status", "--json").Json;
        JsonArray jobs = status["jobs"].AsArray();
        if (format == "format3")
        {
            Assert.Equal(("seed", "high"), ((string)status["drained"][0], (string)jobs[^1]["priority"]));
            lab.Run("drain", "seed", "--undo");
        }

        Assert.Equal(Directory.GetDirectories(lab.Files["seed/jobs"]).Length, jobs.Count);
        foreach (JsonNode job in jobs.Where(job => (string)job["state"] == "stopped"))
            lab.Ask(cluster => cluster.ResumeAsync((string)job["id"]));
        foreach (IGrouping<string, JsonNode> same in jobs.GroupBy(job => (string)job["model"]))
        {
            foreach (Answer answer in same.Select(job => lab.Await((string)job["id"])))
            {
                Assert.Equal((Status.Optimal, (double)same.First()["objective"]), (answer.Status, answer.Objective));
                Assert.Contains(lab.Files["out/report.html"], answer.WriteTo(lab.Files["out"]));
            }
        }
    }

    [Fact]
    public void ASeedsJobsThatWereCalledOptimalUnderAnotherTolerance_AreSearchedAgain()
    {
        Fixtures.Copy("format1-doubted", lab.Files);
        Running seed = StartSeed();
        JsonArray jobs = lab.Run("status", "--json").Json["jobs"].AsArray();
        Assert.Equal(3, jobs.Count);
        foreach (JsonNode job in jobs)
        {
            Assert.Contains($"job {job["id"]}: its branches were closed under another tolerance", seed.Said);
            Fixtures.AssertRight(((string)job["name"]).Split('/')[0], JsonNode.Parse(lab.Await((string)job["id"]).Json));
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
}

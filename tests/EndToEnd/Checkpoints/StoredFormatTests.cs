using System.Text.Json.Nodes;
using Siting.Formats.Vectors;
using Siting.Library;
using Siting.Tests.Support;

namespace Siting.Tests.EndToEnd.Checkpoints;

/// <summary>What an earlier release left on disk must open, and lead to the answer of a fresh solve.</summary>
public sealed class StoredFormatTests : IDisposable
{
    private readonly Scratch files = new();

    [Theory]
    [InlineData("format1", "site", 925)]
    [InlineData("format1", "cover", 5887)]
    [InlineData("format1", "undesirable", 4015084.29)]
    [InlineData("format2", "site", 925)]
    [InlineData("format2", "cover", 5887)]
    [InlineData("format2", "undesirable", 4015084.29)]
    [InlineData("format3", "site", 925)]
    [InlineData("format3", "scenarios", 925)]
    [InlineData("format3", "cover", 5887)]
    [InlineData("format3", "undesirable", 4015084.29)]
    [InlineData("format3-questions", "total", 5659.53)]
    [InlineData("format3-questions", "worst", 92.2)]
    [InlineData("format3-questions", "budget", 10507)]
    [InlineData("format3-questions", "shared", 4012401.26)]
    [InlineData("format3-sites", "width", 901)]
    [InlineData("format3-sites", "several", 1670)]
    [InlineData("format3-sites", "ranges", 39.5)]
    [InlineData("format3-decisions", "cover", 5913)]
    [InlineData("format3-decisions", "site", 960)]
    [InlineData("format3-decisions", "undesirable", 4140416.2)]
    public void ALocalCheckpoint_IsResumed(string format, string model, double optimum)
    {
        Fixtures.Copy(format, files);
        long before = (long)JsonNode.Parse(File.ReadAllText(files[$"{model}/result.json"]))["search"]["branches"];
        Finished run = Running.Siting(
            "solve",
            Fixtures.At(format.Split('-') is [_, string folder] ? folder : "inputs", $"{model}.toml"),
            "--resume",
            "--json",
            "--out",
            files[model]
        );
        Assert.Contains("Resuming after", run.Errors);
        Assert.DoesNotContain("from its root", run.Errors);
        Assert.Equal(
            ("optimal", optimum, true),
            ((string)run.Json["status"], Math.Round((double)run.Json["objective"], 2), (long)run.Json["search"]["branches"] > before)
        );
    }

    [Fact]
    public void AStoredJobsRoads_AreDrawnWithoutTheirFile()
    {
        Fixtures.Copy("format3-questions", files);
        Answer.FromCheckpoint(files["total"]).WriteTo(files["out"]);
        Assert.Equal(12_000, VectorFile.Read(files["out/plan.gpkg"], "roads").Features.Sum(road => road.Shape.Length), 1e-6);
    }

    [Theory]
    [InlineData("weighted", 11419745.02, "another tolerance")]
    [InlineData("singles", 92.5, "prepares the same files differently")]
    [InlineData("tenths", 92.5, null)]
    public void ALocalCheckpoint_StartsOverIfItWasRoundedOtherwise_AndSaysWhy(string name, double optimum, string? reason)
    {
        Fixtures.Copy("format1-doubted", files);
        string problem = Fixtures.At("money", $"{name}.toml");
        Finished glance = Running.Siting("solve", problem, "--resume", "--json", "--out", files[name], "--time-limit", "0.01s");
        Assert.Equal(reason is not null, glance.Errors.Contains("from its root"));
        Assert.Contains(reason ?? "Resuming after", glance.Errors);
        Assert.Single(glance.Json["solutions"].AsArray());

        Finished rest = Running.Siting("solve", problem, "--resume", "--json", "--out", files[name]);
        Assert.DoesNotContain("from its root", rest.Errors);
        Assert.Equal(
            ("optimal", optimum, 0),
            ((string)rest.Json["status"], (double)rest.Json["objective"], (double)rest.Json["tolerance"])
        );
    }

    // Release 1.0.0 took these cells for hectares, and their slopes for 0.6 of what they are.
    [Theory]
    [InlineData("slope", 30)]
    [InlineData("area", 84)]
    public void ACheckpointOnWebMercator_ResumesOnTheGround_WithTheSolutionsThatStillFit(string name, int cells)
    {
        Fixtures.Copy("format1-mercator", files);
        Finished glance = Running.Siting(
            "solve",
            Fixtures.At("mercator", $"{name}.toml"),
            "--resume",
            "--json",
            "--out",
            files[name],
            "--time-limit",
            "0.01s"
        );
        Assert.Contains("prepares the same files differently", glance.Errors);
        Assert.All(glance.Json["solutions"].AsArray(), site => Assert.Equal(cells, site["cells"].AsArray().Count));
        Assert.True(name == "area" || (double)glance.Json["objective"] < 102.38, "The stored site was lost.");
    }

    [Theory]
    [InlineData("site")]
    [InlineData("cover")]
    [InlineData("undesirable")]
    public void AStoredResult_FitsTheSchema_AndIsValuedAsItWas(string model)
    {
        string path = Fixtures.At("format1", model, "result.json");
        JsonNode stored = JsonNode.Parse(File.ReadAllText(path)),
            valued = Running.Siting("evaluate", Fixtures.At("inputs", $"{model}.toml"), path, "--json").Json;
        Assert.True(Schemas.Accepts("result", stored));
        Assert.True((bool)valued["valid"]);
        Assert.Equal((double)stored["objective"], (double)valued["objective"], 1e-6);
    }

    public void Dispose() => files.Dispose();
}

using System.Text.Json.Nodes;
using Siting.Tests.Support;

namespace Siting.Tests.Cluster;

public sealed class CertificateTests : IDisposable
{
    private readonly TestLab lab = new();

    [Fact]
    public void ACertificate_IsShared_AndOutlastsANodeAndTheSeed()
    {
        // With its low compactness, this takes some seconds to certify.
        Fixtures.CopyFolder(Fixtures.At("inputs"), lab.Files["study"]);
        string problem = lab.Files["study/site.toml"];
        Running seed = lab.StartSeed();
        Running lost = lab.StartNode("a");
        lab.StartNode("b");
        string job = (string)lab.Run("solve", problem, "--certificate", "--detach", "--json").Json["id"];
        Running.Until(
            () => lab.Run("result", job, "--out", lab.Files["early"]).Output.Contains("Stopped while certifying"),
            () => lab.Said
        );
        Assert.False(File.Exists(lab.Files["early/proof.sitingproof"]));
        lost.Kill();
        seed.Kill();
        lab.StartSeed();

        JsonNode result = lab.Run("result", job, "--wait", "--json", "--out", lab.Files["out"]).Json;
        Assert.Equal(("optimal", 925), ((string)result["status"], (int)result["objective"]));
        Finished verified = Running.Siting("verify", problem, lab.Files["out"], "--json");
        Assert.Equal((0, (string)result["certificate"]["sha256"]), (verified.ExitCode, (string)verified.Json["sha256"]));
    }

    public void Dispose() => lab.Dispose();
}

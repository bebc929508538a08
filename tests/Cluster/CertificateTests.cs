using System.Text.Json.Nodes;
using Siting.Tests.Support;

namespace Siting.Tests.Cluster;

public sealed class CertificateTests : IDisposable
{
    private readonly TestLab lab = new();

    [Fact]
    public void ACertificate_IsShared_AndOutlastsANodeAndTheSeed()
    {
        // This budget is soon solved, and takes some seconds to certify.
        string problem = Fixtures.At("questions", "budget.toml");
        Running seed = lab.StartSeed();
        Running lost = lab.StartNode("a");
        lab.StartNode("b");
        string job = (string)lab.Run("solve", problem, "--certificate", "--detach", "--json").Json["id"];
        Running.Until(() => lab.Ask(cluster => cluster.GetAnswerAsync(job)).Summary.Contains("Stopped while certifying"), () => lab.Said);
        lab.UntilSearching("a", "b");
        lost.Kill();
        seed.Kill();
        lab.StartSeed();

        JsonNode result = lab.Run("result", job, "--wait", "--json", "--out", lab.Files["out"]).Json;
        Assert.Equal(("optimal", 10507), ((string)result["status"], (int)result["objective"]));
        Finished verified = Running.Siting("verify", problem, lab.Files["out"], "--json");
        Assert.Equal((0, (string)result["certificate"]["sha256"]), (verified.ExitCode, (string)verified.Json["sha256"]));
    }

    public void Dispose() => lab.Dispose();
}

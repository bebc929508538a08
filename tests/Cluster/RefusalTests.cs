using System.Net;
using System.Net.Sockets;
using Siting.Seed.Hosting;
using Siting.Tests.Support;
using Siting.Transport;

namespace Siting.Tests.Cluster;

public sealed class RefusalTests : IDisposable
{
    private readonly TestLab lab = new();

    [Fact]
    public async Task WrongTokenPlainTextAndAnotherBuild_AreRefusedByName_AndTheSeedLivesOn()
    {
        Running seed = lab.StartSeed();
        JoinString join = JoinString.Parse(lab.Join);
        AssertFails(1, "wrong token", "node", "--join", new JoinString(Tokens.New(), join.Seeds).Reveal());
        AssertFails(
            1,
            "plain text",
            "node",
            "--join",
            lab.Join,
            "--config",
            lab.Files.Write("plain.conf", "akka.remote.dot-netty.tcp.enable-ssl = off")
        );
        using (var plain = new TcpClient(join.Seeds[0].Host, join.Seeds[0].Port))
        {
            plain.GetStream().Write("GET / HTTP/1.0\r\n\r\n"u8);
            seed.WaitFor("Refused a connection: plain text");
        }

        // These skip the client's own look at the seed, so that it is the seed that refuses.
        foreach (
            (string token, string build, string reason) in new[]
            {
                ("guess", TestLab.Installation.Build, "wrong token"),
                (join.Token, "0.0.0-other", "another build"),
            }
        )
        {
            using var credentials = new Credentials(token, build);
            var system = SecureSystem.Start("client", new HostPort("127.0.0.1", 0), credentials, TestLab.Installation);
            using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(2));
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
                new SeedLink(system, join.Seeds[0], credentials).AskAsync<Messages.ClusterSummary>(
                    new Messages.DescribeCluster(),
                    patience.Token
                )
            );
            await SecureSystem.StopAsync(system);
            await Assert.ThrowsAsync<TransportException>(() =>
                new SeedFinder(new JoinString(token, join.Seeds), TestLab.Installation with { Build = build }).FindAsync(default)
            );
            seed.WaitFor($"Refused a connection: {reason}");
        }

        AssertFails(1, "is in use", "seed", "--data", lab.Files["other"], "--port", $"{join.Seeds[0].Port}");
        AssertFails(2, "another seed is running", "seed", "--data", lab.Files["seed"]);
        Assert.Equal(0, lab.Run("status").ExitCode);
        if (!OperatingSystem.IsWindows())
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(lab.Files["seed/join.txt"]));

        seed.Kill();
        Assert.DoesNotContain(join.Token, seed.Wait().Errors);
        AssertFails(1, "unreachable (nothing listens there)", "status", "--join", lab.Join);
        lab.StartSeed("--new-token");
        AssertFails(1, "wrong token", "status", "--join", join.Reveal());
    }

    [Fact]
    public async Task ANodeOfAnotherBuild_SaysSo()
    {
        using var stop = new CancellationTokenSource();
        var ready = new TaskCompletionSource<JoinString>(TaskCreationOptions.RunContinuationsAsynchronously);
        Task seed = SeedHost.RunAsync(
            new SeedOptions(lab.Files["seed"], 0, Port: 0),
            TestLab.Installation with
            {
                Build = "0.0.0-other",
            },
            (join, _) => ready.SetResult(join),
            stop.Token
        );
        AssertFails(1, "another build, 0.0.0-other", "node", "--join", (await ready.Task.WaitAsync(Running.Patience)).Reveal());
        Assert.False(seed.IsCompleted);
        await stop.CancelAsync();
        await seed;
    }

    [Fact]
    public void AStrangerOnADeadNodesPort_IsNeverCalled()
    {
        lab.StartSeed();
        int port = LocalAddress.Claim(new HostPort("127.0.0.1", 0)).Port;
        Running node = lab.StartNode("doomed", "--port", $"{port}");
        node.WaitFor("Joined");
        node.Kill();
        using var stranger = new TcpListener(IPAddress.Loopback, port);
        stranger.Start();
        lab.StartNode("next");
        lab.Until(cluster => cluster.Nodes is [{ Name: "next" }]);
        Assert.False(stranger.Pending());
    }

    [Theory]
    [InlineData("other PCs cannot reach", "0.0.0.0")]
    [InlineData("not an address of this PC", "192.0.2.1")]
    public void AnAddressThatOthersCannotUse_IsExplained(string cause, string host) =>
        AssertFails(2, cause, "seed", "--data", lab.Files["seed"], "--host", host);

    public void Dispose() => lab.Dispose();

    private static void AssertFails(int exitCode, string cause, params string[] arguments)
    {
        Finished run = Running.Siting(arguments);
        Assert.Contains(cause, run.Errors);
        Assert.Equal((exitCode, "", false), (run.ExitCode, run.Output, run.Errors.Contains("   at ")));
    }
}

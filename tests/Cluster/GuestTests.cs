using Siting.Messages;
using Siting.Tests.Support;

namespace Siting.Tests.Cluster;

public sealed class GuestTests : IDisposable
{
    private readonly TestLab lab = new();

    [SkippableFact]
    public void ANode_SearchesAndStaysAwake_OnlyWhileItsOwnerIsAway()
    {
        var system = new MockSystem(lab.Files);
        string terminal = lab.Files.Write("pts/0", ""),
            awake = lab.Files["awake"];
        void Desktop(bool isIdle)
        {
            lab.Files.Write("draft", $"Class=user\nType=wayland\nIdleHint={(isIdle ? "yes" : "no")}\nIdleSinceHint=1\n");
            File.Move(lab.Files["draft"], lab.Files["session"], overwrite: true);
        }

        Desktop(isIdle: true);
        system.Mount(lab.Files["pts"], "/dev/pts");
        system.Mount(lab.Files.Write("stat", "cpu  1 0 0 9 0 0 0 0 0 0\n"), "/proc/stat");
        system.Program("loginctl", $"if [ $1 = list-sessions ]; then echo '  7 1000 student seat0'; else cat '{lab.Files["session"]}'; fi");
        system.Program("systemd-inhibit", $"echo \"$1\" > '{awake}'; cat; rm '{awake}'");
        lab.StartSeed();
        Running node = lab.Keep(system.Start("node", "--join", lab.NodeJoin, "--threads", "1", "--when-idle", "3s"));
        lab.Until(cluster => cluster.Nodes is [{ Threads: 1 }]);
        Assert.False(File.Exists(awake));

        lab.Submit(lab.EndlessProblem);
        Running.Until(() => File.Exists(awake) && File.ReadAllText(awake) == "--what=sleep\n", () => node.Said);
        Desktop(isIdle: false);
        lab.Until(cluster => cluster.Jobs is [{ Phase: JobPhase.Waiting, WaitsBecause: "no node offers it a thread: 1 in use." }]);
        Running.Until(() => !File.Exists(awake), () => node.Said);
        long handedBack = lab.Until(_ => true).Nodes[0].Branches;

        Desktop(isIdle: true);
        lab.Until(cluster => cluster.Nodes[0].Branches > handedBack);
        lab.Until(cluster =>
        {
            File.SetLastAccessTimeUtc(terminal, DateTime.UtcNow);
            return cluster.Nodes[0].Away == "in use";
        });
        Assert.DoesNotContain("warning", node.Said);
    }

    [SkippableFact]
    public void ASeedThatOnlyCoordinates_StaysAwakeForItsNodes()
    {
        var system = new MockSystem(lab.Files);
        string awake = lab.Files["awake"];
        system.Program("systemd-inhibit", $"touch '{awake}'; cat; rm '{awake}'");
        Running seed = lab.Keep(system.Start("seed", "--data", lab.Files["seed"], "--port", "0", "--threads", "0"));
        seed.WaitFor("The seed is ready");
        lab.StartNode("a");
        lab.Submit(lab.EndlessProblem);
        Running.Until(() => File.Exists(awake), () => seed.Said);
        seed.Signal("KILL");
        Running.Until(() => !File.Exists(awake), () => "The request outlived its process.");
    }

    [SkippableFact]
    public void ANodeThatCannotJoin_SaysWhy()
    {
        using var network = new Namespaces(lab.Files.Root);
        network.AddHost(1, isShielded: false);
        network.AddHost(2, isShielded: true);
        (string Host, string Cause)[] cases =
        [
            (Namespaces.Address(1), "nothing listens there"),
            ("10.88.0.1", "no route leads there"),
            (Namespaces.Address(2), "no answer"),
        ];
        Running[] nodes = [.. cases.Select(each => network.Start(1, "node", "--join", $"siting://abc@{each.Host}:7710"))];
        foreach ((Running node, (string host, string cause)) in nodes.Zip(cases))
            node.WaitFor($"Waiting, since the seed at {host}:7710 is unreachable ({cause}).");
    }

    public void Dispose() => lab.Dispose();
}

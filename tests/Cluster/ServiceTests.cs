using System.Diagnostics;
using System.Net.Sockets;
using System.Text;
using Siting.Formats;
using Siting.Library.Hosting.Services;
using Siting.Tests.Support;
using Siting.Transport;

namespace Siting.Tests.Cluster;

public sealed class ServiceTests : IDisposable
{
    private const string Secret = "0123456789abcdef",
        Join = $"siting://{Secret}@127.0.0.1:7710",
        Awkward = "pc \"7\"; 5% of $HOME\\";
    private readonly TestLab lab = new();

    [SkippableFact]
    public void ANode_IsInstalledReportedAndRemoved()
    {
        MockSystem system = Systemd();
        string unit = lab.Files["etc/systemd/system/siting-node.service"],
            joinFile = lab.Files["etc/siting/node-join.txt"];
        Finished Run(params string[] words) => lab.Keep(system.Start(["service", .. words])).Wait();
        string[] install = ["install", "node", "--join", Join, "--name", Awkward, "--when-idle", "10m"];

        Finished shown = Run([.. install, "--print"]);
        Assert.Contains("Run: systemctl enable siting-node", shown.Output);
        Assert.Equal((false, false), (File.Exists(unit), File.Exists(lab.Files["calls"])));

        Assert.StartsWith("The service siting-node is running.", Run(install).Output);
        Assert.Contains(
            " node --name \"pc \\\"7\\\"; 5%% of $$HOME\\\\\" --when-idle 10m --join @/etc/siting/node-join.txt --as-service\n",
            File.ReadAllText(unit)
        );
        Assert.Equal(Join + "\n", File.ReadAllText(joinFile));
        if (!OperatingSystem.IsWindows())
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(joinFile));
        string calls = File.ReadAllText(lab.Files["calls"]);
        Assert.Contains("chown siting-node: /etc/siting/node-join.txt\n", calls);
        Assert.DoesNotContain(Secret, shown.Output + shown.Errors + calls + File.ReadAllText(unit));
        Finished verified = Running.ToEnd(Tools.Find("systemd-analyze"), "verify", unit);
        Assert.Equal((0, false), (verified.ExitCode, verified.Errors.Contains("siting-node")));

        Assert.Equal("running", (string)Run("status", "node", "--json").Json["state"]);
        Assert.Equal("The service siting-node is not installed.\n", Run("remove", "node").Output);
        Assert.Empty(Directory.GetFiles(lab.Files["etc"], "*node*", SearchOption.AllDirectories));
    }

    [SkippableTheory]
    [InlineData("is not a seed's", "--data", ".")]
    [InlineData("void the join string at each start", "--data", "lab", "--new-token")]
    public void ASeedThatWouldDoHarm_IsNotInstalled(string cause, params string[] flags)
    {
        Finished refused = lab.Keep(Systemd().Start(["service", "install", "seed", .. flags])).Wait();
        Assert.Contains(cause, refused.Errors);
        Assert.Equal((2, false), (refused.ExitCode, File.Exists(lab.Files["calls"])));
    }

    [SkippableFact]
    public async Task UnderSystemd_ItSaysWhenItIsReady_AndStopsInOrder()
    {
        // A service knows systemd by the name of its parent.
        new MockSystem(lab.Files).Program("systemd", "trap 'kill $!' TERM; \"$@\" & wait $! || wait $!");
        using var manager = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        manager.Bind(new UnixDomainSocketEndPoint(lab.Files["notify"]));
        async Task<string> Heard()
        {
            byte[] buffer = new byte[100];
            return Encoding.ASCII.GetString(buffer, 0, await manager.ReceiveAsync(buffer).WaitAsync(Running.Patience));
        }

        string[] words = [Running.SitingPath, "seed", "--data", lab.Files["seed"], "--port", "0", "--threads", "0", "--as-service"];
        Running seed = lab.Keep(new Running(lab.Files["bin/systemd"], words, null, ("NOTIFY_SOCKET", lab.Files["notify"])));
        Assert.Equal("READY=1", await Heard());
        seed.WaitFor("The seed is ready");
        seed.Signal("TERM");
        Assert.Equal("STOPPING=1", await Heard());
        Assert.Equal(0, seed.Wait().ExitCode);
    }

    [SkippableFact]
    public void AWindowsServicesCommand_ReadsBackWordForWord()
    {
        string[] flags = ["--name", Awkward, "--host", "", "--config", @"C:\My Lab\a\\""b\"];
        var spec = new ServiceSpec([@"C:\Program Files\Siting\siting.exe"], flags, JoinString.Parse(Join), null, null);
        var manager = new WindowsServices("node", @"C:\Program Files");
        ServiceStep[] steps = manager.Installation(spec);
        string[] create = steps.OfType<RunCommand>().Single(step => step.Words.Contains("create")).Words;

        // .NET splits a line of arguments by the rules of Windows on every system.
        using Process echo = Process.Start(
            new ProcessStartInfo(Tools.Find("printf"), $"%s| {create[4]}") { RedirectStandardOutput = true }
        );
        Assert.Equal(
            [spec.Program[0], "node", .. flags, "--join", @"@C:\Program Files\Siting\node-join.txt", "--as-service", ""],
            echo.StandardOutput.ReadToEnd().Split('|')
        );
        Assert.DoesNotContain(Secret, string.Concat(steps.Select(step => step.Describe())));
        Assert.Throws<InputException>(() => manager.Installation(spec with { Flags = ["--name", "%PATH%"] }));
        Assert.Equal("running", manager.State("SERVICE_NAME: SitingNode\r\n   STATUS  : 4  RUNNING \r\n  (STOPPABLE, NOT_PAUSABLE)"));
    }

    public void Dispose() => lab.Dispose();

    private MockSystem Systemd()
    {
        var system = new MockSystem(lab.Files);
        Directory.CreateDirectory(lab.Files["etc/systemd/system"]);
        if (Directory.Exists("/etc/dotnet"))
            Fixtures.CopyFolder("/etc/dotnet", lab.Files["etc/dotnet"]);
        system.Mount(lab.Files["etc"], "/etc");
        string note = $"echo \"${{0##*/}} $*\" >> '{lab.Files["calls"]}'";
        foreach (string program in new[] { "useradd", "runuser", "chown" })
            system.Program(program, note);
        system.Program(
            "systemctl",
            $"{note}; [ -f /etc/systemd/system/siting-node.service ] && echo ActiveState=active || echo LoadState=not-found"
        );
        return system;
    }
}

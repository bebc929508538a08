using Siting.Tests.Support;

namespace Siting.Tests.Cluster;

/// <summary>Runs the program in a mount namespace of its own, where a test stands in for some of the system's files and programs.</summary>
internal sealed class MockSystem
{
    private readonly Scratch files;
    private readonly List<string> mounts = [];

    public MockSystem(Scratch files)
    {
        this.files = files;
        Tools.Need(Running.ToEnd(Tools.Find("unshare"), "-rm", "true").ExitCode == 0, "the right to make namespaces");
    }

    public void Program(string name, string script)
    {
        string path = files.Write($"bin/{name}", $"#!/bin/sh\n{script}\n");
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
    }

    public void Mount(string own, string over) => mounts.Add($"mount --bind '{own}' '{over}'");

    public Running Start(params string[] arguments) =>
        new(
            "unshare",
            ["-rm", "sh", "-ec", string.Join(';', mounts.Append("exec \"$0\" \"$@\"")), Running.SitingPath, .. arguments],
            files.Root,
            ("PATH", $"{files["bin"]}:{Environment.GetEnvironmentVariable("PATH")}")
        );
}

using Siting.Tests.Support;

namespace Siting.Tests.Cluster;

/// <summary>A private network of hosts on one bridge, each with its own network stack and its own empty folder.</summary>
internal sealed class Namespaces : IDisposable
{
    private readonly List<Running> started = [];
    private readonly Dictionary<int, Running> hosts = [];
    private readonly Running hub;

    /// <param name="hidden">Every host sees an empty folder of its own here.</param>
    public Namespaces(string hidden)
    {
        Hidden = hidden;
        foreach (string tool in new[] { "ip", "nft", "nsenter" })
            Tools.Find(tool);
        Tools.Need(Running.ToEnd(Tools.Find("unshare"), "-rnm", "true").ExitCode == 0, "the right to make namespaces");
        hub = Hold("unshare", "-rnm", "sh", "-c", "ip link add lab type bridge && ip link set lab up && echo up && exec sleep 900");
    }

    public string Hidden { get; }

    public static string Address(int host) => $"10.77.0.{host}";

    /// <param name="isShielded">Its firewall refuses every incoming connection, as on a PC that nobody has set up.</param>
    public void AddHost(int host, bool isShielded, bool seesFiles = false)
    {
        string mount = seesFiles ? "true" : $"mount -t tmpfs -o size=64m none '{Hidden}'";
        hosts[host] = Hold("nsenter", [.. Enter(hub), "unshare", "-nm", "sh", "-c", $"{mount} && echo up && exec sleep 900"]);
        Tools.Run(
            "nsenter",
            [
                .. Enter(hub),
                "sh",
                "-ec",
                $"ip link add v{host} type veth peer name eth0 netns {hosts[host].Id}; ip link set v{host} master lab up",
            ]
        );
        Shell(host, $"ip address add {Address(host)}/24 dev eth0; ip link set eth0 up; ip link set lo up");
        if (isShielded)
            Filter(host, "shield", "input", "tcp flags & (syn|ack) == syn");
    }

    public void Cut(int host, int from)
    {
        Filter(host, "cut", "input", $"ip saddr {Address(from)}");
        Filter(host, "cut", "output", $"ip daddr {Address(from)}");
    }

    public void Mend(int host) => Shell(host, "nft delete table ip cut");

    public string Shell(int host, string script) => Tools.Run("nsenter", [.. Enter(hosts[host]), "sh", "-ec", script]).Output;

    public Running Start(int host, params string[] arguments)
    {
        started.Add(new Running("nsenter", [.. Enter(hosts[host]), Running.SitingPath, .. arguments]));
        return started[^1];
    }

    public void Dispose() => started.ForEach(process => process.Dispose());

    private static string[] Enter(Running holder) => ["-t", $"{holder.Id}", "-U", "-n", "-m", "--preserve-credentials"];

    private void Filter(int host, string table, string hook, string match) =>
        Shell(
            host,
            $"nft 'add table ip {table}; add chain ip {table} on_{hook} {{ type filter hook {hook} priority 0; }}; add rule ip {table} on_{hook} {match} drop'"
        );

    private Running Hold(string program, params string[] arguments)
    {
        started.Add(new Running(program, arguments));
        started[^1].WaitFor("up");
        return started[^1];
    }
}

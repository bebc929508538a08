using System.CommandLine;
using Siting.Bench.Cliffs;
using Siting.Bench.Peers;
using Siting.Bench.Targets;

namespace Siting.Bench;

internal static class Program
{
    private static int Main(string[] args)
    {
        var root = new RootCommand("Measures Siting.")
        {
            new Comparison(),
            new Releases(),
            new CliffsCommand(),
            new CoverMethods(),
            new RestartGains(),
            new TargetCommand(),
            new PeerCommand(),
        };
        return root.Parse(args).Invoke();
    }
}

using System.CommandLine;
using Siting.Bench.Peers;

namespace Siting.Bench;

internal static class Program
{
    private static int Main(string[] args)
    {
        var root = new RootCommand("Measures Siting.") { new Comparison(), new PeerCommand() };
        return root.Parse(args).Invoke();
    }
}

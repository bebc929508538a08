using System.CommandLine;
using Siting.Formats;
using Siting.Library;

namespace Siting.Cli.Cluster;

internal sealed class DrainCommand : Command
{
    private readonly Argument<string> node = new("NODE") { Description = "Its name, as status lists it." };
    private readonly Option<bool> undo = new("--undo") { Description = "Give it work again." };
    private readonly Option<bool> json = Flags.Json();

    public DrainCommand()
        : base("drain", "Have a node hand its work back, and give it no more.")
    {
        Arguments.Add(node);
        var cluster = new ClusterFlags(this);
        Options.Add(undo);
        Options.Add(json);
        SetAction(
            async (parsed, _) =>
            {
                (string name, bool isDrained) = (parsed.GetRequiredValue(node), !parsed.GetValue(undo));
                await using ClusterConnection connection = cluster.Connect(parsed);
                await connection.DrainAsync(name, isDrained, CancellationToken.None);
                if (parsed.GetValue(json))
                    JsonOutput.Print(new() { ["name"] = name, ["drained"] = isDrained });
                else
                    Console.WriteLine(
                        isDrained
                            ? $"Node {TextFile.Printable(name)} hands its work back within seconds. For it to search again, add --undo."
                            : $"Node {TextFile.Printable(name)} gets work again."
                    );
            }
        );
    }
}

using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Siting.Cli.Help;

/// <summary>The usual help, and then some lines to try.</summary>
internal sealed class HelpWithExamples(HelpAction usual) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public static string[] Examples(Command command) =>
        command.Name switch
        {
            _ when IsService(command) =>
            [
                "service install node --join @node-join.txt --when-idle 10m --print",
                "service status node",
                "service remove node",
            ],
            "drain" => ["drain pc-14 --join @join.txt", "drain pc-14 --undo --join @join.txt"],
            "solve" => ["solve problem.toml", "solve problem.toml --time-limit 10m --out run1", "solve problem.toml --join @lab/join.txt"],
            "explore" => ["explore problem.toml", "explore problem.toml --join @lab/join.txt"],
            "init" => ["init site landfill", "init cover clinics"],
            "prepare" => ["prepare problem.toml --out prepared"],
            "evaluate" => ["evaluate problem.toml proposal.geojson --against problem-result/result.json"],
            "verify" => ["verify problem.toml problem-result"],
            "inspect" => ["inspect elevation.tif", "inspect towns.xlsx --json"],
            "sitecomp" => ["sitecomp mask.txt slope.txt road.txt --options options.txt"],
            "seed" => ["seed --data lab --host 192.168.1.20", "seed --data spare --standby --join @lab/join.txt"],
            "node" => ["node --join @node-join.txt --when-idle 10m", "node --join @node-join.txt --hours 18:00-07:00 --max-memory 4G"],
            "status" => ["status --join @join.txt"],
            "result" => ["result JOB --wait --join @join.txt"],
            "resume" => ["resume JOB --time-limit 2h --join @join.txt"],
            "cancel" or "forget" => [$"{command.Name} JOB --join @join.txt"],
            "schema" => ["schema result"],
            "completion" => ["completion bash"],
            _ => ["init site landfill", "solve landfill/problem.toml", "solve --help"],
        };

    public override int Invoke(ParseResult parseResult)
    {
        int code = usual.Invoke(parseResult);
        TextWriter output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        foreach (string example in Examples(parseResult.CommandResult.Command))
            output.WriteLine($"  siting {example}");
        return code;
    }

    private static bool IsService(Command command) => command.Name == "service" || command.Parents.OfType<Command>().Any(IsService);
}

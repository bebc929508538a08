using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using Siting.Cli.Cluster;
using Siting.Library;
using Siting.Library.Exploring;
using Siting.Web;

namespace Siting.Cli;

internal sealed class ExploreCommand : Command
{
    private readonly Argument<string> problem = Flags.Problem();
    private readonly Option<int?> port = ClusterFlags.Port("--port", "The port to listen on, for this PC alone. Default: a free one.");
    private readonly Option<bool> noBrowser = new("--no-browser") { Description = "Only print the address." };
    private readonly Option<int?> threads = Flags.Threads(least: 1);
    private readonly ClusterFlags cluster;

    public ExploreCommand()
        : base("explore", "Open a study in the browser, to change its numbers and watch the answer move. Ctrl-C ends it.")
    {
        Arguments.Add(problem);
        foreach (Option option in new Option[] { port, noBrowser, threads })
            Options.Add(option);
        cluster = new ClusterFlags(this);
        SetAction(async (parsed, _) => (int)await Run(parsed));
    }

    private static void OpenBrowser(string address)
    {
        try
        {
            Process.Start(new ProcessStartInfo(address) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            Program.Warn("no browser could be started. Open that address in one.");
        }
    }

    private async Task<ExitCode> Run(ParseResult parsed)
    {
        using var stop = new StopSignal();
        await using ClusterConnection? lab = cluster.IsKnown(parsed) ? cluster.Connect(parsed) : null;
        await using Workbench workbench = await Workbench.OpenAsync(
            parsed.GetRequiredValue(problem),
            parsed.GetValue(threads) ?? Environment.ProcessorCount,
            lab,
            Console.Error.WriteLine,
            stop.Token
        );
        await using WorkbenchServer server = await WorkbenchServer.StartAsync(workbench, parsed.GetValue(port) ?? 0);
        Console.WriteLine(server.Address);
        Console.Error.WriteLine("The workbench is at that address. Nothing is written until you save or export. Ctrl-C ends it.");
        if (!parsed.GetValue(noBrowser))
            OpenBrowser(server.Address);
        await Task.Delay(Timeout.Infinite, stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        foreach (string job in workbench.OpenJobs)
            Console.Error.WriteLine($"Job {job} goes on in the lab. Fetch it with: siting result {job} --wait{JoinHint.Of(parsed)}");
        return ExitCode.Answer;
    }
}

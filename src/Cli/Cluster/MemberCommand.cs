using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Siting.Node.Hosting;

namespace Siting.Cli.Cluster;

/// <summary>A command that runs until it is stopped: in a terminal, or under a service manager.</summary>
internal abstract class MemberCommand : Command
{
    private readonly Option<bool> asService = new("--as-service") { Hidden = true };

    protected MemberCommand(string name, string description)
        : base(name, description)
    {
        Options.Add(asService);
        SetAction(
            async (parsed, _) =>
            {
                using var stop = new StopSignal();
                using IDisposable trimming = Memory.KeepGivingBack();
                await (parsed.GetValue(asService) ? RunAsService(parsed, stop.Token) : Run(parsed, ClusterFlags.LogWithTime, stop.Token));
            }
        );
    }

    public abstract ClusterFlags Cluster { get; }

    /// <summary>Whether these flags call for a join string.</summary>
    /// <exception cref="Formats.InputException">They contradict each other.</exception>
    public abstract bool Joins(ParseResult parsed);

    protected abstract Task Run(ParseResult parsed, Action<string> log, CancellationToken stop);

    // After a failure the host is not stopped, so that the manager sees a crash and starts the service again.
    private async Task RunAsService(ParseResult parsed, CancellationToken signalled)
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSystemd().AddWindowsService();
        IHost host = builder.Build();

        // The journal takes standard error, and adds the time itself. A Windows service has only the event log.
        ILogger events = host.Services.GetRequiredService<ILoggerFactory>().CreateLogger("Siting");
        void Note(LogLevel level, string line) => events.Log(level, default, line, null, (text, _) => text);
        Action<string> log = OperatingSystem.IsWindows() ? line => Note(LogLevel.Information, line) : Console.Error.WriteLine;
        await host.StartAsync(CancellationToken.None);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(
            signalled,
            host.Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping
        );
        try
        {
            await Run(parsed, log, stop.Token);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // It was stopped before it had begun, which is no failure.
        }
        catch (Exception error) when (OperatingSystem.IsWindows())
        {
            Note(LogLevel.Error, error.Message);
            throw;
        }

        await host.StopAsync(CancellationToken.None);
        host.Dispose();
    }
}

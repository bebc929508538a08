using System.Runtime.InteropServices;

namespace Siting.Cli;

/// <summary>The first Ctrl-C or SIGTERM asks for an orderly stop. A second one ends the program at once.</summary>
internal sealed class StopSignal : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;
    private int signals;

    public StopSignal() =>
        registrations = [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle),
        ];

    public CancellationToken Token => source.Token;

    public bool WasCtrlC { get; private set; }

    public void Dispose()
    {
        foreach (PosixSignalRegistration registration in registrations)
            registration.Dispose();
        source.Dispose();
    }

    private void Handle(PosixSignalContext context)
    {
        context.Cancel = Interlocked.Increment(ref signals) == 1;
        WasCtrlC = context.Signal == PosixSignal.SIGINT;
        if (context.Cancel)
            source.Cancel();
    }
}

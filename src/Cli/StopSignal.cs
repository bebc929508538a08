using System.Runtime.InteropServices;

namespace Siting.Cli;

/// <summary>The first Ctrl-C or SIGTERM asks for an orderly stop. A second one ends the program at once.</summary>
internal sealed class StopSignal : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;
    private int signals;

    /// <param name="watchesInput">The end of standard input counts as Ctrl-C, which another program cannot send on Windows.</param>
    public StopSignal(bool watchesInput = false)
    {
        registrations =
        [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle),
        ];
        if (watchesInput)
            new Thread(WatchInput) { IsBackground = true }.Start();
    }

    public CancellationToken Token => source.Token;

    public bool WasCtrlC { get; private set; }

    // The source stays, since the input may end at any later time.
    public void Dispose()
    {
        foreach (PosixSignalRegistration registration in registrations)
            registration.Dispose();
    }

    private void WatchInput()
    {
        Console.OpenStandardInput().CopyTo(Stream.Null);
        WasCtrlC = true;
        source.Cancel();
    }

    private void Handle(PosixSignalContext context)
    {
        context.Cancel = Interlocked.Increment(ref signals) == 1;
        WasCtrlC = context.Signal == PosixSignal.SIGINT;
        if (context.Cancel)
            source.Cancel();
    }
}

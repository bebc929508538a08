using System.Diagnostics;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Siting.Node.Guest;

/// <summary>Keeps the PC from sleeping while it searches. The system lets go of the request if this process dies.</summary>
internal sealed class StayAwake(Action<string> log) : IDisposable
{
    private const string Reason = "Siting is searching";

    // Longer than the gaps between leases, and between the ledger's answers.
    private static readonly TimeSpan Linger = TimeSpan.FromSeconds(6);
    private readonly Lock gate = new();
    private long searchedAt;
    private IDisposable? request;
    private bool isHeld,
        hasWarned,
        isOver;

    /// <summary>Takes no time, on any thread.</summary>
    public void NoteSearch() => Volatile.Write(ref searchedAt, Stopwatch.GetTimestamp());

    /// <summary>Makes or ends the request. It is called every few seconds.</summary>
    public void Review()
    {
        lock (gate)
        {
            bool isWanted = !isOver && Volatile.Read(ref searchedAt) is > 0 and var at && Stopwatch.GetElapsedTime(at) < Linger;
            if (isWanted != isHeld)
            {
                (request as Process)?.StandardInput.Close();
                request?.Dispose();
                (request, isHeld) = (isWanted ? Request() : null, isWanted);
            }

            // A system without the helper, such as a container, has nothing that would put it to sleep.
            bool isRefused = request is Process { HasExited: true } || (request is null && OperatingSystem.IsWindows());
            if (!isHeld || hasWarned || !isRefused)
                return;
            hasWarned = true;
            log(
                "warning: this PC may fall asleep while it searches, since its system refuses to stay awake for Siting. Switch its sleep off."
            );
        }
    }

    public void Dispose()
    {
        isOver = true;
        Review();
    }

    // The helpers hold their request for as long as cat runs, which is until its input is closed.
    private static IDisposable? Request() =>
        OperatingSystem.IsWindows() ? RequestOnWindows()
        : OperatingSystem.IsMacOS() ? SystemProgram.TryStart("caffeinate", "-i", "cat")
        : SystemProgram.TryStart("systemd-inhibit", "--what=sleep", "--who=Siting", $"--why={Reason}", "cat");

    // Unlike SetThreadExecutionState, a power request belongs to no thread. Closing its handle ends it.
    private static SafeFileHandle? RequestOnWindows()
    {
        const int SimpleString = 1,
            SystemRequired = 1;
        var context = new ReasonContext(0, SimpleString, Marshal.StringToHGlobalUni(Reason));
        SafeFileHandle handle = PowerCreateRequest(ref context);
        Marshal.FreeHGlobal(context.Text);
        if (!handle.IsInvalid && PowerSetRequest(handle, SystemRequired))
            return handle;
        handle.Dispose();
        return null;
    }

    [DllImport("kernel32")]
    private static extern SafeFileHandle PowerCreateRequest(ref ReasonContext context);

    [DllImport("kernel32")]
    private static extern bool PowerSetRequest(SafeFileHandle request, int kind);

    // The text is the first member of a larger union.
    [StructLayout(LayoutKind.Sequential, Size = 32)]
    private readonly record struct ReasonContext(int Version, int Flags, nint Text);
}

using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Siting.Node.Guest;

/// <summary>Windows tells a program of the input in its own session only. Of the others, a service learns whether they are locked.</summary>
internal sealed class WindowsUserActivity : IUserActivity
{
    private const int Active = 0,
        Locked = 0,
        NoSession = -1,
        SessionInfoEx = 25;

    // In WTSINFOEXW, after the level, its padding, the session's id and its state.
    private const int FlagsOffset = 16;
    private readonly int ownSession = Process.GetCurrentProcess().SessionId;

    /// <param name="active">The sessions that have a user logged on and connected. One whose lock cannot be asked about is not locked.</param>
    /// <param name="ownIdle">Since the last input in this program's session.</param>
    public static DateTime? LastInput(IEnumerable<(int Id, bool IsLocked)> active, int ownSession, TimeSpan? ownIdle, DateTime now) =>
        active.Any(session => session.Id != ownSession && !session.IsLocked) ? now
        // Services run in session 0, where nobody types.
        : ownSession == 0 ? null
        : now - ownIdle;

    public DateTime? LastInput(DateTime now)
    {
        var last = new LastInputInfo { Size = 8 };

        // Both count milliseconds in 32 bits, which wrap. The input's count can be a little ahead.
        TimeSpan? idle = GetLastInputInfo(ref last)
            ? TimeSpan.FromMilliseconds(Math.Max(0, unchecked(Environment.TickCount - last.Time)))
            : null;
        return LastInput(ActiveSessions(), ownSession, idle, now);
    }

    // The kernel's time includes the idle time.
    public ProcessorTimes? ProcessorTimes() =>
        GetSystemTimes(out long idle, out long kernel, out long user)
            ? new ProcessorTimes(new TimeSpan(kernel + user - idle) - Environment.CpuUsage.TotalTime, new TimeSpan(kernel + user))
            : null;

    private static List<(int Id, bool IsLocked)> ActiveSessions()
    {
        // A session that this account may not ask about is left out of the list. The console's then counts as in use.
        SessionInfo[] sessions = Sessions();
        int console = WTSGetActiveConsoleSessionId();
        IEnumerable<int> hidden = console == NoSession || sessions.Any(session => session.Id == console) ? [] : [console];
        return
        [
            .. sessions
                .Where(session => session.State == Active)
                .Select(session => session.Id)
                .Concat(hidden)
                .Select(id => (id, IsLocked(id))),
        ];
    }

    private static SessionInfo[] Sessions()
    {
        if (!WTSEnumerateSessionsW(0, 0, 1, out nint list, out int count))
            return [];
        SessionInfo[] sessions =
        [
            .. Enumerable.Range(0, count).Select(at => Marshal.PtrToStructure<SessionInfo>(list + (at * Marshal.SizeOf<SessionInfo>()))),
        ];
        WTSFreeMemory(list);
        return sessions;
    }

    private static bool IsLocked(int session)
    {
        if (!WTSQuerySessionInformationW(0, session, SessionInfoEx, out nint info, out _))
            return false;
        int flags = Marshal.ReadInt32(info, FlagsOffset);
        WTSFreeMemory(info);
        return flags == Locked;
    }

    [DllImport("user32")]
    private static extern bool GetLastInputInfo(ref LastInputInfo info);

    [DllImport("kernel32")]
    private static extern bool GetSystemTimes(out long idle, out long kernel, out long user);

    [DllImport("kernel32")]
    private static extern int WTSGetActiveConsoleSessionId();

    [DllImport("wtsapi32")]
    private static extern bool WTSEnumerateSessionsW(nint server, int reserved, int version, out nint sessions, out int count);

    [DllImport("wtsapi32")]
    private static extern bool WTSQuerySessionInformationW(nint server, int session, int kind, out nint buffer, out int bytes);

    [DllImport("wtsapi32")]
    private static extern void WTSFreeMemory(nint memory);

    private record struct LastInputInfo(int Size, int Time);

    private readonly record struct SessionInfo(int Id, nint Station, int State);
}

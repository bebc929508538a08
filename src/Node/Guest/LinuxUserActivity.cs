using System.Diagnostics;
using System.Globalization;

namespace Siting.Node.Guest;

/// <summary>Terminals tell when they were last read, and desktops tell logind whether they are idle.</summary>
internal sealed class LinuxUserActivity : IUserActivity
{
    // The kernel shows programs 100 ticks a second on every platform that .NET runs on.
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(10),
        Patience = TimeSpan.FromSeconds(2),
        DesktopInterval = TimeSpan.FromSeconds(0.75);
    private long desktopsAskedAt;
    private DateTime? desktopInput;

    /// <param name="sessions">As loginctl shows them: lines of properties, and an empty line between two sessions.</param>
    public static DateTime? DesktopInput(string sessions, DateTime now) =>
        (
            from session in sessions.Split("\n\n")
            let lines = session.Split('\n')
            // A login screen is nobody's session, and some never call themselves idle.
            where
                lines.Contains("Class=user")
                && !lines.Contains("State=closing")
                && (lines.Contains("Type=x11") || lines.Contains("Type=wayland"))
            let since = lines.FirstOrDefault(line => line.StartsWith("IdleSinceHint=", StringComparison.Ordinal))?.Split('=')[1]
            select lines.Contains("IdleHint=yes") && long.TryParse(since, CultureInfo.InvariantCulture, out long microseconds)
                ? DateTime.UnixEpoch.AddTicks(microseconds * TimeSpan.TicksPerMicrosecond)
                : (DateTime?)now
        ).Max();

    /// <param name="line">The first of /proc/stat: user, nice, system, idle, waiting for a disk, interrupts of two kinds, and more.</param>
    public static ProcessorTimes Times(string line, TimeSpan own)
    {
        long[] ticks =
        [
            .. line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[1..8].Select(text => long.Parse(text, CultureInfo.InvariantCulture)),
        ];
        return new ProcessorTimes((Tick * (ticks.Sum() - ticks[3] - ticks[4])) - own, Tick * ticks.Sum());
    }

    public DateTime? LastInput(DateTime now)
    {
        if (Stopwatch.GetElapsedTime(desktopsAskedAt) >= DesktopInterval)
        {
            desktopsAskedAt = Stopwatch.GetTimestamp();
            desktopInput = DesktopInput(Sessions(), now);
        }

        return Terminals("/dev", "tty?").Concat(Terminals("/dev/pts", "*")).Append(desktopInput).Max();
    }

    public ProcessorTimes? ProcessorTimes() =>
        File.Exists("/proc/stat") ? Times(File.ReadLines("/proc/stat").First(), Environment.CpuUsage.TotalTime) : null;

    private static IEnumerable<DateTime?> Terminals(string folder, string pattern) =>
        Directory.Exists(folder) ? Directory.GetFiles(folder, pattern).Select(path => (DateTime?)File.GetLastAccessTimeUtc(path)) : [];

    private static string Sessions()
    {
        string[] ids =
        [
            .. Ask("list-sessions", "--no-legend")
                .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Select(line => line.Split(' ')[0]),
        ];
        return ids.Length == 0 ? "" : Ask(["show-session", "-pClass", "-pType", "-pState", "-pIdleHint", "-pIdleSinceHint", "--", .. ids]);
    }

    private static string Ask(params string[] arguments)
    {
        using Process? loginctl = SystemProgram.TryStart("loginctl", arguments);
        if (loginctl?.StandardOutput.ReadToEndAsync() is not { } answer)
            return "";
        if (answer.Wait(Patience))
            return answer.Result;
        loginctl.Kill();
        return "";
    }
}

namespace Siting.Node.Guest;

/// <summary>Processor time so far, summed over all cores.</summary>
/// <param name="Others">Of all programs but this one.</param>
/// <param name="All">Idle time included.</param>
internal readonly record struct ProcessorTimes(TimeSpan Others, TimeSpan All);

/// <summary>What a system tells of its users.</summary>
internal interface IUserActivity
{
    /// <summary>In any session, in UTC. Null if the system tells of none.</summary>
    DateTime? LastInput(DateTime now);

    ProcessorTimes? ProcessorTimes();
}

/// <summary>Decides whether a PC is in use. One thread calls it at a time, a few times a second.</summary>
/// <param name="wait">How long there must have been no input.</param>
internal sealed class OwnerWatch(TimeSpan wait, IUserActivity signs)
{
    private const double MostLoad = 0.25;

    // Short enough to act within 2 s, and long enough to pass over a blip.
    private static readonly TimeSpan LoadWindow = TimeSpan.FromSeconds(0.75);

    // A background task should not cost the lab the whole wait each time that it runs.
    private readonly TimeSpan waitAfterLoad = TimeSpan.FromSeconds(Math.Min(wait.TotalSeconds, 60));
    private readonly Queue<(DateTime At, ProcessorTimes Times)> samples = [];
    private DateTime? lastInput,
        lastLoad;

    /// <summary>Null on a system that tells nothing.</summary>
    public static IUserActivity? SignsHere() =>
        OperatingSystem.IsWindows() ? new WindowsUserActivity()
        : OperatingSystem.IsLinux() ? new LinuxUserActivity()
        : null;

    /// <summary>Why it counts as in use. Null if it is idle.</summary>
    public string? Look(DateTime now)
    {
        // The wait starts with the node, since a system does not tell of every session. A clock may have been set back.
        DateTime? told = signs.LastInput(now);
        bool isFirst = lastInput is null;
        lastInput =
            isFirst || lastInput > now ? now
            : told > lastInput && told <= now + LoadWindow ? told
            : lastInput;
        if (Load(now) >= MostLoad || lastLoad > now)
            lastLoad = now;
        return isFirst ? "the node has only just started"
            : now - lastInput < wait ? "somebody has used it"
            : now - lastLoad < waitAfterLoad ? "other programs are busy"
            : null;
    }

    private double? Load(DateTime now)
    {
        if (signs.ProcessorTimes() is not { } times)
            return null;
        (DateTime At, ProcessorTimes Times)? earlier = null;
        while (samples.TryPeek(out (DateTime At, ProcessorTimes Times) first) && (now - first.At).Duration() >= LoadWindow)
            earlier = samples.Dequeue();
        samples.Enqueue((now, times));
        return earlier is (_, var then) && times.All > then.All ? (times.Others - then.Others) / (times.All - then.All) : null;
    }
}

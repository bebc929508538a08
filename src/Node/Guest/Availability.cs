using Siting.Messages;

namespace Siting.Node.Guest;

/// <summary>Whether a lent PC may search now. One thread calls it at a time.</summary>
/// <param name="hours">Null lends it at all hours.</param>
/// <param name="owner">Null lends it whoever sits at it.</param>
internal sealed class Availability(Hours? hours, OwnerWatch? owner, Action<string> log)
{
    private Absence last;

    public TimeSpan LookInterval => TimeSpan.FromSeconds(owner is null ? 2 : 0.4);

    public Absence Look()
    {
        string? use = owner?.Look(DateTime.UtcNow);
        Absence now =
            hours?.Contain(TimeOnly.FromDateTime(DateTime.Now)) == false ? Absence.OutsideHours
            : use is not null ? Absence.InUse
            : Absence.None;
        if (now != last)
            log(
                now switch
                {
                    Absence.OutsideHours => $"Outside the hours {hours}: taking no work until {hours?.From:HH:mm}.",
                    Absence.InUse => $"Taking no work until this PC is idle: {use}.",
                    _ => last == Absence.InUse ? "This PC is idle: taking work." : $"Within the hours {hours}: taking work.",
                }
            );
        return last = now;
    }
}

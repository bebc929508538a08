using System.Globalization;

namespace Siting.Node.Guest;

/// <summary>The part of each day, in local time, in which a PC is lent. It may span midnight.</summary>
internal readonly record struct Hours(TimeOnly From, TimeOnly Until)
{
    public static Hours? Parse(string text) =>
        text.Split('-') is [var from, var until] && Time(from) is { } start && Time(until) is { } end && from != until
            ? new Hours(start, end)
            : null;

    public bool Contain(TimeOnly time) => From == Until || time.IsBetween(From, Until);

    public override string ToString() => $"{From:HH:mm}-{Until:HH:mm}";

    private static TimeOnly? Time(string text) =>
        TimeOnly.TryParseExact(
            text == "24:00" ? "0:00" : text,
            "H:mm",
            CultureInfo.InvariantCulture,
            DateTimeStyles.AllowWhiteSpaces,
            out TimeOnly time
        )
            ? time
            : null;
}

using System.Globalization;
using System.Text.RegularExpressions;

namespace Siting.Formats;

/// <param name="Size">In metres, or in seconds.</param>
internal sealed partial record Unit(decimal Size, bool IsTime = false)
{
    public static Unit Metre { get; } = new(1);

    public static Unit Minute { get; } = new(60, IsTime: true);

    /// <summary>What follows a number, such as " km". Empty if it has no symbol.</summary>
    public string Suffix =>
        Array.Find([" m", " km", " cm", " mm", " dm", " mi", " yd", " ft", " us-ft", " s", " min", " h"], name => Named(name) == this)
        ?? "";

    public static Unit? OfMetres(double? metres) =>
        metres is > 0.3048006 and < 0.3048007 ? Named("us-ft")
        : metres is > 1e-6 and < 1e6 ? new((decimal)metres)
        : null;

    /// <summary>From words such as "feet above sea level". Null if they name none, or a speed, an area or a density.</summary>
    public static Unit? Within(string? words) =>
        words is null || Compound().IsMatch(words)
            ? null
            : Named(words)
                ?? words
                    .Split([' ', '_', '(', ')', ',', '-'], StringSplitOptions.RemoveEmptyEntries)
                    .Select(Named)
                    .FirstOrDefault(unit => unit is not null);

    [GeneratedRegex(@"[/²³^]|\bper\b|\b[a-z]{1,3}-[0-9]\b", RegexOptions.IgnoreCase)]
    private static partial Regex Compound();

    /// <summary>Null if it is no unit of length or time.</summary>
    public static Unit? Named(string? name) =>
        string.Concat((name ?? "").Where(char.IsLetterOrDigit)).ToLowerInvariant() switch
        {
            "m" or "metre" or "metres" or "meter" or "meters" or "masl" or "mamsl" => Metre,
            "km" or "kilometre" or "kilometres" or "kilometer" or "kilometers" => new(1000),
            "cm" or "centimetre" or "centimetres" or "centimeter" or "centimeters" => new(0.01m),
            "mm" or "millimetre" or "millimetres" or "millimeter" or "millimeters" => new(0.001m),
            "dm" or "decimetre" or "decimetres" or "decimeter" or "decimeters" => new(0.1m),
            "mi" or "mile" or "miles" => new(1609.344m),
            "yd" or "yard" or "yards" => new(0.9144m),
            "ft" or "foot" or "feet" or "internationalfoot" => new(0.3048m),
            "usft" or "ftus" or "footus" or "usfoot" or "usfeet" or "ussurveyfoot" or "ussurveyfeet" => new(1200m / 3937),
            "s" or "sec" or "secs" or "second" or "seconds" => new(1, IsTime: true),
            "min" or "mins" or "minute" or "minutes" => Minute,
            "h" or "hr" or "hrs" or "hour" or "hours" => new(3600, IsTime: true),
            _ => null,
        };
}

/// <summary>A number of a problem file, which may have a unit.</summary>
internal readonly partial record struct Quantity(double Number, Unit? Unit = null)
{
    /// <summary>Null unless it is like "1.5 km".</summary>
    public static Quantity? Parse(string text) =>
        WithUnit().Match(text) is { Success: true } found && Unit.Named(found.Groups["unit"].Value) is { } unit
            ? new Quantity(double.Parse(found.Groups["number"].Value, CultureInfo.InvariantCulture), unit)
            : null;

    /// <summary>A bare number is in the data's unit already. Null if the two cannot be related.</summary>
    public double? In(Unit? data) =>
        Unit is null ? Number
        : data?.IsTime != Unit.IsTime ? null
        // Whoever has data in survey feet means those by "ft".
        : Math.Abs((Unit.Size / data.Size) - 1) < 1e-5m ? Number
        : double.Parse(((decimal)Number * Unit.Size / data.Size).ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^\s*(?<number>-?([0-9]{1,12}(\.[0-9]{1,15})?|\.[0-9]{1,15}))\s*(?<unit>[A-Za-z][A-Za-z -]{0,20})\s*$")]
    private static partial Regex WithUnit();
}

using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Studies.Layers;
using Siting.Studies.Results;

namespace Siting.Studies.Site;

/// <summary>A layer in its own unit, for the report.</summary>
/// <param name="Unit">Follows a number as it is, such as " m" or "%".</param>
internal sealed record LayerValues(string Name, string Unit)
{
    /// <summary>Null where they are a factor's own values, or are not kept.</summary>
    public float[]? Values { get; init; }

    public bool IsDistance { get; init; }

    /// <summary>The distance is by road.</summary>
    public bool IsTrip { get; init; }

    /// <summary>Its values are degrees from north, or -1 on flat ground.</summary>
    public bool IsDirection { get; init; }

    /// <summary>Its values name classes, so they have no mean.</summary>
    public bool HasClasses { get; init; }

    /// <summary>Of a factor's raster, and so named after the factor. A layer may have the same name.</summary>
    public bool IsOwnRaster { get; init; }

    /// <summary>What the report calls some of those.</summary>
    public Dictionary<double, string>? ClassNames { get; init; }

    /// <summary>Such as "distance to road".</summary>
    public string Title => IsDistance ? $"{(IsTrip ? "trip" : "distance")} to {Name}" : Name;

    /// <summary>What an entry of [layers] measures.</summary>
    /// <param name="unit">Of its values, if it has been read and has one.</param>
    public static LayerValues Of(string name, Section? layer, Unit? unit) =>
        layer?.Has("slope_of") == true ? new(name, "%")
        : layer?.Has("aspect_of") == true ? new(name, "°") { IsDirection = true }
        : layer?.Has("distance_to") == true ? new(name, " m") { IsDistance = true }
        : new(name, unit?.Suffix ?? "")
        {
            IsDistance = layer?.Has("travel_to") == true,
            IsTrip = layer?.Has("travel_to") == true,
            ClassNames = layer?.Table("names") is { } names ? NamesIn(names) : null,
        };

    public LayerValues WithValues(double[] values) => this with { Values = Array.ConvertAll(values, value => (float)value) };

    /// <summary>Such as "clay", or "class 1".</summary>
    public string NameOf(double value) => ClassNames?.GetValueOrDefault(value) ?? $"class {Words.Number(value)}";

    /// <summary>What a rule closes.</summary>
    /// <param name="test">Above, below, at_most or at_least.</param>
    public string Closed(string test, double limit) =>
        (IsDistance, test, Words.InFull(limit) + Unit + (IsTrip ? " by road" : "")) switch
        {
            (true, "at_most", _) when limit == 0 => $"on or inside {Name}",
            (true, "at_most", var length) => $"within {length} of {Name}",
            (true, "below", var length) => $"nearer than {length} to {Name}",
            (true, "above", var length) => $"further than {length} from {Name}",
            (true, _, var length) => $"{length} or further from {Name}",
            (_, _, var value) => $"{Name} {test.Replace('_', ' ')} {value}",
        };

    private static Dictionary<double, string> NamesIn(Section names) =>
        names
            .Keys.GroupBy(key =>
                Selection.Number(key)
                ?? throw names.Error(key, $"the class {TextFile.Quote(key)} is no number.", "Write them like: names = { 1 = \"clay\" }")
            )
            .ToDictionary(same => same.Key, same => names.Text(same.First())!);
}

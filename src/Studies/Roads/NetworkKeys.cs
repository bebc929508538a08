using System.Globalization;
using System.Text.RegularExpressions;
using Siting.Formats;
using Siting.Formats.Roads;
using Siting.Formats.Toml;
using Siting.Formats.Vectors;

namespace Siting.Studies.Roads;

internal enum RoadFile
{
    OpenStreetMap,
    Lines,
    Links,
}

/// <summary>The table [network]. Speeds are in km/h.</summary>
internal sealed partial class NetworkKeys
{
    public const double LeastSpeed = 0.01,
        MostSpeed = 1000;
    private const double MostJoinMetres = 100;

    private NetworkKeys(Section section, (Section Section, string Key)[] limits)
    {
        Section = section;
        Path = section.Path("roads") ?? throw section.Missing("roads", "roads = \"city.osm.pbf\"");
        Kind =
            OsmFile.IsOne(Path) ? RoadFile.OpenStreetMap
            : VectorFile.IsOne(Path) ? RoadFile.Lines
            : RoadFile.Links;
        string[] own = Kind switch
        {
            RoadFile.OpenStreetMap => ["mode", "speeds", "off_road_speed", "join_within"],
            RoadFile.Lines => ["class", "speeds", "speed", "oneway", "where", "table", "off_road_speed", "join_within"],
            _ => ["oneway"],
        };
        section.Allow(["roads", "direction", "measure", .. own]);
        Faults faults = section.Source.Faults;
        IsOnFoot = faults.Try(() => section.Choice("mode", "car", "walk")) == "walk";
        IsToFacility = faults.Try(() => section.Choice("direction", "to_facility", "from_facility")) != "from_facility";
        OffRoadSpeed = faults.Try(() => Speed(section, "off_road_speed", mayBeZero: false)) ?? 4;
        Speeds = faults.Try(() =>
            section.Table("speeds") is { } table
                ? table.Keys.ToDictionary(name => name, name => Speed(table, name, mayBeZero: true)!.Value)
                : null
        );
        JoinMetres = faults.Try(() =>
            section.Measure("join_within", Unit.Metre, 0) is var metres && metres > MostJoinMetres
                ? throw section.Wrong("join_within", $"at most {MostJoinMetres} m")
                : metres
        );
        WantsTime = faults.Try(() => ReadMeasure(limits));
    }

    public Section Section { get; }

    public string Path { get; }

    public RoadFile Kind { get; }

    public bool IsOnFoot { get; }

    public bool IsToFacility { get; }

    public double OffRoadSpeed { get; }

    /// <summary>By class. A class at 0 is left out on purpose.</summary>
    public Dictionary<string, double>? Speeds { get; }

    public double? JoinMetres { get; }

    /// <summary>Null if neither the measure nor a limit says.</summary>
    public bool? WantsTime { get; }

    /// <summary>Of trips on lines. A table of links has its own.</summary>
    public Unit Unit => WantsTime == false ? Unit.Metre : Unit.Minute;

    /// <summary>Such as "by car", for a sentence.</summary>
    public string Way =>
        Kind != RoadFile.OpenStreetMap ? "by road"
        : IsOnFoot ? "on foot"
        : "by car";

    /// <summary>Null without such a table.</summary>
    /// <param name="limits">The keys that may limit a trip.</param>
    public static NetworkKeys? Read(Section root, params (Section Section, string Key)[] limits) =>
        root.Table("network") is not { } section ? null
        : root.Has("distances")
            ? throw root.Error("distances", "[network] works the distances out, and a table of them is given too.", "Keep one of the two.")
        : new NetworkKeys(section, Array.FindAll(limits, limit => limit.Section.Has(limit.Key)));

    /// <summary>From "50", "50 km/h" or "30 mph". Null for other text.</summary>
    public static double? ParseSpeed(string text) =>
        SpeedText().Match(text) is { Success: true } found
            ? double.Parse(found.Groups["number"].Value, CultureInfo.InvariantCulture) * (found.Groups["miles"].Success ? 1.609344 : 1)
            : null;

    public static double? Speed(Section section, string key, bool mayBeZero) =>
        section.Raw(key) switch
        {
            null => null,
            var raw
                when (raw as double? ?? (raw is string text ? ParseSpeed(text) : null)) is { } speed
                    && (speed is >= LeastSpeed and <= MostSpeed || (speed == 0 && mayBeZero)) => speed,
            _ => throw section.Wrong(key, $"a speed from {LeastSpeed} to {MostSpeed:N0} km/h, such as 50 or \"30 mph\""),
        };

    /// <summary>Of some metres at a speed, in the <see cref="Unit"/>.</summary>
    public double Cost(double metres, double speed) => WantsTime == false ? metres : metres * 60 / (1000 * speed);

    [GeneratedRegex(@"^\s*(?<number>[0-9]{1,9}(\.[0-9]{1,20})?)\s*(km/h|kmh|kph|(?<miles>mph))?\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex SpeedText();

    private bool? ReadMeasure((Section Section, string Key)[] limits)
    {
        bool? isTime = Section.Choice("measure", "time", "length") is { } measure ? measure == "time" : null;
        foreach ((Section section, string key) in limits)
        {
            bool? own = section.Quantity(key, 0)!.Value.Unit?.IsTime;
            if (own is null && Kind != RoadFile.Links)
                throw section.Wrong(
                    key,
                    "a time or a length with its unit, such as \"30 min\" or \"5 km\", since on roads a bare number could be either"
                );
            if (own == !isTime && own is not null)
                throw section.Wrong(
                    key,
                    $"a {(own.Value ? "length" : "time")}, since this problem measures its trips so, and has one measure for all"
                );
            isTime ??= own;
        }

        return isTime;
    }
}

using System.Globalization;
using System.Text.RegularExpressions;
using Siting.Geo.Systems;

namespace Siting.Geo;

/// <summary>Reads a coordinate system from text: WKT 1 or 2, an EPSG or ESRI code, or the keyword lines that ArcGIS puts beside an ASCII grid.</summary>
internal static partial class CrsText
{
    // A GeoTIFF key holds no longer text.
    private const int LongestText = 30_000;

    /// <summary>Null if it is none of these.</summary>
    public static Crs? Parse(string text)
    {
        if (text.Length > LongestText)
            return null;
        if (text.StartsWith("Projection", StringComparison.OrdinalIgnoreCase))
            return FromKeywords(text) is { } described ? described with { HeightUnit = HeightUnitOfKeywords(text) } : null;
        if (WktNode.Parse(text) is not { } root)
            return Code().Match(text) is { Success: true } named ? FromCode(named) : null;

        // ESRI writes the heights' system after the other.
        WktNode heights = WktNode.Parse(text[(text.IndexOf(root.Text, StringComparison.Ordinal) + root.Text.Length)..]) ?? root;
        return Wkt2.ToFirstVersion(root) is { } older ? Crs.FromWkt(older) with { HeightUnit = HeightUnitOf(heights) } : null;
    }

    /// <summary>In metres, of a vertical system or of one that has such a part. Null for any other.</summary>
    public static double? HeightUnitOf(WktNode system) =>
        system.Keyword is "VERT_CS" or "VERTCS" or "VERTCRS" or "VERTICALCRS"
            ? Wkt2.UnitOf(system) is > 1e-6 and < 1e6 and var metres
                ? metres
                : null
            : system.Children.Select(HeightUnitOf).FirstOrDefault(unit => unit is not null);

    private static Crs? FromCode(Match named)
    {
        (string authority, string digits) = (named.Groups["authority"].Value.ToUpperInvariant(), named.Groups["code"].Value);

        // Web maps went by these codes before EPSG listed them, and many programs cite ESRI's codes as EPSG's.
        Crs? crs = digits is "900913" or "102100" or "102113"
            ? Crs.FromEpsg(3857)
            : Crs.FromCode($"{authority}:{digits}")
                ?? Crs.FromCode($"{(authority == "EPSG" ? "ESRI" : "EPSG")}:{digits}")
                ?? (
                    authority == "EPSG"
                    && short.TryParse(digits, CultureInfo.InvariantCulture, out short code)
                    && code is > 0 and < short.MaxValue
                        ? Crs.FromEpsg((ushort)code)
                        : null
                );
        return crs is not null && Catalog.System($"EPSG:{named.Groups["heights"].Value}") is var (heights, _)
            ? crs with
            {
                HeightUnit = HeightUnitOf(heights),
            }
            : crs;
    }

    private static string Keyword(string text, string key) =>
        KeywordLine()
            .Matches(text)
            .FirstOrDefault(line => line.Groups["key"].Value.Equals(key, StringComparison.OrdinalIgnoreCase))
            ?.Groups["value"]
            .Value.ToUpperInvariant()
        ?? "";

    private static double? HeightUnitOfKeywords(string text) => Keyword(text, "zunits") is not "" and var unit ? MetresOf(unit) : null;

    // A number gives units to the metre, and ArcInfo's feet are the US survey's.
    private static double? MetresOf(string unit) =>
        unit switch
        {
            "METERS" or "" => 1,
            "FEET" => 1200 / 3937.0,
            _ => double.TryParse(unit, CultureInfo.InvariantCulture, out double perMetre) && perMetre is > 1e-6 and < 1e6
                ? 1 / perMetre
                : null,
        };

    // Only lon and lat and UTM are placed on the globe. Of the others, the unit is what areas and distances need.
    private static Crs? FromKeywords(string text)
    {
        string Value(string key) => Keyword(text, key);
        (string projection, string unit) = (Value("projection"), Value("units"));
        (int lonLat, int firstZone) = Value("datum") switch
        {
            "WGS84" => (4326, 32600),
            "NAD83" => (4269, 26900),
            "NAD27" => (4267, 26700),
            _ => (0, 0),
        };
        if (projection == "GEOGRAPHIC")
            return Crs.FromEpsg((ushort)(lonLat > 0 ? lonLat : 4326));
        bool isShifted = Value("xshift").Concat(Value("yshift")).Any(digit => digit is > '0' and <= '9');
        if (
            (projection, unit, isShifted) is ("UTM", "METERS", false)
            && int.TryParse(Value("zone"), CultureInfo.InvariantCulture, out int zone)
            && zone is > 0 and <= 60
            && firstZone > 0
            && Definition.Listed($"EPSG:{firstZone + zone}")?.Wkt.Name.Contains("UTM", StringComparison.Ordinal) == true
        )
            return Crs.FromEpsg((ushort)(firstZone + zone));
        return MetresOf(unit) is { } metres
            ? Crs.FromWkt(FormattableString.Invariant($"LOCAL_CS[\"{projection}\",UNIT[\"unit\",{metres}]]"))
            : null;
    }

    [GeneratedRegex(
        @"^(urn:ogc:def:crs:|https?://www\.opengis\.net/def/crs/)?(?<authority>EPSG|ESRI)[:/]([0-9.]*[:/])?(?<code>[0-9]+)(\+(?<heights>[0-9]+))?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Code();

    [GeneratedRegex(@"(?<=^|[\r\n])[ \t]*(?<key>[A-Za-z]+)[ \t]+(?<value>[\w.-]+)")]
    private static partial Regex KeywordLine();
}

using System.Globalization;
using System.Text.RegularExpressions;
using Siting.Geo.Projections;

namespace Siting.Geo;

/// <summary>Reads a coordinate system from text: WKT 1 or 2, an EPSG code, or the keyword lines that ArcGIS puts beside an ASCII grid.</summary>
internal static partial class CrsText
{
    // A GeoTIFF key holds no longer text.
    private const int LongestText = 30_000;

    /// <summary>Null if it is none of these.</summary>
    public static Crs? Parse(string text)
    {
        if (text.Length > LongestText)
            return null;
        if (Code().Match(text) is { Success: true } named)
            return short.TryParse(named.Groups["code"].Value, CultureInfo.InvariantCulture, out short code) && code > 0
                ? Crs.FromEpsg((ushort)code)
                : null;
        if (text.StartsWith("Projection", StringComparison.OrdinalIgnoreCase))
            return FromKeywords(text);
        WktNode? root = WktNode.Parse(text);
        return root?.Keyword is "PROJCS" or "GEOGCS" or "LOCAL_CS" ? Crs.FromWkt(text)
            : root is { Keyword: "COMPD_CS", Children: [var horizontal, ..] } ? Parse(horizontal.ToString())
            : root is not null && Wkt2.ToFirstVersion(root) is { } older ? Parse(older)
            : null;
    }

    // Only lon and lat and UTM are placed on the globe. Of the others, the unit is what areas and distances need.
    private static Crs? FromKeywords(string text)
    {
        string Value(string key) =>
            KeywordLine()
                .Matches(text)
                .FirstOrDefault(line => line.Groups["key"].Value.Equals(key, StringComparison.OrdinalIgnoreCase))
                ?.Groups["value"]
                .Value.ToUpperInvariant()
            ?? "";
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
            && EpsgSystems.Find(firstZone + zone) is not null
        )
            return Crs.FromEpsg((ushort)(firstZone + zone));

        // A number gives units to the metre, and ArcInfo's feet are the US survey's.
        double metres = unit switch
        {
            "METERS" or "" => 1,
            "FEET" => 1200 / 3937.0,
            _ => double.TryParse(unit, CultureInfo.InvariantCulture, out double perMetre) ? 1 / perMetre : 0,
        };
        return metres is > 0 and < 1e6
            ? Crs.FromWkt(FormattableString.Invariant($"LOCAL_CS[\"{projection}\",UNIT[\"unit\",{metres}]]"))
            : null;
    }

    [GeneratedRegex(
        @"^(urn:ogc:def:crs:|https?://www\.opengis\.net/def/crs/)?EPSG[:/]([0-9.]*[:/])?(?<code>[0-9]+)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Code();

    [GeneratedRegex(@"(?<=^|[\r\n])[ \t]*(?<key>[A-Za-z]+)[ \t]+(?<value>[\w.-]+)")]
    private static partial Regex KeywordLine();
}

using NetTopologySuite.Geometries;
using Siting.Geo.Systems;

namespace Siting.Geo;

/// <summary>
/// A coordinate reference system, held as GeoTIFF keys. They are written back exactly as they were read, so an output
/// has its input's CRS even where no code names it.
/// </summary>
internal sealed record Crs(ushort[] Keys, double[] Numbers, string Texts)
{
    public const ushort NumbersTag = 34736,
        TextsTag = 34737;
    private const ushort ModelType = 1024,
        RasterType = 1025,
        Citation = 1026,
        GeographicCode = 2048,
        ProjectedCode = 3072;
    private const ushort ProjectedCitation = 3073,
        LinearUnit = 3076,
        LinearUnitSize = 3077,
        VerticalCode = 4096,
        VerticalUnit = 4099,
        UserDefined = 32767;
    private const string WktPrefix = "ESRI PE String = ";

    public bool IsGeographic =>
        Value(ModelType) == 2
        || (Value(ModelType) is null && Value(GeographicCode) is not null && Value(ProjectedCode) is null && Value(LinearUnit) is null)
        || Wkt?.StartsWith("GEOG", StringComparison.OrdinalIgnoreCase) == true;

    /// <summary>The code that its file gives.</summary>
    public int? Epsg =>
        KeyCode
        ?? (
            WktNode.Parse(Wkt ?? "")?.Child("AUTHORITY") is { Name: "EPSG" } authority
            && authority.Number(1) is > 0 and < UserDefined and var named
                ? (int)named
                : null
        );

    /// <summary>The code that other programs know it by, such as ESRI:54009, whether or not its file gives one.</summary>
    public string? Code =>
        Definition.Of(this)?.Identify()?.Code ?? (Epsg is { } code && Definition.Listed($"EPSG:{code}") is null ? $"EPSG:{code}" : null);

    /// <summary>Null in degrees, and when the file does not say.</summary>
    public double? MetresPerUnit =>
        IsGeographic
            ? null
            : KeyUnit
                ?? (WktNode.Parse(Wkt ?? "") ?? Definition.Listed($"EPSG:{KeyCode}")?.Wkt)?.Child("UNIT")?.Number(1) switch
                {
                    > 1e-6 and < 1e6 and var metres => metres,
                    _ => Epsg is null ? null : 1,
                };

    /// <summary>The unit of heights that text gave it. Its keys may give one too.</summary>
    public double? HeightUnit { get; init; }

    /// <summary>Null when the file does not say.</summary>
    public double? MetresPerHeight =>
        HeightUnit
        ?? MetresOf(Value(VerticalUnit))
        ?? (Value(VerticalCode) is { } code && Catalog.System($"EPSG:{code}") is var (heights, _) ? CrsText.HeightUnitOf(heights) : null);

    /// <summary>False for keys that only say how cells are tied, or give a title.</summary>
    public bool NamesASystem =>
        IsGeographic || Wkt is not null || Keys.Where((_, at) => at >= 4 && at % 4 == 0).Any(key => key >= GeographicCode);

    /// <summary>The file's tie point is the middle of a cell, not its corner.</summary>
    public bool IsPixelPoint => Value(RasterType) == 2;

    internal string? Wkt => Texts.IndexOf(WktPrefix, StringComparison.Ordinal) is >= 0 and int at ? Texts[(at + WktPrefix.Length)..] : null;

    internal int? KeyCode => Value(IsGeographic ? GeographicCode : ProjectedCode) is > 0 and < UserDefined and var code ? code : null;

    internal double? KeyUnit => MetresOf(Value(LinearUnit)) ?? (Number(LinearUnitSize) is > 1e-6 and < 1e6 and var metres ? metres : null);

    public static Crs LonLat { get; } = FromKey(4326, isGeographic: true);

    /// <summary>For messages.</summary>
    public string Name =>
        Epsg is { } code
            ? $"EPSG:{code}"
            : $"\"{string.Concat((WktNode.Parse(Wkt ?? "")?.Name ?? Texts.Split('|')[0]).Where(letter => !char.IsControl(letter)).Take(60))}\"";

    /// <summary>Coordinates can be converted to and from it.</summary>
    public bool IsKnown => System is not null;

    /// <summary>Null unless it <see cref="IsKnown"/>.</summary>
    internal MapSystem? System => Definition.Of(this)?.System is { IsKnown: true } known ? known : null;

    /// <summary>Null if the catalog has no such horizontal system.</summary>
    /// <param name="code">Such as EPSG:2100 or ESRI:54009.</param>
    public static Crs? FromCode(string code) =>
        Definition.Listed(code) is { } listed
            ? From(listed) with
            {
                HeightUnit = CrsText.HeightUnitOf(Catalog.System(code)!.Value.Wkt),
            }
            : null;

    /// <summary>A code that is newer than the catalog still names a system, which is taken to be a map in metres.</summary>
    public static Crs FromEpsg(ushort code) => FromCode($"EPSG:{code}") ?? FromKey(code, isGeographic: false);

    /// <summary>Null if nothing is known of it but a code.</summary>
    public string? ToWkt() => Definition.Of(this)?.Wkt.Text;

    /// <summary>By its code, if it is a listed system that was spelled out, so that other programs name it rightly.</summary>
    public Crs ForOutput() =>
        KeyCode is null && Code is { } code && code.StartsWith("EPSG", StringComparison.Ordinal) ? FromCode(code) ?? this : this;

    /// <summary>The longitude and latitude of an extent's middle. Null if that is not known.</summary>
    public (double Lon, double Lat)? Locate(Envelope extent) =>
        !extent.IsNull && System?.ToGlobe(extent.Centre.X, extent.Centre.Y) is var (lon, lat) && double.IsFinite(lon + lat)
            ? (lon, lat)
            : null;

    internal bool IsSpelledLike(Crs other) =>
        (KeyCode is not null && KeyCode == other.KeyCode && KeyUnit == other.KeyUnit)
        || (Texts == other.Texts && Keys.AsSpan().SequenceEqual(other.Keys) && Numbers.AsSpan().SequenceEqual(other.Numbers));

    /// <summary>Carries WKT 1 in the citation key, where GDAL and ArcGIS look for it.</summary>
    internal static Crs FromWkt(string wkt)
    {
        const string name = "from .prj|";
        string text = $"{WktPrefix}{string.Concat(wkt.Split('\n').Select(line => line.Trim()))}|";
        return new(
            [
                1,
                1,
                0,
                4,
                ModelType,
                0,
                1,
                UserDefined,
                RasterType,
                0,
                1,
                1,
                Citation,
                TextsTag,
                (ushort)name.Length,
                0,
                ProjectedCitation,
                TextsTag,
                (ushort)text.Length,
                (ushort)name.Length,
            ],
            [],
            name + text
        );
    }

    /// <summary>The same system with tie points at cell corners, which is how placements are held.</summary>
    public Crs AsPixelArea()
    {
        var keys = (ushort[])Keys.Clone();
        if (Find(RasterType) is >= 0 and int at)
            keys[at + 3] = 1;
        return this with { Keys = keys };
    }

    internal double? Number(ushort key) =>
        Find(key) is >= 0 and int at && Keys[at + 1] == NumbersTag && Keys[at + 3] < Numbers.Length ? Numbers[Keys[at + 3]] : null;

    internal double[] Series(ushort key) =>
        Find(key) is >= 0 and int at && Keys[at + 1] == NumbersTag ? [.. Numbers.Skip(Keys[at + 3]).Take(Keys[at + 2])] : [];

    internal int? Value(ushort key) => Find(key) is >= 0 and int at && Keys[at + 1] == 0 ? Keys[at + 3] : null;

    private static Crs FromKey(ushort code, bool isGeographic) =>
        new(
            [
                1,
                1,
                0,
                3,
                ModelType,
                0,
                1,
                (ushort)(isGeographic ? 2 : 1),
                RasterType,
                0,
                1,
                1,
                isGeographic ? GeographicCode : ProjectedCode,
                0,
                1,
                code,
            ],
            [],
            ""
        );

    private static Crs From(Definition listed) =>
        listed.Code?.Split(':') is ["EPSG", var digits] && ushort.TryParse(digits, out ushort code) && code < UserDefined
            ? FromKey(code, listed.Wkt.Keyword == "GEOGCS")
            : FromWkt(listed.Wkt.Text);

    private static double? MetresOf(int? unit) =>
        unit switch
        {
            null or UserDefined => null,
            9001 => 1,
            9002 => 0.3048,
            9003 => 1200 / 3937.0,
            _ => unit / 100 != 91 && Catalog.Figures("unit", unit) is [var metres] ? metres : null,
        };

    private int Find(ushort key)
    {
        for (int at = 4; at + 3 < Keys.Length; at += 4)
        {
            if (Keys[at] == key)
                return at;
        }

        return -1;
    }
}

using Siting.Geo.Projections;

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
        UserDefined = 32767;
    private const string WktPrefix = "ESRI PE String = ";

    public bool IsGeographic =>
        Value(ModelType) == 2
        || (Value(ModelType) is null && Value(GeographicCode) is not null && Value(ProjectedCode) is null && Value(LinearUnit) is null)
        || Wkt?.StartsWith("GEOG", StringComparison.OrdinalIgnoreCase) == true;

    public int? Epsg =>
        Value(IsGeographic ? GeographicCode : ProjectedCode) is > 0 and < UserDefined and var code ? code
        : WktNode.Parse(Wkt ?? "")?.Child("AUTHORITY") is { Name: "EPSG" } authority
        && authority.Number(1) is > 0 and < UserDefined and var named
            ? (int)named
        : null;

    public bool IsWebMercator =>
        Epsg is 3857 or 3785
        || Texts.Contains("Pseudo-Mercator", StringComparison.Ordinal)
        || Texts.Contains("Web_Mercator", StringComparison.Ordinal);

    /// <summary>Null when the file does not say.</summary>
    public double? MetresPerUnit =>
        EpsgUnits.MetresOfUnit(Value(LinearUnit))
        ?? (Number(LinearUnitSize) ?? WktNode.Parse(Wkt ?? "")?.Child("UNIT")?.Number(1)) switch
        {
            > 1e-6 and < 1e6 and var metres => metres,
            _ => Epsg is { } code ? EpsgSystems.Find(code)?.MetresPerUnit ?? EpsgUnits.MetresOfSystem(code) : null,
        };

    /// <summary>False for keys that only say how cells are tied, or give a title.</summary>
    public bool NamesASystem =>
        IsGeographic || Wkt is not null || Keys.Where((_, at) => at >= 4 && at % 4 == 0).Any(key => key >= GeographicCode);

    /// <summary>The file's tie point is the middle of a cell, not its corner.</summary>
    public bool IsPixelPoint => Value(RasterType) == 2;

    internal string? Wkt => Texts.IndexOf(WktPrefix, StringComparison.Ordinal) is >= 0 and int at ? Texts[(at + WktPrefix.Length)..] : null;

    public static Crs LonLat { get; } = FromEpsg(4326);

    /// <summary>For messages.</summary>
    public string Name =>
        Epsg is { } code
            ? $"EPSG:{code}"
            : $"\"{string.Concat((WktNode.Parse(Wkt ?? "")?.Name ?? Texts.Split('|')[0]).Where(letter => !char.IsControl(letter)).Take(60))}\"";

    /// <summary>Coordinates can be converted to and from it.</summary>
    public bool IsKnown => MapSystem.Of(this) is not null;

    public static Crs FromEpsg(ushort code) =>
        EpsgSystems.Find(code)?.Method == Method.LonLat || EpsgUnits.IsGeographic(code)
            ? new([1, 1, 0, 3, ModelType, 0, 1, 2, RasterType, 0, 1, 1, GeographicCode, 0, 1, code], [], "")
            : new([1, 1, 0, 3, ModelType, 0, 1, 1, RasterType, 0, 1, 1, ProjectedCode, 0, 1, code], [], "");

    /// <summary>Null if the file gave none, and the system is not known.</summary>
    public string? ToWkt() => Wkt?.Split('|')[0] ?? MapSystem.Of(this)?.ToWkt(inOwnUnit: true);

    public bool IsKnownToDiffer(Crs other) =>
        !IsSpelledLike(other)
        && (
            (MapSystem.Of(this), MapSystem.Of(other)) is ({ } own, { } theirs)
                ? !own.Matches(theirs)
                : Epsg is not null && other.Epsg is not null
        );

    internal bool IsSpelledLike(Crs other) =>
        (Epsg is not null && Epsg == other.Epsg)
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

    internal int? Value(ushort key) => Find(key) is >= 0 and int at && Keys[at + 1] == 0 ? Keys[at + 3] : null;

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

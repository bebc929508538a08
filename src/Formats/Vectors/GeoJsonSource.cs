using System.Text.Json;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;
using Siting.Geo;

namespace Siting.Formats.Vectors;

/// <summary>In lon and lat, as RFC 7946 has it, unless the older "crs" member names a system.</summary>
internal static class GeoJsonSource
{
    private static readonly string[] ShapeKinds =
    [
        "Point",
        "MultiPoint",
        "LineString",
        "MultiLineString",
        "Polygon",
        "MultiPolygon",
        "GeometryCollection",
    ];

    public static JsonSerializerOptions Options { get; } = new() { Converters = { new GeoJsonConverterFactory() } };

    public static VectorFile Read(string path)
    {
        using JsonDocument document = JsonFile.Parse(path);
        return Read(path, document.RootElement);
    }

    public static VectorFile Read(string path, JsonElement root)
    {
        JsonElement[] items = (Member(root, "type")?.ToString(), Member(root, "features")) switch
        {
            ("FeatureCollection" or null, { ValueKind: JsonValueKind.Array } list) when Member(root, "geometryType") is null =>
                list.GetArrayLength() <= Limits.Features ? [.. list.EnumerateArray()] : throw VectorFile.TooMany(path),
            (var type, null) when type == "Feature" || ShapeKinds.Contains(type) => [root],
            _ => throw new InputException(
                path,
                "this JSON is no GeoJSON FeatureCollection, Feature or geometry.",
                $"If it is Esri JSON or TopoJSON, convert it: {GdalCommands.ToGeoPackage(path)}"
            ),
        };
        VectorFile file = Faults.Collect(faults =>
            VectorFile.Of(path, [.. items.Select((item, at) => (faults.Try(() => ShapeOf(item, path, at + 1)), Attributes(item), at + 1))])
        );
        return file with { Crs = CrsOf(root, path, file.Features) };
    }

    private static JsonElement? Member(JsonElement? owner, string name) =>
        owner is { ValueKind: JsonValueKind.Object } found
        && found.TryGetProperty(name, out JsonElement value)
        && value.ValueKind != JsonValueKind.Null
            ? value
            : null;

    private static Crs? CrsOf(JsonElement root, string path, Feature[] features)
    {
        JsonElement? about = Member(Member(root, "crs"), "properties");
        string? name = Member(about, "name")?.ToString() ?? (Member(about, "code") is { } code ? $"EPSG:{code}" : null);
        if (name is not null && !name.EndsWith("CRS84", StringComparison.OrdinalIgnoreCase))
            return CrsText.Parse(name)
                ?? throw new InputException(
                    path,
                    $"its coordinate system {TextFile.Quote(name)} is not known.",
                    $"Convert it: {GdalCommands.Reproject(path, Crs.LonLat, isRaster: false)}"
                );
        var globe = new Envelope(-360, 360, -90, 90);
        return features.All(feature => feature.Shape is not { IsEmpty: false } shape || globe.Covers(shape.EnvelopeInternal))
            ? Crs.LonLat
            : null;
    }

    private static Geometry? ShapeOf(JsonElement item, string path, int number)
    {
        InputException Wrong(string cause, string cure) => new(path, $"feature {number} {cause}.", cure);
        if (item.ValueKind != JsonValueKind.Object)
            throw Wrong($"is {TextFile.Quote(item.GetRawText())}", "It must be an object with a geometry and properties.");
        if ((ShapeKinds.Contains(Member(item, "type")?.ToString()) ? item : Member(item, "geometry")) is not { } shape)
            return null;
        string kind = Member(shape, "type")?.ToString() ?? "";
        if (!ShapeKinds.Contains(kind))
            throw Wrong($"has a geometry of the type {TextFile.Quote(kind)}", $"Did you mean \"{Spelling.Nearest(kind, ShapeKinds)}\"?");
        if (Member(shape, kind == "GeometryCollection" ? "geometries" : "coordinates") is not { ValueKind: JsonValueKind.Array } parts)
            throw Wrong($"has a {kind} without a list of coordinates", "Add it, or remove the feature.");
        try
        {
            return parts.GetArrayLength() == 0 ? null : shape.Deserialize<Geometry>(Options);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw Wrong(
                $"has coordinates that make no {kind}: {TextFile.Quote(string.Concat(parts.GetRawText().Where(letter => !char.IsWhiteSpace(letter)).Take(50)))}",
                "A position is [x, y] without quotes, a line has two or more, and a polygon's ring ends where it starts."
            );
        }
    }

    private static Dictionary<string, string> Attributes(JsonElement item)
    {
        Dictionary<string, string> values = [];
        if (Member(item, "id") is { } id)
            values["id"] = id.ToString();
        if (Member(item, "properties") is not { ValueKind: JsonValueKind.Object } properties)
            return values;
        foreach (JsonProperty property in properties.EnumerateObject())
            values[property.Name.Equals("id", StringComparison.OrdinalIgnoreCase) ? "id" : property.Name] = property.Value.ValueKind
                is JsonValueKind.True
                    or JsonValueKind.False
                ? property.Value.GetRawText()
                : property.Value.ToString().Trim();
        return values;
    }
}

using System.Text.Json;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;
using Siting.Suitability;

namespace Siting.Formats.Vectors;

/// <summary>In lon and lat, as RFC 7946 has it, unless the older "crs" member names a system.</summary>
internal static class GeoJsonSource
{
    public static JsonSerializerOptions Options { get; } = new() { Converters = { new GeoJsonConverterFactory() } };

    public static VectorFile Read(string path)
    {
        using JsonDocument document = JsonDocument.Parse(
            TextFile.Read(path),
            new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }
        );
        JsonElement root = document.RootElement;
        JsonElement[] items = root.TryGetProperty("features", out JsonElement list) ? [.. list.EnumerateArray()] : [root];
        Dictionary<string, string>[] attributes = [.. items.Select(Attributes)];
        string[] fields = [.. attributes.SelectMany(row => row.Keys).Distinct()];
        Feature[] features =
        [
            .. items.Select(
                (item, at) =>
                    new Feature(
                        (item.TryGetProperty("geometry", out JsonElement shape) ? shape : item).Deserialize<Geometry>(Options),
                        [.. fields.Select(field => attributes[at].GetValueOrDefault(field, ""))],
                        at + 1
                    )
            ),
        ];

        string? named =
            root.TryGetProperty("crs", out JsonElement crs) && crs.ValueKind == JsonValueKind.Object
                ? crs.GetProperty("properties").GetProperty("name").GetString()
                : null;
        if (named is not null && ushort.TryParse(named.Split(':')[^1], out ushort code))
            return new VectorFile(path, fields, features, Crs.FromEpsg(code));
        bool areDegrees = features.All(feature =>
            feature.Shape?.EnvelopeInternal is not { IsNull: false } box || new Envelope(-360, 360, -90, 90).Covers(box)
        );
        return new VectorFile(path, fields, features, areDegrees ? Crs.LonLat : null);
    }

    private static Dictionary<string, string> Attributes(JsonElement item)
    {
        Dictionary<string, string> values = [];
        if (item.TryGetProperty("id", out JsonElement id))
            values["id"] = id.ToString();
        if (!item.TryGetProperty("properties", out JsonElement properties) || properties.ValueKind != JsonValueKind.Object)
            return values;
        foreach (JsonProperty property in properties.EnumerateObject())
            values[property.Name] = property.Value.ValueKind is JsonValueKind.True or JsonValueKind.False
                ? property.Value.GetRawText()
                : property.Value.ToString().Trim();
        return values;
    }
}

using System.Text.Json;
using NetTopologySuite.Geometries;
using NetTopologySuite.Precision;
using Siting.Geo;
using Siting.Geo.Systems;

namespace Siting.Formats.Vectors;

/// <summary>RFC 7946: lon and lat, cut at 180 degrees, with outer rings counter-clockwise, which the converter sees to.</summary>
internal static class GeoJsonWriter
{
    public static void Write(string path, FeatureLayer layer, Reprojection toLonLat)
    {
        var millimetres = new PrecisionModel(1e8);
        using FileStream file = File.Create(path);
        using var json = new Utf8JsonWriter(file);
        json.WriteStartObject();
        json.WriteString("type", "FeatureCollection");
        json.WriteStartArray("features");
        foreach ((Geometry shape, object?[] values) in layer.Rows)
        {
            json.WriteStartObject();
            json.WriteString("type", "Feature");
            json.WriteStartObject("properties");
            foreach ((string field, object? value) in layer.Fields.Zip(values))
            {
                if (value is string or null)
                    json.WriteString(field, (string?)value);
                else
                    json.WriteNumber(field, Convert.ToDouble(value, null));
            }

            json.WriteEndObject();
            json.WritePropertyName("geometry");

            // A shape that its own system cannot hold has no place, which must not cost the user the result.
            if (toLonLat.Apply(shape) is var moved && moved.Coordinates.All(point => Math.Abs(point.X) + Math.Abs(point.Y) < 1e12))
                JsonSerializer.Serialize(
                    json,
                    GeometryPrecisionReducer.ReducePointwise(
                        Longitudes.Cut(toLonLat.IsNone ? moved : Longitudes.Capped(moved)),
                        millimetres
                    ),
                    GeoJsonSource.Options
                );
            else
                json.WriteNullValue();
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }
}

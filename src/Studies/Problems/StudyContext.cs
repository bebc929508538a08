using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Serialization;
using Siting.Geo.Roads;
using Siting.SearchCore.Engine;

namespace Siting.Studies.Problems;

/// <summary>
/// Stores what a study's outputs need as gzipped JSON, with arrays of numbers as base 64 of their bytes. Stored jobs
/// depend on the records' property names: a property may be added with a default, and never renamed.
/// </summary>
internal static class StudyContext
{
    private static readonly JsonSerializerOptions Options = new()
    {
        IgnoreReadOnlyProperties = true,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Converters = { new Packed<double>(), new Packed<float>(), new Packed<int>(), new Packed<Segment>() },
    };

    public static byte[] Encode<T>(T context)
    {
        using var memory = new MemoryStream();
        using (var zipped = new GZipStream(memory, CompressionLevel.Fastest))
            JsonSerializer.Serialize(zipped, context, Options);
        return memory.ToArray();
    }

    public static T Decode<T>(byte[] context)
    {
        using var zipped = new GZipStream(new MemoryStream(context), CompressionMode.Decompress);
        return JsonSerializer.Deserialize<T>(zipped, Options)!;
    }

    // The writer limits the length of one string, so a long array is a list of them.
    private sealed class Packed<T> : JsonConverter<T[]>
        where T : unmanaged
    {
        public override T[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            List<T> values = [];
            while (reader.Read() && reader.TokenType == JsonTokenType.String)
                values.AddRange(Bytes.As<T>(reader.GetBytesFromBase64()));
            return [.. values];
        }

        public override void Write(Utf8JsonWriter writer, T[] value, JsonSerializerOptions options)
        {
            writer.WriteStartArray();
            foreach (T[] part in value.Chunk(1 << 20))
                writer.WriteBase64StringValue(Bytes.From<T>(part));
            writer.WriteEndArray();
        }
    }
}

using System.Security.Cryptography;
using System.Text.Json;

namespace Siting.Formats.Results;

/// <summary>The first use of a library takes longer than a small search. Every result needs these, and another core is idle until then.</summary>
internal static class WarmUp
{
    public static void Begin() => new Thread(UseLibraries) { IsBackground = true }.Start();

    private static void UseLibraries()
    {
        using var written = new MemoryStream();
        using (var json = new Utf8JsonWriter(written, new JsonWriterOptions { Indented = true }))
        {
            json.WriteStartObject();
            json.WriteString("text", Convert.ToHexStringLower(SHA256.HashData([])));
            json.WriteNumber("number", Math.PI);
            json.WriteEndObject();
        }

        using JsonDocument read = JsonDocument.Parse(written.ToArray());
        read.RootElement.GetProperty("number").GetDouble();
    }
}

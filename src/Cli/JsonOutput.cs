using System.Text.Json;
using System.Text.Json.Nodes;

namespace Siting.Cli;

internal static class JsonOutput
{
    public static void Print(JsonObject document)
    {
        using Stream output = Console.OpenStandardOutput();
        using (var json = new Utf8JsonWriter(output, new JsonWriterOptions { Indented = true }))
            document.WriteTo(json);
        output.WriteByte((byte)'\n');
    }
}

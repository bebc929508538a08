using System.Security.Cryptography;
using System.Text.Json;
using Siting.Seed.Local;
using Siting.Studies.Problems;
using Siting.Studies.Report;

namespace Siting.Library;

/// <summary>The first use of a library takes longer than a small search. Every solve needs these, and another core is idle until then.</summary>
internal static class WarmUp
{
    public static void Begin(bool writesFiles)
    {
        new Thread(UseLibraries) { IsBackground = true }.Start();
        if (writesFiles)
            new Thread(ReportPage.Prepare) { IsBackground = true }.Start();
    }

    private static void UseLibraries()
    {
        new ProblemFile("", "text = \"a.b\"\n[[table]]\nnumber = 1").Parse();
        Task.Run(() => new LocalSolver(1).Dispose());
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

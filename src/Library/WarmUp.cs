using System.Security.Cryptography;
using System.Text.Json;
using Siting.Geo;
using Siting.SearchCore.Models.Site;
using Siting.Studies.Problems;
using Siting.Studies.Report;
using Siting.Studies.Site;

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

    // Most of what any solve compiles on its way is the same for all.
    private static Task<Answer> SolveTiny()
    {
        double[] values = [1, 2, 3, 4];
        var site = new SiteProblem(2, 2, values, new SiteShape(2, 2));
        var context = new SiteContext(
            new Grid(2, 2),
            false,
            [new Factor("", 1, values)],
            new Land(new byte[4], []),
            false,
            [],
            false,
            null,
            null
        );
        return new Problem(new SiteStudy(site, context)).SolveAsync(new SolveOptions { Threads = 1 });
    }

    private static void UseLibraries()
    {
        new ProblemFile("", "text = \"a.b\"\n[[table]]\nnumber = 1").Parse();
        Task.Run(SolveTiny);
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

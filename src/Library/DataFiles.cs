using System.Text.Json.Nodes;
using Siting.Studies;
using Siting.Studies.Results;
using Siting.Studies.Site.Kao;

namespace Siting.Library;

/// <summary>What can be done with the input short of solving it.</summary>
internal static class DataFiles
{
    public static JsonObject Inspect(string path, int band, string? table, Action<string> warn) =>
        Boundary.Run(() => Inspection.Of(path, band, table, warn));

    public static Preparation Prepare(string problem, string folder, Action<string> warn, Action<string> progress) =>
        Boundary.Run(() => Preparation.Write(problem, folder, warn, progress));

    public static string SitecompToToml(string mask, string[] factors, string options, Action<string> warn) =>
        Boundary.Run(() => Sitecomp.ToToml(mask, factors, options, warn));
}

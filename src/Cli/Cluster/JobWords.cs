using System.Text.Json.Nodes;
using Siting.Library;
using Siting.Studies.Results;

namespace Siting.Cli.Cluster;

/// <summary>A job's standing, for scripts and for people.</summary>
internal static class JobWords
{
    public static JsonObject Json(ClusterJob job) =>
        new()
        {
            ["id"] = job.Id,
            ["name"] = job.Name,
            ["model"] = job.Model,
            ["state"] = job.StateName,
            ["status"] = job.StatusName,
            ["objective"] = job.Progress.Objective,
            ["bound"] = job.Progress.Bound,
            ["gap"] = job.Progress.Gap,
            ["complete"] = job.IsComplete,
            ["entries"] = job.Progress.Entries is { } entries ? ResultJson.Of(entries) : null,
            ["branches"] = job.Progress.Branches,
            ["seconds"] = Math.Round(job.Progress.Elapsed.TotalSeconds, 3),
            ["warning"] = job.Warning,
            ["note"] = job.Note,
            ["priority"] = job.PriorityName,
            ["share"] = Math.Round(job.Share, 3),
            ["waits_because"] = job.WaitsBecause,
        };

    public static string Completeness(ClusterJob job) =>
        job.IsComplete ? "yes"
        : job.Progress.Entries is { } entries ? $"no: {Words.Entries(entries)}"
        : "no";

    public static string? Note(ClusterJob job) => job.Note is { } note ? $"warning: job {job.Id}: {note}" : null;

    public static void Print(ClusterJob job, bool asJson, string line)
    {
        if (asJson)
            JsonOutput.Print(Json(job));
        else
            Console.WriteLine(line);
        foreach (string notice in new[] { Note(job), job.Notice }.OfType<string>())
            Console.Error.WriteLine(notice);
    }
}

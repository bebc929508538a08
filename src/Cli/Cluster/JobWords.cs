using System.Text.Json.Nodes;
using Siting.Formats.Results;
using Siting.Messages;

namespace Siting.Cli.Cluster;

/// <summary>A job's standing, for scripts and for people.</summary>
internal static class JobWords
{
    public static string State(JobSummary job) => job.Phase.ToString().ToLowerInvariant();

    public static JsonObject Json(JobSummary job) =>
        new()
        {
            ["id"] = job.Job.Id,
            ["name"] = job.Job.Name,
            ["model"] = job.Job.Model,
            ["state"] = State(job),
            ["status"] = job.HasEnded ? Result.Name(job.Status) : null,
            ["objective"] = job.Objective,
            ["bound"] = job.Bound,
            ["gap"] = job.Gap,
            ["complete"] = job.IsComplete,
            ["entries"] = job.Entries is { } entries ? ResultJson.Of(entries) : null,
            ["branches"] = job.Branches,
            ["seconds"] = Math.Round(job.Searched.TotalSeconds, 3),
            ["warning"] = job.Warning,
            ["note"] = job.Note,
        };

    public static string Completeness(JobSummary job) =>
        job.IsComplete ? "yes"
        : job.Entries is { } entries ? $"no: {Words.Entries(entries)}"
        : "no";

    public static string? Note(JobSummary job) => job.Note is { } note ? $"warning: job {job.Job.Id}: {note}" : null;

    /// <summary>Why nothing seems to happen, if so.</summary>
    public static string? Notice(JobSummary job) =>
        job switch
        {
            { Warning: { } warning } =>
                $"warning: {(job.Phase == JobPhase.Failed ? $"job {job.Job.Id} failed: {warning.Split('\n')[0]}" : warning)}",
            { Phase: JobPhase.Waiting } =>
                $"Job {job.Job.Id} is waiting, since no node offers it a thread. Start one with: siting node --join JOIN",
            { Phase: JobPhase.Queued } => $"Job {job.Job.Id} is queued behind another.",
            _ => null,
        };

    public static void Print(JobSummary job, bool asJson, string line)
    {
        if (asJson)
            JsonOutput.Print(Json(job));
        else
            Console.WriteLine(line);
        foreach (string notice in new[] { Note(job), Notice(job) }.OfType<string>())
            Console.Error.WriteLine(notice);
    }
}

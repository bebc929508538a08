using System.CommandLine;
using Siting.Formats.Problems;
using Siting.Formats.Results;
using Siting.Messages;
using Siting.Seed.Clients;
using Siting.Seed.Local;

namespace Siting.Cli.Cluster;

/// <summary>A command on one job of a cluster.</summary>
internal abstract class JobCommand : Command
{
    private readonly Option<bool> json = Flags.Json();

    protected JobCommand(string name, string description, string jobs = "The job's id, as status lists it.")
        : base(name, description)
    {
        var job = new Argument<string>("JOB") { Description = jobs };
        Arguments.Add(job);
        var cluster = new ClusterFlags(this);
        Options.Add(json);
        SetAction(
            async (parsed, _) =>
            {
                if (RunHere(parsed.GetRequiredValue(job), parsed.GetValue(json), parsed) is { } code)
                    return (int)code;
                await using ClusterClient client = cluster.Client(parsed);
                return (int)await Run(client, parsed.GetRequiredValue(job), parsed.GetValue(json), parsed);
            }
        );
    }

    /// <summary>Null unless the job is one that needs no cluster.</summary>
    protected virtual ExitCode? RunHere(string job, bool asJson, ParseResult parsed) => null;

    protected abstract Task<ExitCode> Run(ClusterClient client, string id, bool asJson, ParseResult parsed);
}

internal sealed class CancelCommand() : JobCommand("cancel", "Stop a job. It keeps its best answer, and can be resumed.")
{
    protected override async Task<ExitCode> Run(ClusterClient client, string id, bool asJson, ParseResult parsed)
    {
        JobSummary job = await client.CancelAsync(id);
        JobWords.Print(
            job,
            asJson,
            $"Job {id} {(job.Phase == JobPhase.Finished ? "had finished" : "has stopped")}. "
                + $"For its best answer, run: siting result {id}{JoinHint.Of(parsed)}"
        );
        return ExitCode.Answer;
    }
}

internal sealed class ForgetCommand() : JobCommand("forget", "Delete a job that has ended from the seed.")
{
    protected override async Task<ExitCode> Run(ClusterClient client, string id, bool asJson, ParseResult parsed)
    {
        await client.ForgetAsync(id);
        if (asJson)
            JsonOutput.Print(new() { ["id"] = id, ["state"] = "forgotten" });
        else
            Console.WriteLine($"Job {id} is deleted.");
        return ExitCode.Answer;
    }
}

internal sealed class ResumeCommand : JobCommand
{
    private readonly Option<TimeSpan?> timeLimit = Flags.TimeLimit();
    private readonly Option<double?> gap = Flags.Gap();

    public ResumeCommand()
        : base("resume", "Queue a stopped job again, from where it was.")
    {
        Options.Add(timeLimit);
        Options.Add(gap);
    }

    protected override async Task<ExitCode> Run(ClusterClient client, string id, bool asJson, ParseResult parsed)
    {
        JobWords.Print(
            await client.ResumeAsync(id, parsed.GetValue(timeLimit), parsed.GetValue(gap)),
            asJson,
            $"Job {id} goes on. To wait for it, run: siting result {id} --wait{JoinHint.Of(parsed)}"
        );
        return ExitCode.Answer;
    }
}

internal sealed class ResultCommand : JobCommand
{
    private readonly Option<bool> wait = new("--wait") { Description = "Wait for the job to end. Ctrl-C ends only the wait." };
    private readonly Option<string?> output = Flags.Out();

    public ResultCommand()
        : base(
            "result",
            "Fetch a job's answer, or its best so far, and write its files.",
            "The job's id, as status lists it, or a folder that holds a local solve's checkpoint."
        )
    {
        Options.Add(wait);
        Options.Add(output);
    }

    protected override ExitCode? RunHere(string job, bool asJson, ParseResult parsed) =>
        LocalCheckpoints.ResultIn(job, Program.Warn) is var (name, result)
            ? new Delivery(parsed.GetValue(output), ResultFolder.SafeName(name), asJson).Deliver(result, () => JoinHint.Quoted(job))
            : null;

    protected override async Task<ExitCode> Run(ClusterClient client, string id, bool asJson, ParseResult parsed)
    {
        JobSummary job = await client.DescribeAsync(id);
        string? folder = parsed.GetValue(output);
        if (folder is not null)
            new ResultFolder(folder, Program.Warn).CheckWritable();

        // The default folder is the one that solve would use, also for a job that is named after its problem's folder.
        string ProblemName(IStudy study) =>
            ProblemPath.HasUsualName(study.Provenance?.ProblemName ?? "") ? ProblemPath.UsualName : ResultFolder.SafeName(job.Job.Name);
        using var stop = new StopSignal();
        if (parsed.GetValue(wait))
            job = await RemoteJob.FollowAsync(client, job, stop.Token);
        Result result = await RemoteJob.FetchAsync(client, job, null, JoinHint.Of(parsed));
        return new Delivery(folder, ProblemName(result.Study), asJson).Deliver(result, () => id + JoinHint.Of(parsed));
    }
}

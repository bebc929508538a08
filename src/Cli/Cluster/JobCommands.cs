using System.CommandLine;
using Siting.Library;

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
                await using ClusterConnection connection = cluster.Connect(parsed);
                return (int)await Run(connection, parsed.GetRequiredValue(job), parsed.GetValue(json), parsed);
            }
        );
    }

    /// <summary>Null unless the job is one that needs no cluster.</summary>
    protected virtual ExitCode? RunHere(string job, bool asJson, ParseResult parsed) => null;

    protected abstract Task<ExitCode> Run(ClusterConnection connection, string id, bool asJson, ParseResult parsed);
}

internal sealed class CancelCommand() : JobCommand("cancel", "Stop a job. It keeps its best answer, and can be resumed.")
{
    protected override async Task<ExitCode> Run(ClusterConnection connection, string id, bool asJson, ParseResult parsed)
    {
        ClusterJob job = await connection.CancelAsync(id);
        JobWords.Print(
            job,
            asJson,
            $"Job {id} {(job.State == ClusterJobState.Finished ? "had finished" : "has stopped")}. "
                + $"For its best answer, run: siting result {id}{JoinHint.Of(parsed)}"
        );
        return ExitCode.Answer;
    }
}

internal sealed class ForgetCommand() : JobCommand("forget", "Delete a job that has ended from the seed.")
{
    protected override async Task<ExitCode> Run(ClusterConnection connection, string id, bool asJson, ParseResult parsed)
    {
        await connection.ForgetAsync(id);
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
    private readonly Option<Priority?> priority = Flags.Priority("as before");

    public ResumeCommand()
        : base("resume", "Queue a stopped job again, from where it was.")
    {
        Options.Add(timeLimit);
        Options.Add(gap);
        Options.Add(priority);
    }

    protected override async Task<ExitCode> Run(ClusterConnection connection, string id, bool asJson, ParseResult parsed)
    {
        JobWords.Print(
            await connection.ResumeAsync(id, parsed.GetValue(timeLimit), parsed.GetValue(gap), parsed.GetValue(priority)),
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
        Answer.FromCheckpoint(job, Program.Warn) is { } answer
            ? new Delivery(parsed.GetValue(output), answer.Name, asJson).Deliver(answer, () => JoinHint.Quoted(job))
            : null;

    protected override async Task<ExitCode> Run(ClusterConnection connection, string id, bool asJson, ParseResult parsed)
    {
        ClusterJob job = await connection.GetJobAsync(id);
        string? folder = parsed.GetValue(output);
        if (folder is not null)
            Answer.CheckWritable(folder);
        using var stop = new StopSignal();
        Answer answer;
        using (var line = new ProgressLine())
        {
            var shown = new SolveOptions { Progress = line, Log = line.Interrupt };
            answer = await (
                parsed.GetValue(wait)
                    ? connection.FollowAsync(job, null, shown, () => false, stop.Token)
                    : connection.FetchAsync(job, null, CancellationToken.None)
            );
        }

        return new Delivery(folder, answer.Name, asJson).DeliverJob(answer, JoinHint.Of(parsed));
    }
}

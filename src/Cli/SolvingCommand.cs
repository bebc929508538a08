using System.CommandLine;
using Siting.Cli.Cluster;
using Siting.Formats;
using Siting.Formats.Problems;
using Siting.Formats.Results;
using Siting.Messages;
using Siting.SearchCore.Engine;
using Siting.Seed;
using Siting.Seed.Clients;
using Siting.Seed.Dispatch;
using Siting.Seed.Local;

namespace Siting.Cli;

/// <summary>A command that reads a problem and solves it, here or on a cluster.</summary>
internal abstract class SolvingCommand : Command
{
    private readonly Option<string?> output = Flags.Out();
    private readonly Option<bool> json = Flags.Json();
    private readonly Option<int?> threads = Flags.Threads(least: 1);
    private readonly Option<TimeSpan?> timeLimit = Flags.TimeLimit();
    private readonly Option<double?> gap = Flags.Gap();
    private readonly Option<RestartMode?> restarts = Flags.Parsed<RestartMode>(
        "--restarts",
        "auto|always|never",
        "Whether subtrees start again around a better solution. Default: auto.",
        "auto, always or never",
        text =>
            text switch
            {
                "auto" => RestartMode.Auto,
                "always" => RestartMode.Always,
                "never" => RestartMode.Never,
                _ => null,
            }
    );
    private readonly Option<bool> resume = new("--resume")
    {
        Description = "Carry on from the checkpoint in the output folder, if there is one.",
    };
    private readonly Option<bool> detach = new("--detach") { Description = "On a cluster: print the job's id and return." };
    private readonly ClusterFlags cluster;

    protected SolvingCommand(string name, string description)
        : base(name, description)
    {
        foreach (Option option in new Option[] { output, json, threads, timeLimit, gap, restarts, resume, detach })
            Options.Add(option);
        cluster = new ClusterFlags(this);

        // Left alone, an enum's option offers its members' names, with capitals.
        restarts.CompletionSources.Clear();
        restarts.CompletionSources.Add("auto", "always", "never");
        SetAction(async (parsed, _) => (int)await Run(parsed));
    }

    protected abstract string ProblemName(ParseResult parsed);

    protected virtual string JobName(ParseResult parsed) => ProblemName(parsed);

    protected abstract IStudy Read(ParseResult parsed);

    protected virtual Task<ExitCode> Run(ParseResult parsed) => IsOnCluster(parsed) ? SolveOnCluster(parsed) : SolveHere(parsed);

    protected bool WantsJson(ParseResult parsed) => parsed.GetValue(json);

    private bool IsOnCluster(ParseResult parsed) =>
        cluster.IsGiven(parsed) || parsed.GetValue(detach) || (cluster.IsKnown(parsed) && !parsed.GetValue(resume));

    private SearchRules Rules(ParseResult parsed) => new(parsed.GetValue(gap) ?? 0, parsed.GetValue(restarts) ?? RestartMode.Auto);

    private async Task<ExitCode> SolveHere(ParseResult parsed)
    {
        using var stop = new StopSignal();
        if (parsed.GetValue(timeLimit) is { } limit)
            stop.StopAfter(limit - Program.Clock.Elapsed);

        // The solver starts while the input is read. It is left running, since the process ends soon after it.
        Task<LocalSolver> solver = Task.Run(() => new LocalSolver(parsed.GetValue(threads) ?? Environment.ProcessorCount));
        IStudy study = Read(parsed);
        var delivery = new Delivery(parsed.GetValue(output), ProblemName(parsed), parsed.GetValue(json));
        var line = new ProgressLine();
        using var checkpoints = new LocalCheckpoints(delivery.Folder, study, ProblemName(parsed), warning =>
            line.Interrupt($"warning: {warning}")
        );
        JobRun? resumed = parsed.GetValue(resume) ? checkpoints.Resume(Rules(parsed)) : null;
        if (resumed is not null)
            Console.Error.WriteLine($"Resuming after {Words.Duration(resumed.Searched)} of search.");
        else if (parsed.GetValue(resume))
            Console.Error.WriteLine($"There is nothing to resume in {delivery.Folder}, so the search starts afresh.");
        else if (delivery.WritesFiles && checkpoints.Exists)
            Program.Warn($"{delivery.Folder} holds a checkpoint. This run starts afresh; with --resume it would carry on.");

        Result ToResult(JobProgress job) =>
            new(study, job.Outcome, job.History, Program.Clock.Elapsed) { RanOutOfMemory = job.RanOutOfMemory };
        JobRun run = resumed ?? new JobRun(new Job("local", 0, study.Problem, Rules(parsed)));
        JobProgress ended;
        using (line)
            ended = await (await solver).SolveAsync(
                run,
                delivery.WritesFiles ? checkpoints : null,
                job => line.Show(ToResult(job)),
                stop.Token
            );
        if (ended.RanOutOfMemory)
            Program.Warn(Result.OutOfMemory);
        ExitCode code = delivery.Deliver(ToResult(ended), () => checkpoints.Rescue(run) is { } folder ? JoinHint.Quoted(folder) : null);
        if (!delivery.WritesFiles)
            return code;
        if (ended.Outcome.Status is not (SolveStatus.Stopped or SolveStatus.WithinGap))
            checkpoints.Discard();
        if (checkpoints.IsKept)
            Console.Error.WriteLine("To carry on from here, run the same command with --resume.");
        return code;
    }

    private async Task<ExitCode> SolveOnCluster(ParseResult parsed)
    {
        if (parsed.GetValue(resume))
            throw new InputException(
                "--resume",
                "this continues a local solve.",
                $"On a cluster, run: siting resume JOB{JoinHint.Of(parsed)}"
            );
        if (parsed.GetValue(threads) is not null)
            Program.Warn("--threads does nothing on a cluster, where each node has its own.");
        await using ClusterClient client = cluster.Client(parsed);
        Task<ClusterSummary> reached = Task.Run(() => client.DescribeAsync());
        IStudy study = Read(parsed);
        Delivery? delivery = parsed.GetValue(detach)
            ? null
            : new Delivery(parsed.GetValue(output), ProblemName(parsed), parsed.GetValue(json));
        await reached;

        using var stop = new StopSignal();
        JobSummary job = await client.SubmitAsync(study, JobName(parsed), Rules(parsed), parsed.GetValue(timeLimit), stop.Token);
        if (delivery is null)
        {
            JobWords.Print(job, parsed.GetValue(json), job.Job.Id);
            return ExitCode.Answer;
        }

        Console.Error.WriteLine(
            $"Job {job.Job.Id} is on the seed. If this window closes, fetch it with: siting result {job.Job.Id} --wait{JoinHint.Of(parsed)}"
        );
        job = await RemoteJob.FollowAsync(client, job, stop.Token);

        // SIGTERM comes from a PC that shuts down, and a client that vanishes does not end its job.
        if (!job.HasEnded && stop.WasCtrlC)
            job = await client.CancelAsync(job.Job.Id);
        return delivery.Deliver(await RemoteJob.FetchAsync(client, job, study, JoinHint.Of(parsed)), () =>
            job.Job.Id + JoinHint.Of(parsed)
        );
    }
}

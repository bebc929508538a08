using System.CommandLine;
using System.Text;
using Siting.Cli.Cluster;
using Siting.Formats;
using Siting.Library;

namespace Siting.Cli;

/// <summary>A command that reads a problem and solves it, here or on a cluster.</summary>
internal abstract class SolvingCommand : Command
{
    private readonly Option<string?> output = Flags.Out();
    private readonly Option<bool> json = Flags.Json();
    private readonly Option<int?> threads = Flags.Threads(least: 1);
    private readonly Option<TimeSpan?> timeLimit = Flags.TimeLimit();
    private readonly Option<double?> gap = Flags.Gap();
    private readonly Option<Restarts?> restarts = Flags.Choice<Restarts>(
        "--restarts",
        "Whether subtrees start again around a better solution. Default: auto.",
        "auto",
        "always",
        "never"
    );
    private readonly Option<Priority?> priority = Flags.Priority("normal");
    private readonly Option<bool> resume = new("--resume")
    {
        Description = "Carry on from the checkpoint in the output folder, if there is one.",
    };
    private readonly Option<bool> detach = new("--detach") { Description = "On a cluster: print the job's id and return." };
    private readonly Option<bool> supervised = new("--supervised")
    {
        Description =
            "For a program that runs this one: write UTF-8 with progress as JSON, and stop as for Ctrl-C when standard input ends.",
    };
    private readonly ClusterFlags cluster;

    protected SolvingCommand(string name, string description)
        : base(name, description)
    {
        foreach (Option option in new Option[] { output, json, threads, timeLimit, gap, restarts, resume, detach, priority, supervised })
            Options.Add(option);
        cluster = new ClusterFlags(this);
        SetAction(async (parsed, _) => (int)await Run(parsed));
    }

    protected abstract Problem Read(ParseResult parsed, CancellationToken stop);

    protected virtual Task<ExitCode> Run(ParseResult parsed)
    {
        if (parsed.GetValue(supervised))
            Console.OutputEncoding = new UTF8Encoding(false);
        return IsOnCluster(parsed) ? SolveOnCluster(parsed) : Task.FromResult(SolveHere(parsed));
    }

    protected virtual bool WantsCertificate(ParseResult parsed) => false;

    protected bool WantsJson(ParseResult parsed) => parsed.GetValue(json);

    // A certificate is a file, so it is written even with --json.
    private Delivery DeliveryOf(ParseResult parsed, Problem problem) =>
        new(
            parsed.GetValue(output) ?? (WantsCertificate(parsed) ? Answer.FolderOf(problem.Name) : null),
            problem.Name,
            parsed.GetValue(json)
        );

    private bool IsOnCluster(ParseResult parsed) =>
        cluster.IsGiven(parsed) || parsed.GetValue(detach) || (cluster.IsKnown(parsed) && !parsed.GetValue(resume));

    private SolveOptions ReadOptions(ParseResult parsed, ProgressLine line, Delivery? local = null) =>
        new()
        {
            Threads = parsed.GetValue(threads) ?? Environment.ProcessorCount,
            TimeLimit = parsed.GetValue(timeLimit),
            Gap = parsed.GetValue(gap) ?? 0,
            Restarts = parsed.GetValue(restarts) ?? Restarts.Auto,
            Priority = parsed.GetValue(priority) ?? Priority.Normal,
            Resume = parsed.GetValue(resume),
            Certificate = WantsCertificate(parsed),
            CheckpointFolder = local?.Folder,
            SavesCheckpoints = local?.WritesFiles == true,
            Clock = Program.Clock,
            Progress = line,
            Log = line.Interrupt,
        };

    private ExitCode SolveHere(ParseResult parsed)
    {
        if (parsed.GetValue(priority) is not null)
            Program.Warn("--priority does nothing without a cluster.");
        using var stop = new StopSignal(parsed.GetValue(supervised));
        Problem problem = Read(parsed, stop.Token);
        var delivery = DeliveryOf(parsed, problem);
        Answer answer;
        using (var line = new ProgressLine(parsed.GetValue(supervised)))
            answer = problem.SolveAsync(ReadOptions(parsed, line, delivery), stop.Token).GetAwaiter().GetResult();
        ExitCode code = delivery.Deliver(answer, () => answer.Rescue() is { } folder ? JoinHint.Quoted(folder) : null);
        if (answer.CanResume)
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
        await using ClusterConnection connection = cluster.Connect(parsed);

        // The connection opens while the input is read.
        Task<ClusterStatus> reached = connection.GetStatusAsync();
        Problem problem = Read(parsed, CancellationToken.None);
        Delivery? delivery = parsed.GetValue(detach) ? null : DeliveryOf(parsed, problem);
        await reached;

        using var stop = new StopSignal(parsed.GetValue(supervised));
        var line = new ProgressLine(parsed.GetValue(supervised));
        SolveOptions options = ReadOptions(parsed, line);
        problem = problem.For(options);
        ClusterJob job = await connection.SubmitAsync(problem, options, stop.Token);
        if (delivery is null)
        {
            JobWords.Print(job, parsed.GetValue(json), job.Id);
            return ExitCode.Answer;
        }

        Console.Error.WriteLine(
            $"Job {job.Id} is on the seed. If this window closes, fetch it with: siting result {job.Id} --wait{JoinHint.Of(parsed)}"
        );

        // SIGTERM comes from a PC that shuts down, and a client that vanishes does not end its job.
        Answer answer;
        using (line)
            answer = await connection.FollowAsync(job, problem, options, cancelsOnStop: () => stop.WasCtrlC, stop.Token);
        return delivery.DeliverJob(answer, JoinHint.Of(parsed));
    }
}

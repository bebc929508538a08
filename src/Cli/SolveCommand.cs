using System.CommandLine;
using Siting.Formats.Problems;
using Siting.Formats.Results;
using Siting.SearchCore.Engine;
using Siting.Seed;

namespace Siting.Cli;

internal sealed class SolveCommand : Command
{
    private readonly Argument<string> problem = new("PROBLEM.toml") { Description = "The problem file." };
    private readonly Option<string?> output = new("--out") { Description = "Folder for the results. Default: <problem name>-result, or none with --json.", HelpName = "DIR" };
    private readonly Option<bool> json = Flags.Json();
    private readonly Option<int?> threads = Flags.Threads(least: 1);
    private readonly Option<TimeSpan?> timeLimit = Flags.TimeLimit();
    private readonly Option<double?> gap = Flags.Gap();
    private readonly Option<RestartMode?> restarts = Flags.Parsed<RestartMode>(
        "--restarts", "auto|always|never", "Whether subtrees start again around a better solution. Default: auto.", "auto, always or never",
        text => text switch { "auto" => RestartMode.Auto, "always" => RestartMode.Always, "never" => RestartMode.Never, _ => null });

    public SolveCommand()
        : base("solve", "Solve a problem file. Ctrl-C stops the search and writes the best answer.")
    {
        Arguments.Add(problem);
        foreach (Option option in new Option[] { output, json, threads, timeLimit, gap, restarts }) Options.Add(option);
        SetAction(async (parsed, _) => (int)await Run(parsed));
    }

    private async Task<ExitCode> Run(ParseResult parsed)
    {
        using var stop = new StopSignal();
        if (parsed.GetValue(timeLimit) is { } limit) stop.StopAfter(limit - Program.Clock.Elapsed);

        // The actor system starts while the input is read. It is left running, since the process ends soon after it.
        Task<LocalSolver> solver = Task.Run(() => new LocalSolver(parsed.GetValue(threads) ?? Environment.ProcessorCount));
        string path = parsed.GetRequiredValue(problem);
        IStudy study = ProblemFile.Read(path, warning => Console.Error.WriteLine($"warning: {warning}"));
        var delivery = new Delivery(parsed.GetValue(output), Path.GetFileNameWithoutExtension(path), parsed.GetValue(json));

        Result ToResult(JobProgress job) => new(study, job.Outcome, job.BranchesByNode, Program.Clock.Elapsed, job.FoundAfter);
        var rules = new SearchRules(parsed.GetValue(gap) ?? 0, parsed.GetValue(restarts) ?? RestartMode.Auto);
        JobProgress ended;
        using (var progress = new ProgressLine())
            ended = await (await solver).SolveAsync(study.Problem, rules, job => progress.Show(ToResult(job)), stop.Token);
        return delivery.Deliver(ToResult(ended));
    }
}

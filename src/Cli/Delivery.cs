using Siting.Formats.Results;
using Siting.SearchCore.Engine;

namespace Siting.Cli;

/// <summary>Gets a result to the user: its files, the summary or the JSON, and the exit code.</summary>
internal sealed class Delivery
{
    private readonly ResultFolder? folder;
    private readonly bool asJson;

    /// <summary>Fails at once if the files could not be written later.</summary>
    public Delivery(string? outFolder, string problemName, bool asJson)
    {
        this.asJson = asJson;
        Folder = outFolder ?? $"{problemName}-result";
        if (outFolder is not null || !asJson)
            folder = new ResultFolder(Folder, Program.Warn);
        folder?.CheckWritable();
    }

    public string Folder { get; }

    public bool WritesFiles => folder is not null;

    public ExitCode Deliver(Result result)
    {
        result.Confirm();

        // The summary comes first, so that a folder that fails after a long search does not take the answer with it.
        if (!asJson)
            foreach (Line line in result.Summary())
                Console.WriteLine(line);
        IReadOnlyList<string> files = folder?.Write(result) ?? [];
        if (asJson)
        {
            using Stream output = Console.OpenStandardOutput();
            output.Write(result.Json.Span);
        }
        else
        {
            Console.WriteLine(
                files.Count > 0
                    ? $"Wrote to {Folder}: {string.Join(", ", files.Select(Path.GetFileName))}."
                    : "The earlier result was left as it is."
            );
        }

        return result.Outcome.Status == SolveStatus.Infeasible ? ExitCode.Infeasible
            : result.Outcome.Best is null ? ExitCode.NoAnswer
            : ExitCode.Answer;
    }
}

using Siting.Library;

namespace Siting.Cli;

/// <summary>Gets a result to the user: its files, the summary or the JSON, and the exit code.</summary>
internal sealed class Delivery
{
    private readonly bool asJson;

    /// <summary>Fails at once if the files could not be written later.</summary>
    public Delivery(string? outFolder, string problemName, bool asJson)
    {
        this.asJson = asJson;
        Folder = outFolder ?? Answer.FolderOf(problemName);
        WritesFiles = outFolder is not null || !asJson;
        if (WritesFiles)
            Answer.CheckWritable(Folder);
    }

    public string Folder { get; }

    public bool WritesFiles { get; }

    /// <summary>For the answer of a cluster's job, which its seed keeps.</summary>
    public ExitCode DeliverJob(Answer answer, string joinHint)
    {
        ClusterJob job = answer.Job!;
        if (!job.HasEnded)
            Program.Warn(
                $"job {job.Id} is still {job.StateName}, so this is its best so far. For its end, run: siting result {job.Id} --wait{joinHint}"
            );
        return Deliver(answer, () => job.Id + joinHint);
    }

    /// <param name="keep">For when the files fail. It returns what `siting result` needs to find this result again, if it can.</param>
    /// <exception cref="BadInputException">The files could not be written. The answer has been printed.</exception>
    public ExitCode Deliver(Answer answer, Func<string?> keep)
    {
        if (!asJson)
            Console.WriteLine(answer.Summary);
        IReadOnlyList<string> files;
        try
        {
            files = WritesFiles ? answer.WriteTo(Folder, Program.Warn) : [];
        }
        catch (Exception error) when (error is BadInputException || error.GetBaseException() is OutOfMemoryException)
        {
            IEnumerable<string> causes = (error as BadInputException)?.Mistakes
                ?? [$"{Folder}: there is not enough memory to write the files."];
            string? source = keep();
            if (asJson || source is null)
                Print(answer);
            string cure = source is null
                ? "It could not be saved in the temporary folder either, so the whole of result.json is printed. Keep that text."
                : $"To write its files elsewhere without searching again, run: siting result {source} --out DIR";
            throw new BadInputException([.. causes, $"the answer is printed above, and is not lost. {cure}"]);
        }
        catch (Exception) when (asJson)
        {
            Print(answer);
            throw;
        }

        if (asJson)
            Print(answer);
        else
            Console.WriteLine(
                files.Count > 0
                    ? $"Wrote to {Folder}: {string.Join(", ", files.Select(Path.GetFileName))}."
                    : "The earlier result was left as it is."
            );
        return answer.Status == Status.Infeasible ? ExitCode.Infeasible
            : answer.Objective is null ? ExitCode.NoAnswer
            : ExitCode.Answer;
    }

    private static void Print(Answer answer)
    {
        using Stream output = Console.OpenStandardOutput();
        output.Write(answer.Utf8Json.Span);
    }
}

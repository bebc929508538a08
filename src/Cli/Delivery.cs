using Siting.Formats;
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

    /// <param name="keep">For when the files fail. It returns what `siting result` needs to find this result again, if it can.</param>
    /// <exception cref="InputException">The files could not be written. The answer has been printed.</exception>
    public ExitCode Deliver(Result result, Func<string?> keep)
    {
        result.Confirm();
        if (!asJson)
            foreach (Line line in result.Summary())
                Console.WriteLine(line);
        IReadOnlyList<string> files;
        try
        {
            files = folder?.Write(result) ?? [];
        }
        catch (Exception error) when (error is InputException || error.GetBaseException() is OutOfMemoryException)
        {
            IEnumerable<string> causes = (error as InputException)?.Messages
                ?? [$"{Folder}: there is not enough memory to write the files."];
            string? source = keep();
            if (asJson || source is null)
                Print(result);
            string cure = source is null
                ? "It could not be saved in the temporary folder either, so the whole of result.json is printed. Keep that text."
                : $"To write its files elsewhere without searching again, run: siting result {source} --out DIR";
            throw new InputException([.. causes, $"the answer is printed above, and is not lost. {cure}"]);
        }
        catch (Exception) when (asJson)
        {
            Print(result);
            throw;
        }

        if (asJson)
            Print(result);
        else
            Console.WriteLine(
                files.Count > 0
                    ? $"Wrote to {Folder}: {string.Join(", ", files.Select(Path.GetFileName))}."
                    : "The earlier result was left as it is."
            );
        return result.Outcome.Status == SolveStatus.Infeasible ? ExitCode.Infeasible
            : result.Outcome.Best is null ? ExitCode.NoAnswer
            : ExitCode.Answer;
    }

    private static void Print(Result result)
    {
        using Stream output = Console.OpenStandardOutput();
        output.Write(result.Json.Span);
    }
}

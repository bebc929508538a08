using System.CommandLine;
using System.Diagnostics;
using Siting.Formats;
using Siting.Library;

namespace Siting.Cli;

internal sealed class VerifyCommand : Command
{
    private readonly Argument<string> problem = Flags.Problem();
    private readonly Argument<string> folder = new("RESULT_DIR") { Description = "The folder that solve --certificate wrote." };
    private readonly Option<string?> statement = new("--statement")
    {
        Description = "Also write the problem in whole numbers to this new file, for another checker.",
        HelpName = "FILE",
    };
    private readonly Option<bool> json = Flags.Json();

    public VerifyCommand()
        : base("verify", "Check a result's certificate, with no code of the search. The exit code is 3 if it does not hold.")
    {
        Arguments.Add(problem);
        Arguments.Add(folder);
        Options.Add(statement);
        Options.Add(json);
        SetAction(parsed => (int)Run(parsed));
    }

    private static void WriteStatement(Problem loaded, string path)
    {
        byte[] bytes = loaded.Certified(hasGap: false).Certifier.Bytes;
        try
        {
            using var file = new FileStream(path, FileMode.CreateNew);
            file.Write(bytes);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                path,
                $"it cannot be written ({error.Message.TrimEnd('.')}).",
                "Name a new file in a folder of yours."
            );
        }
    }

    private ExitCode Run(ParseResult parsed)
    {
        Problem loaded = Problem
            .LoadToEvaluate(parsed.GetRequiredValue(problem), Program.Warn)
            .For(new SolveOptions { Certificate = true });
        if (parsed.GetValue(statement) is { } path)
            WriteStatement(loaded, path);
        Verification found;
        using (var line = new ProgressLine())
        {
            var clock = Stopwatch.StartNew();
            found = loaded.Verify(parsed.GetRequiredValue(folder), share =>
            {
                if (clock.ElapsedMilliseconds < (Console.IsErrorRedirected ? 5000 : 200))
                    return;
                clock.Restart();
                line.Show($"checked {100 * share:0}% of the certificate");
            });
        }

        if (parsed.GetValue(json))
            JsonOutput.Print(
                new()
                {
                    ["holds"] = found.Holds,
                    ["reason"] = found.Reason,
                    ["sha256"] = found.Hash,
                    ["summary"] = found.Summary,
                }
            );
        else
            Console.WriteLine(found.Summary);
        return found.Holds ? ExitCode.Answer : ExitCode.Infeasible;
    }
}

using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using Siting.Cli.Cluster;
using Siting.Cli.Help;
using Siting.Library;

namespace Siting.Cli;

internal enum ExitCode
{
    Answer = 0,
    Failure = 1,
    BadInput = 2,
    Infeasible = 3,
    NoAnswer = 4,
}

internal static class Program
{
    /// <summary>Runs from the start of the program. Time limits count on it.</summary>
    public static Stopwatch Clock { get; } = Stopwatch.StartNew();

    public static void Warn(string warning) => Console.Error.WriteLine($"warning: {warning}");

    // Each async method that has to wait is compiled at run time, which a short solve would feel. So this thread blocks.
    private static int Main(string[] args)
    {
        Clock.Start();
        if (args is ["solve", ..])
            WarmUp.Begin(writesFiles: args.Contains("--out") || !args.Contains("--json"));

        // The runtime is built without cultures, but an environment variable can bring them back.
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        ParseResult parsed = new SitingCommand().Parse(
            args.Length > 0 ? args : ["--help"],
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        if (parsed.Errors.Count > 0)
        {
            Console.Error.WriteLine($"error: {UsageError.Explain(parsed, args)}");
            Console.Error.WriteLine($"For help, run: siting {UsageError.Path(parsed.CommandResult.Command)}--help");
            return (int)ExitCode.BadInput;
        }

        return Invoke(parsed);
    }

    private static int Invoke(ParseResult parsed)
    {
        try
        {
            var plain = new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null };
            return Boundary.Run(() => parsed.InvokeAsync(plain).GetAwaiter().GetResult());
        }
        catch (BadInputException error)
        {
            foreach (string message in error.Mistakes)
                Console.Error.WriteLine($"error: {message}");
            return (int)ExitCode.BadInput;
        }
        catch (ClusterException error)
        {
            Console.Error.WriteLine($"error: {error.Explain(JoinHint.Of(parsed))}");
            return (int)(error.Trouble == ClusterTrouble.Mistake ? ExitCode.BadInput : ExitCode.Failure);
        }
        catch (Exception error) when (error.GetBaseException() is OutOfMemoryException)
        {
            Console.Error.WriteLine(
                "error: there is not enough memory for this problem. Clip it to the study area, or use a larger machine."
            );
            return (int)ExitCode.Failure;
        }
        catch (OperationCanceledException)
        {
            Console.Error.WriteLine("Stopped before anything was done.");
            return (int)ExitCode.NoAnswer;
        }
        catch (Exception error)
        {
            Console.Error.WriteLine(
                $"error: Siting failed, and it is not your input's fault. Please report this:{Environment.NewLine}{error}"
            );
            return (int)ExitCode.Failure;
        }
    }
}

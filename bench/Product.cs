using System.CommandLine;
using System.Diagnostics;

namespace Siting.Bench;

/// <summary>The program under test, and a folder for what the benchmark makes.</summary>
internal sealed class Product : IDisposable
{
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("siting-bench");

    public Product(string? path)
    {
        Path = path ?? System.IO.Path.Combine(Folder("cli"), "siting");
        if (path is not null)
            return;
        using Process publish = Process.Start(
            new ProcessStartInfo("dotnet", ["publish", "src/Cli", "-c", "Release", "-o", Folder("cli")]) { RedirectStandardOutput = true }
        )!;
        string log = publish.StandardOutput.ReadToEnd();
        publish.WaitForExit();
        if (publish.ExitCode != 0)
            throw new InvalidOperationException($"Run the benchmark from the repository's root, or give --siting.\n{log}");
    }

    public string Path { get; }

    public static Option<string?> Option() => new("--siting") { Description = "A built program. Default: publish src/Cli." };

    public string Folder(string name) => scratch.CreateSubdirectory(name).FullName;

    public Measured Solve(string problem, int limitSeconds, int threads = 1, params string[] more) =>
        Measured.Steady(
            Path,
            ["solve", problem, "--json", "--threads", $"{threads}", "--time-limit", $"{limitSeconds}s", .. more],
            limitSeconds + 30
        );

    /// <summary>A problem with no search to speak of, whose time is that of starting the program.</summary>
    public string TinyProblem()
    {
        string folder = Folder("tiny"),
            problem = System.IO.Path.Combine(folder, "tiny.toml");
        File.WriteAllText(System.IO.Path.Combine(folder, "tiny.asc"), "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2\n3 4\n");
        File.WriteAllText(problem, "model = \"site\"\n[site]\ncells = 2\n[[factor]]\nraster = \"tiny.asc\"\n");
        return problem;
    }

    public void Dispose() => scratch.Delete(recursive: true);
}

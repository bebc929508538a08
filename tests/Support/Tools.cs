using System.Diagnostics;

namespace Siting.Tests.Support;

/// <summary>Programs that a developer's machine may lack. Their tests are skipped there, and fail in CI.</summary>
internal static class Tools
{
    public static string Repository { get; } = FindRepository(AppContext.BaseDirectory);

    public static void Need(bool isThere, string what)
    {
        if (Environment.GetEnvironmentVariable("SITING_SKIP_NOTHING") is not null)
            Assert.True(isThere, $"This test needs {what}.");

        // The runner names a skipped test but not its reason, so the build prints this file after the tests.
        if (!isThere)
            File.AppendAllLines(
                Path.Combine(AppContext.BaseDirectory, "skipped.txt"),
                [$"Some of {CallingTests()} were skipped: they need {what}."]
            );
        Skip.IfNot(isThere, $"This test needs {what}.");
    }

    public static string Find(string program)
    {
        string path = Environment
            .GetEnvironmentVariable("PATH")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, program))
            .FirstOrDefault(File.Exists);
        Need(path is not null, program);
        return path;
    }

    public static Finished Run(string program, params string[] arguments)
    {
        Finished run = Running.ToEnd(Find(program), arguments);
        Assert.True(run.ExitCode == 0, $"{program} failed: {run.Errors}{run.Output}");
        return run;
    }

    /// <summary>Runs a script of the end-to-end tests in the Python that GDAL's own scripts use, and returns what it prints.</summary>
    public static string RunWithGdal(string script, params string[] arguments)
    {
        string[] python = File.ReadLines(Find("gdal_proximity.py"))
            .First()
            .TrimStart('#', '!')
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var start = new ProcessStartInfo(python[0], [.. python[1..], Path.Combine(Repository, "tests", "EndToEnd", script), .. arguments])
        {
            RedirectStandardOutput = true,
        };

        // It may be asked for a sweep of many minutes, which is longer than other programs are waited for.
        using Process run = Process.Start(start);
        string output = run.StandardOutput.ReadToEnd();
        run.WaitForExit();
        Assert.Equal(0, run.ExitCode);
        return output;
    }

    public static string Example(string name, string file = "problem.toml") => Path.Combine(Repository, "examples", name, file);

    private static string CallingTests() =>
        new StackTrace()
            .GetFrames()
            .Select(frame => frame.GetMethod()?.DeclaringType)
            .Select(type => (type?.DeclaringType ?? type)?.Name)
            .LastOrDefault(name => name?.EndsWith("Tests", StringComparison.Ordinal) == true);

    private static string FindRepository(string folder) =>
        File.Exists(Path.Combine(folder, "Siting.sln")) ? folder : FindRepository(Path.GetDirectoryName(folder));
}

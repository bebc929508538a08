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

namespace Siting.Tests.Support;

/// <summary>The pages of the manual, and the shell that a reader types into.</summary>
internal static class Manual
{
    public static IEnumerable<string> Pages =>
        Directory
            .GetFiles(At("docs"), "*.md")
            .Select(path => $"docs/{Path.GetFileName(path)}")
            .Concat(["README.md", "CHANGELOG.md", "CONTRIBUTING.md"]);

    public static string At(string page) => Path.Combine(Tools.Repository, page);

    public static IEnumerable<string> Blocks(string page, string language) =>
        File.ReadAllText(At(page)).Split($"```{language}\n").Skip(1).Select(rest => rest.Split("```")[0]);

    public static Running InShell(string line, string folder) =>
        new(Tools.Find("sh"), ["-c", line], folder, ("PATH", $"{AppContext.BaseDirectory}:{Environment.GetEnvironmentVariable("PATH")}"));
}

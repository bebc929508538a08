using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Studies.Problems;

namespace Siting.Studies.Results;

/// <summary>Writes what a problem is solved on, without solving it.</summary>
/// <param name="Paths">Of the files that were written.</param>
internal sealed record Preparation(IReadOnlyList<string> Paths, Prepared Found)
{
    /// <exception cref="InputException">The problem is wrong or has nothing to prepare, or the folder cannot be written.</exception>
    public static Preparation Write(string problem, string folder, Action<string> warn, Action<string> progress)
    {
        var target = new ResultFolder(folder, warn);
        target.CheckWritable();
        ProblemFile file = ProblemFile.Load(problem) with { Progress = progress, HasReport = false };
        Section root = file.Parse();
        Prepared found = file.Read(root, warn).Prepare()
            ?? throw new InputException(
                problem,
                "only a site problem has rasters to prepare, and only one with [network] has trips.",
                "Run siting solve on it."
            );
        string? InputAt(string path) => root.Source.Inputs.FirstOrDefault(input => Path.GetFullPath(input) == Path.GetFullPath(path));
        if (found.Files.Select(output => InputAt(Path.Combine(folder, output.Name))).OfType<string>().FirstOrDefault() is { } input)
            throw new InputException(input, "this is an input, and prepare would write over it.", "Choose another folder with --out.");
        return new Preparation(target.Write(found.Files, "prepare", path => InputAt(path) is not null), found);
    }
}

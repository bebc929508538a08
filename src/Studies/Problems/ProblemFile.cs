using Siting.Formats.Cover;
using Siting.Formats.Site;
using Siting.Formats.Undesirable;
using Siting.SearchCore.Engine;

namespace Siting.Formats.Problems;

/// <summary>Reads a TOML problem file and its data.</summary>
internal static class ProblemFile
{
    /// <summary>The models that the program knows.</summary>
    public static IReadOnlyList<IModelFormat> Formats { get; } = [new SiteFormat(), new CoverFormat(), new UndesirableFormat()];

    /// <exception cref="InputException">The file or its data is wrong.</exception>
    public static IStudy Read(string path, Action<string>? warn = null, Action<string>? progress = null) =>
        Read(ProblemSource.Load(path) with { Progress = progress ?? (_ => { }) }, warn);

    /// <exception cref="InputException">The text or its data is wrong.</exception>
    public static IStudy Read(ProblemSource source, Action<string>? warn = null)
    {
        Section root = TomlReader.Read(source);
        string model = root.Choice("model", [.. Formats.Select(format => format.Model.Name)])
            ?? throw root.Missing("model", "model = \"site\"");

        // Past a mistake, a warning may only be its echo.
        return source.Faults.Finish(() =>
            FormatOf(model)
                .Read(root, warning =>
                {
                    if (!source.Faults.Any)
                        warn?.Invoke(warning);
                })
        );
    }

    /// <summary>Rebuilds a study from its problem and its encoded context.</summary>
    public static IStudy Restore(IProblem problem, byte[] context) => FormatOf(problem.Model.Name).Restore(problem, context);

    public static IModelFormat FormatOf(string model) => Formats.First(format => format.Model.Name == model);
}

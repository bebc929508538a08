using Siting.Formats.Cover;
using Siting.Formats.Site;

namespace Siting.Formats.Problems;

/// <summary>Reads a TOML problem file and its data.</summary>
public static class ProblemFile
{
    /// <summary>The models that the program knows.</summary>
    public static IReadOnlyList<IModelFormat> Formats { get; } = [new SiteFormat(), new CoverFormat()];

    /// <exception cref="InputException">The file or its data is wrong.</exception>
    public static IStudy Read(string path, Action<string>? warn = null)
    {
        Section root = TomlReader.Read(path);
        string model = root.Choice("model", [.. Formats.Select(format => format.Model.Name)]) ?? throw root.Missing("model", "model = \"site\"");
        return Formats.First(format => format.Model.Name == model).Read(root, warn ?? (_ => { }));
    }

    /// <summary>Rebuilds a study from its encoded problem and context.</summary>
    public static IStudy Restore(string model, byte[] problem, byte[] context)
    {
        IModelFormat format = Formats.First(format => format.Model.Name == model);
        return format.Restore(format.Model.Decode(problem), context);
    }
}

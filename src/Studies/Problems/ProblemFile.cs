using System.Collections.ObjectModel;
using Siting.Formats;
using Siting.Formats.Toml;

namespace Siting.Studies.Problems;

/// <summary>A problem file, and how it is to be read.</summary>
/// <param name="Path">Names the text in messages, and is what its paths are relative to.</param>
internal sealed record ProblemFile(string Path, string Text)
{
    public ModelCatalog Models { get; init; } = ModelCatalog.BuiltIn;

    /// <inheritdoc cref="TomlSource.Progress"/>
    public Action<string> Progress { get; init; } = _ => { };

    /// <inheritdoc cref="TomlSource.Stop"/>
    public CancellationToken Stop { get; init; }

    /// <inheritdoc cref="TomlSource.HasReport"/>
    public bool HasReport { get; init; } = true;

    /// <inheritdoc cref="TomlSource.Cache"/>
    public ReadingCache? Cache { get; init; }

    /// <inheritdoc cref="TomlSource.Unsaved"/>
    public IReadOnlyDictionary<string, string> Unsaved { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <exception cref="InputException">It is missing, locked or too long, or is a folder or a data file.</exception>
    public static ProblemFile Load(string path)
    {
        ProblemPath.Check(path);
        return new(path, TextFile.Read(path, Limits.NoteBytes));
    }

    /// <exception cref="InputException">The file or its data is wrong.</exception>
    public static IStudy Read(string path, Action<string>? warn = null) => Load(path).Read(warn);

    /// <exception cref="InputException">The text or its data is wrong.</exception>
    public IStudy Read(Action<string>? warn = null) => Read(Parse(), warn);

    /// <exception cref="InputException">The text is no TOML.</exception>
    public Section Parse() =>
        TomlReader.Read(
            new TomlSource(Path, Text, new KeyHomes(Models.Formats))
            {
                Progress = Progress,
                Stop = Stop,
                HasReport = HasReport,
                Cache = Cache,
                Unsaved = Unsaved,
            }
        );

    /// <exception cref="InputException">The keys or their data are wrong.</exception>
    public IStudy Read(Section root, Action<string>? warn)
    {
        string model = root.Choice("model", [.. Models.Formats.Select(format => format.Model.Name)])
            ?? throw root.Missing("model", "model = \"site\"");
        Faults faults = root.Source.Faults;

        // Past a mistake, a warning may only be its echo. A file that is used twice is doubted once.
        HashSet<string> said = [];
        string folder = System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(Path))! + System.IO.Path.DirectorySeparatorChar;
        void Warn(string warning)
        {
            if (faults.Any || !said.Add(warning))
                return;

            // A report is handed out, so it names files as the problem does.
            root.Source.Warnings.Add(warning.Replace(folder, "", StringComparison.Ordinal));
            warn?.Invoke(warning);
        }

        return faults.Finish(() => Models.FormatOf(model).Read(root, Cache?.Begin(Warn) ?? Warn));
    }
}

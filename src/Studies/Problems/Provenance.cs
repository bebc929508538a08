using System.Security.Cryptography;
using System.Text;
using Siting.Formats;
using Siting.Formats.Rasters;
using Siting.Formats.Toml;

namespace Siting.Studies.Problems;

/// <param name="Name">Relative to the problem file.</param>
internal sealed record InputHash(string Name, string Sha256);

/// <summary>What it takes to repeat a run.</summary>
/// <param name="Version">Of the release that read the problem.</param>
internal sealed record Provenance(string ProblemName, string ProblemText, InputHash[] Inputs, string Version)
{
    /// <summary>All that reading the problem drew, also after the hashes were taken. Release 1.0.0 stored none.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Taken as the problem is read, since a file may change during a long search.</summary>
    internal static Provenance? Of(TomlSource source)
    {
        if (!source.HasReport)
            return null;
        string folder = Path.GetDirectoryName(Path.GetFullPath(source.Path))!;
        IEnumerable<string> files = source.Inputs.SelectMany(input => Sidecars.All(input).Prepend(input)).Distinct();
        InputHash Hash(string path) =>
            new(Path.GetRelativePath(folder, path), source.Once($"hash of {path}", () => InputException.Reading(path, () => HashOf(path))));
        return new Provenance(
            Path.GetFileName(source.Path),
            source.Text,
            [.. files.Select(Hash), .. source.Unsaved.Select(file => new InputHash(file.Key, HashOfText(file.Value)))],
            typeof(Provenance).Assembly.GetName().Version!.ToString(3)
        )
        {
            Warnings = source.Warnings,
        };
    }

    internal static string HashOfText(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    internal static string HashOf(string path)
    {
        using FileStream file = FileStart.Open(path);
        return Convert.ToHexStringLower(SHA256.HashData(file));
    }

    /// <summary>Whether the very same problem file and data were read.</summary>
    internal bool HasInputsOf(Provenance? other) => ProblemText == other?.ProblemText && Inputs.ToHashSet().SetEquals(other.Inputs);

    /// <summary>By name and content, since a result may be written on another PC than read the problem.</summary>
    internal bool HasInput(string path) =>
        Inputs.Any(input =>
            Path.GetFileName(input.Name).Equals(Path.GetFileName(path), StringComparison.OrdinalIgnoreCase) && input.Sha256 == HashOf(path)
        );
}

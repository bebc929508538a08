using System.Security.Cryptography;
using Siting.Formats.Rasters;

namespace Siting.Formats.Problems;

/// <param name="Name">Relative to the problem file.</param>
internal sealed record InputHash(string Name, string Sha256);

/// <summary>What it takes to repeat a run.</summary>
/// <param name="Version">Of the release that read the problem.</param>
internal sealed record Provenance(string ProblemName, string ProblemText, InputHash[] Inputs, string Version)
{
    /// <summary>Taken as the problem is read, since a file may change during a long search.</summary>
    internal static Provenance? Of(ProblemSource source)
    {
        if (!source.NeedsProvenance)
            return null;
        string folder = Path.GetDirectoryName(Path.GetFullPath(source.Path))!;
        IEnumerable<string> files = source.Inputs.SelectMany(input => Sidecars.All(input).Prepend(input)).Distinct();
        InputHash Hash(string path) => InputException.Reading(path, () =>
            {
                using FileStream file = FileStart.Open(path);
                return new InputHash(Path.GetRelativePath(folder, path), Convert.ToHexStringLower(SHA256.HashData(file)));
            });
        return new Provenance(
            Path.GetFileName(source.Path),
            source.Text,
            [.. files.Select(Hash)],
            typeof(Provenance).Assembly.GetName().Version!.ToString(3)
        );
    }
}

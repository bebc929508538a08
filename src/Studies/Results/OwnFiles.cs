using Siting.Studies.Problems;

namespace Siting.Studies.Results;

/// <summary>
/// The files that a command has written to a folder, kept there as a hidden list of hashes. A name alone would not do:
/// sites.csv is an output of one model and a usual input of another.
/// </summary>
internal sealed class OwnFiles
{
    private readonly string folder,
        list;
    private readonly SortedDictionary<string, string> hashes = new(StringComparer.Ordinal);

    public OwnFiles(string folder, string command)
    {
        (this.folder, list) = (folder, Path.Combine(folder, $".siting-{command}"));
        foreach (string line in File.Exists(list) ? File.ReadAllLines(list) : [])
        {
            if (line.Split("  ", 2) is [var hash, var name] && name == Path.GetFileName(name) && File.Exists(Path.Combine(folder, name)))
                hashes[name] = hash;
        }
    }

    public IEnumerable<string> Names => hashes.Keys;

    /// <summary>Whether a file is on the list, and nobody has changed it since.</summary>
    public bool IsAsWritten(string name) =>
        hashes.TryGetValue(name, out string? hash) && hash == Provenance.HashOf(Path.Combine(folder, name));

    public void Add(string name) => hashes[name] = Provenance.HashOf(Path.Combine(folder, name));

    public void Remove(string name) => hashes.Remove(name);

    public void Save() => File.WriteAllLines(list, hashes.Select(file => $"{file.Value}  {file.Key}"));
}

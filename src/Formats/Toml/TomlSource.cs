using System.Collections.ObjectModel;

namespace Siting.Formats.Toml;

/// <summary>A TOML file while it is being read.</summary>
/// <param name="Path">Names the text in messages, and is what its paths are relative to.</param>
internal sealed record TomlSource(string Path, string Text, IKeyGuide Keys)
{
    /// <summary>Told of each step that may take long.</summary>
    public Action<string> Progress { get; init; } = _ => { };

    /// <summary>Ends the steps that may take long, with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Stop { get; init; }

    /// <summary>False where no report will follow, which saves reading every input again for its hash.</summary>
    public bool HasReport { get; init; } = true;

    /// <summary>Null unless variants of it will be read.</summary>
    public ReadingCache? Cache { get; init; }

    /// <summary>By name, the text of files that it names and that are not yet on the disk.</summary>
    public IReadOnlyDictionary<string, string> Unsaved { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>The files that it has named so far.</summary>
    public ISet<string> Inputs { get; } = new SortedSet<string>(StringComparer.Ordinal);

    /// <summary>What was doubtful in it so far, each once.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>The mistakes that reading has gone on past.</summary>
    internal Faults Faults { get; } = new();

    public void AddInput(string path)
    {
        Inputs.Add(path);
        Cache?.Watch(path);
    }

    /// <summary>Prepares something, unless the cache has it. Then its warnings and inputs count as if it had been prepared. No caller may change it.</summary>
    /// <param name="fits">Whether the one that is kept still serves. Needed where it rests on a key that a variant may change.</param>
    public T Once<T>(string what, Func<T> prepare, Func<T, bool>? fits = null) =>
        Cache is null ? prepare() : Cache.Once(this, what, prepare, fits);
}

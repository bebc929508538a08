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
    public bool NeedsProvenance { get; init; } = true;

    /// <summary>The files that it has named so far.</summary>
    public ISet<string> Inputs { get; } = new SortedSet<string>(StringComparer.Ordinal);

    /// <summary>The mistakes that reading has gone on past.</summary>
    internal Faults Faults { get; } = new();
}

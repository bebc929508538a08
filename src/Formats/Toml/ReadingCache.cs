namespace Siting.Formats.Toml;

/// <summary>
/// What was prepared for a problem, kept for the next reading of a variant with other numbers and the same data. Each thing is kept in
/// its last form alone, so memory does not grow. One thread uses it at a time.
/// </summary>
internal sealed class ReadingCache
{
    private readonly Dictionary<string, Entry> entries = [];
    private readonly List<Entry> underWay = [];
    private Action<string> warn = _ => { };

    /// <summary>Of the files as they were before they were first read.</summary>
    public FileStamps Stamps { get; private set; } = new();

    /// <summary>How often something had to be prepared.</summary>
    public int Misses { get; private set; }

    /// <summary>Starts a reading, and forgets everything if a file has changed.</summary>
    /// <returns>Where its warnings must go, so that those of a thing that is kept can be repeated.</returns>
    public Action<string> Begin(Action<string> listener)
    {
        if (!Stamps.AreCurrent)
        {
            entries.Clear();
            Stamps = new();
        }

        warn = listener;
        return Say;
    }

    public void Watch(string path)
    {
        Stamps = Stamps.With(path);
        underWay.ForEach(entry => entry.Inputs.Add(path));
    }

    /// <inheritdoc cref="TomlSource.Once"/>
    public T Once<T>(TomlSource source, string what, Func<T> prepare, Func<T, bool>? fits)
    {
        if (entries.TryGetValue(what, out Entry? kept) && fits?.Invoke((T)kept.Value!) != false)
        {
            kept.Warnings.ForEach(Say);
            foreach (string path in kept.Inputs)
                source.AddInput(path);
            return (T)kept.Value!;
        }

        Misses++;
        entries.Remove(what);
        underWay.Add(new Entry());
        try
        {
            T value = prepare();

            // Past a mistake, a reader goes on with what it has.
            if (!source.Faults.Any)
                entries[what] = underWay[^1] with { Value = value };
            return value;
        }
        finally
        {
            underWay.RemoveAt(underWay.Count - 1);
        }
    }

    private void Say(string warning)
    {
        underWay.ForEach(entry => entry.Warnings.Add(warning));
        warn(warning);
    }

    private sealed record Entry
    {
        public object? Value { get; init; }

        public List<string> Warnings { get; } = [];

        public HashSet<string> Inputs { get; } = [];
    }
}

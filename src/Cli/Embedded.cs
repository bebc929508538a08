namespace Siting.Cli;

/// <summary>The files that are built into the program.</summary>
internal static class Embedded
{
    public static byte[] File(string name)
    {
        using Stream stream = typeof(Embedded).Assembly.GetManifestResourceStream(name)!;
        var content = new byte[stream.Length];
        stream.ReadExactly(content);
        return content;
    }

    /// <summary>By their names within it.</summary>
    public static Dictionary<string, byte[]> Folder(string prefix) =>
        typeof(Embedded)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(prefix, StringComparison.Ordinal))
            .ToDictionary(name => name[prefix.Length..], File);
}

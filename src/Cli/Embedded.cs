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

    public static string[] Subfolders(string prefix) => [.. Names(prefix).Select(name => name[prefix.Length..].Split('/')[0]).Distinct()];

    /// <summary>By their names within it.</summary>
    public static Dictionary<string, byte[]> Folder(string prefix) => Names(prefix).ToDictionary(name => name[prefix.Length..], File);

    private static IEnumerable<string> Names(string prefix) =>
        typeof(Embedded).Assembly.GetManifestResourceNames().Where(name => name.StartsWith(prefix, StringComparison.Ordinal));
}

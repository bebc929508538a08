namespace Siting.Tests.Support;

/// <summary>A name that runs as a script in a page that does not escape it.</summary>
internal static class Hostile
{
    public const string Name = "</script><img src=x onerror=alert(1)>";

    public static string Problem(Scratch files)
    {
        files.RandomGrid("land.asc", 30, 1);
        return files.Write(
            "site.toml",
            $"model = 'site'\n[site]\ncells = 9\ncompactness = 90\n[[factor]]\nname = '{Name}'\nraster = 'land.asc'\nmax_value = 95\n"
        );
    }
}

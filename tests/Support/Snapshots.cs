namespace Siting.Tests.Support;

/// <summary>The lists in tests/Promises. A line may be added to one, but a released line never changes or goes.</summary>
internal static class Snapshots
{
    public static void Compare(string name, IEnumerable<string> lines)
    {
        string path = Path.Combine(Tools.Repository, "tests", "Promises", $"{name}.txt");
        string[] released = File.ReadAllLines(path),
            now = [.. lines.Distinct().Order(StringComparer.Ordinal)];
        Assert.True(
            released.Except(now).ToArray() is [],
            $"These were released, and must keep working:\n{string.Join('\n', released.Except(now))}"
        );
        if (Environment.GetEnvironmentVariable("SITING_ADD_PROMISES") is not null)
            File.WriteAllLines(path, released = now);
        Assert.True(
            now.Except(released).ToArray() is [],
            $"To promise these for good, run again with SITING_ADD_PROMISES=1:\n{string.Join('\n', now.Except(released))}"
        );
    }
}

using System.Text.Json.Nodes;

namespace Siting.Tests.Support;

internal static class Fixtures
{
    public static string At(params string[] names) => Path.Combine([Tools.Repository, "tests", "Fixtures", .. names]);

    public static void Copy(string format, Scratch files) => CopyFolder(At(format), files.Root);

    public static void CopyFolder(string source, string to)
    {
        foreach (string file in Directory.GetFiles(source, "*", SearchOption.AllDirectories))
        {
            string target = Path.Combine(to, Path.GetRelativePath(source, file));
            Directory.CreateDirectory(Path.GetDirectoryName(target));
            File.Copy(file, target);
        }
    }

    /// <summary>The answers to the problems under money/, which release 1.0.0 got wrong.</summary>
    public static void AssertRight(string name, JsonNode result)
    {
        Assert.Equal(("optimal", 0), ((string)result["status"], (double)result["tolerance"]));
        JsonArray solutions = result["solutions"].AsArray();
        if (name == "front-cents")
            Assert.Contains((230159013.42, 1153), solutions.Select(plan => ((double)plan["cost"], (double)plan["impact"])));
        else if (name == "site-cents")
            Assert.Equal(100000040.46, (double)result["objective"]);
        else
            Assert.InRange((double)solutions[0]["factors"]["r"], 0, 2e9);
    }
}

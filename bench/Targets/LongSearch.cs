namespace Siting.Bench.Targets;

/// <summary>Problems whose proofs take from seconds to minutes.</summary>
internal static class LongSearch
{
    /// <summary>A cover problem on uniform points.</summary>
    public static string Write(string folder, int points, int seed, int level1 = 22, int level2 = 16, string method = "auto")
    {
        // Lehmer's generator, so that the problems stay the same whatever becomes of the runtime's.
        long state = seed;
        long Below(int limit) => (state = state * 48271 % int.MaxValue) % limit;
        string name = $"uniform{points}-{seed}",
            problem = Path.Combine(folder, $"{name}-{method}.toml");
        File.WriteAllLines(
            Path.Combine(folder, $"{name}.csv"),
            ["id,x,y,weight", .. Enumerable.Range(0, points).Select(id => $"p{id},{Below(1000)},{Below(1000)},{1 + Below(199)}")]
        );
        File.WriteAllText(
            problem,
            $"model = 'cover'\nmethod = '{method}'\ndemand = '{name}.csv'\n[level1]\ncount = {level1}\nradius = 60\n[level2]\ncount = {level2}\nradius = 130\nlevel1_radius = 70\n"
        );
        return problem;
    }

    /// <summary>Its first branches are large, and one thread bounds each.</summary>
    public static string HeavySite(string cases) => Path.Combine(cases, "site-wake-10100-w1000.toml");
}

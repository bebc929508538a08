namespace Siting.Bench.Targets;

/// <summary>Cover problems on uniform points, whose proofs take from seconds to minutes.</summary>
internal static class LongSearch
{
    public static string Write(string folder, int points, int seed)
    {
        var random = new Random(seed);
        string name = $"uniform{points}-{seed}",
            problem = Path.Combine(folder, $"{name}.toml");
        File.WriteAllLines(
            Path.Combine(folder, $"{name}.csv"),
            [
                "id,x,y,weight",
                .. Enumerable.Range(0, points).Select(id => $"p{id},{random.Next(1000)},{random.Next(1000)},{random.Next(1, 200)}"),
            ]
        );
        File.WriteAllText(
            problem,
            $"model = 'cover'\ndemand = '{name}.csv'\n[level1]\ncount = 22\nradius = 60\n[level2]\ncount = 16\nradius = 130\nlevel1_radius = 70\n"
        );
        return problem;
    }
}

namespace Siting.Bench.Targets;

/// <summary>A tiny problem beside an empty console program.</summary>
internal static class StartUp
{
    private const int Rounds = 41;

    public static void Run(Product product, string _)
    {
        string folder = product.Folder("empty");
        File.WriteAllText(Path.Combine(folder, "Program.cs"), "System.Console.WriteLine();");
        File.WriteAllText(
            Path.Combine(folder, "empty.csproj"),
            $"<Project Sdk='Microsoft.NET.Sdk'><PropertyGroup><OutputType>Exe</OutputType><TargetFramework>net{Environment.Version.Major}.0</TargetFramework></PropertyGroup></Project>"
        );
        Measured.Run("dotnet", ["build", folder, "-c", "Release", "-o", Path.Combine(folder, "out")], 300);

        string tiny = product.TinyProblem();
        List<double> empty = [],
            ours = [];
        while (ours.Count < Rounds)
        {
            empty.Add(Measured.Run(Path.Combine(folder, "out", "empty"), [], 10).Seconds);
            ours.Add(Measured.Run(product.Path, ["solve", tiny, "--json"], 10).Seconds);
        }

        (double baseline, double solve) = (Measured.Median(empty), Measured.Median(ours));
        Console.WriteLine(
            $"A tiny problem takes {solve * 1000:0} ms, which is {solve / baseline:0.0} times an empty program's {baseline * 1000:0} ms"
        );
    }
}

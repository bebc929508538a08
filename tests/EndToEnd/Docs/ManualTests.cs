using Siting.Library;
using Siting.Tests.Support;

namespace Siting.Tests.EndToEnd.Docs;

/// <summary>Follows the manual as a reader would.</summary>
public sealed class ManualTests : IDisposable
{
    private readonly TestLab lab = new();

    [SkippableTheory]
    [InlineData("python", "python3")]
    [InlineData("r", "Rscript")]
    public async Task Scripts_GetTheOptimum(string language, string interpreter)
    {
        Running.Siting("init", "site", lab.Files["landfill"]);
        lab.Files.Write("script", Manual.Blocks("docs/scripting.md", language).Single());
        Finished run = lab.Keep(Manual.InShell($"{Tools.Find(interpreter)} script", lab.Files.Root)).Wait();
        Answer expected = await Problem.Load(lab.Files["landfill/problem.toml"]).SolveAsync();
        Assert.True(
            run.Output.StartsWith($"optimal {Math.Floor(expected.Objective.Value)}", StringComparison.Ordinal),
            run.Output + run.Errors
        );
    }

    public void Dispose() => lab.Dispose();
}

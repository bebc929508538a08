using Siting.Formats;
using Siting.Seed.Dispatch;
using Siting.Seed.Local;
using Siting.Studies.Problems;
using Siting.Studies.Results;

namespace Siting.Tests.Support;

/// <summary>Reads and solves problems in this process, on files that the test makes.</summary>
public abstract class InputTests : IDisposable
{
    private protected Scratch Files { get; } = new();

    private protected List<string> Warnings { get; } = [];

    public void Dispose()
    {
        Files.Dispose();
        GC.SuppressFinalize(this);
    }

    internal static async Task<Result> Solve(IStudy study)
    {
        using var solver = new LocalSolver(1);
        using var stop = new CancellationTokenSource(Running.Patience / 6);
        JobProgress ended = await solver.SolveAsync(study.Problem, stop: stop.Token);
        var result = new Result(study, ended.Outcome, ended.History, TimeSpan.Zero);
        result.Confirm();
        return result;
    }

    private protected static void Says(string message, params string[] parts) => Assert.All(parts, part => Assert.Contains(part, message));

    private protected static void Refused(Func<object> read, params string[] parts) =>
        Says(Assert.Throws<InputException>(read).Message, parts);

    private protected IStudy Read(string problem) => ProblemFile.Read(Files.Write("p.toml", problem), Warnings.Add);

    /// <summary>Solves a study, and writes its files to the folder "out".</summary>
    private protected async Task<Result> Deliver(IStudy study)
    {
        Result result = await Solve(study);
        new ResultFolder(Files["out"], Warnings.Add).Write(result);
        return result;
    }

    private protected void Warned(params string[] parts) => Says(Assert.Single(Warnings), parts);

    private protected IStudy ReadSite(string raster, string keys = "site.cells = 2") =>
        Read($"model = 'site'\n{keys}\n[[factor]]\nraster = '{raster}'\n");

    private protected IStudy ReadCover(string demand, string keys = "", double radius = 0) =>
        Read($"model = 'cover'\ndemand = '{demand}'\n{keys}\n[level1]\ncount = 1\nradius = {radius}\n");

    private protected string Translate(string options, string source, string target)
    {
        Tools.Run("gdal_translate", ["-q", .. options.Split(' '), Files[source], Files[target]]);
        return Files[target];
    }

    private protected string Save(string name, byte[] content)
    {
        File.WriteAllBytes(Files[name], content);
        return Files[name];
    }
}

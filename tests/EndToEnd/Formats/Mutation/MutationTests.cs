using System.Diagnostics;
using Siting.Formats;
using Siting.Seed.Dispatch;
using Siting.Seed.Local;
using Siting.Seed.Storage;
using Siting.Studies.Layers;
using Siting.Studies.Problems;
using Siting.Studies.Results;
using Siting.Tests.Support;
using Xunit.Abstractions;

namespace Siting.Tests.EndToEnd.Formats.Mutation;

/// <summary>
/// Each altered file is refused with a message, or is read, solved and written out. SITING_MUTATE_SECONDS runs each reader for so
/// long, and SITING_MUTATE_SEED picks other changes.
/// </summary>
public sealed class MutationTests(ITestOutputHelper log) : IDisposable
{
    private const int RoundsOfASample = 20;
    private const long MostBytes = 200_000_000;
    private static readonly TimeSpan LongestSolve = TimeSpan.FromSeconds(1);
    private readonly Scratch files = new();
    private readonly LocalSolver solver = new(1);

    public static TheoryData<string> Readers { get; } =
    ["GeoTIFF", "ASCII grid", "table", "workbook", "vector file", "download", "roads", "problem file", "option file", "plan", "checkpoint"];

    public void Dispose()
    {
        solver.Dispose();
        files.Dispose();
    }

    [SkippableTheory]
    [MemberData(nameof(Readers))]
    public async Task AnAlteredFile_IsReadOrRefused_WithoutCrashHangOrRunawayMemory(string reader)
    {
        (int seed, int seconds) = (Setting("SITING_MUTATE_SEED"), Setting("SITING_MUTATE_SECONDS"));
        Sample[] samples = new Samples(files).Of(reader);
        (Random random, Stopwatch clock) = (new Random(seed), Stopwatch.StartNew());
        Dictionary<string, string> finds = [];
        (int round, int refused) = (0, 0);
        for (; round < RoundsOfASample * samples.Length || clock.Elapsed.TotalSeconds < seconds; round++)
        {
            Sample sample = samples[round % samples.Length];
            bool isAltered = round >= samples.Length;
            sample.Write(isAltered ? Mutator.Alter(sample.Content, random) : sample.Content);
            try
            {
                await Task.Run(() => Use(sample)).WaitAsync(Running.Patience / 6);
            }
            catch (Exception refusal) when (refusal is InputException or StorageException && isAltered && refusal.Message.Length < 20_000)
            {
                refused++;
            }
            catch (Exception error)
            {
                string kind = $"{error.GetType()}{error.StackTrace?.Split('\n').FirstOrDefault(line => line.Contains("Siting."))}";
                if (!finds.ContainsKey(kind))
                    finds[kind] = $"Seed {seed}, round {round}, kept as {Keep(sample)}: {error}";
                if (error is TimeoutException)
                    break;
            }

            sample.Write(sample.Content);
        }

        log.WriteLine($"{reader}: {round} files, {refused} refused");
        Assert.True(finds.Count == 0, string.Join("\n\n", finds.Values));
        Assert.InRange(refused, 1, round - samples.Length);
    }

    private static int Setting(string name) => int.Parse(Environment.GetEnvironmentVariable(name) ?? "0");

    private static string Keep(Sample sample)
    {
        string kept = Path.Combine(Directory.CreateTempSubdirectory("siting-find").FullName, Path.GetFileName(sample.Path));
        File.Copy(sample.Path, kept);
        return kept;
    }

    private async Task Use(Sample sample)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        object read = null;
        try
        {
            read = sample.Read();
        }
        finally
        {
            // A sparse file may rightly be a large raster.
            long cells = (read as Raster)?.Values.Length ?? 0;
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MostBytes + (2 * sizeof(double) * cells));
        }

        if (read is not IStudy study)
            return;
        using var stop = new CancellationTokenSource(LongestSolve);
        JobProgress ended = await solver.SolveAsync(study.Problem, stop: stop.Token);
        var result = new Result(study, ended.Outcome, ended.History, TimeSpan.Zero);
        result.Confirm();
        Assert.NotEmpty(result.Summary().ToList());
        try
        {
            Assert.NotEmpty(new ResultFolder(files["out"], warning => Assert.Contains("datum", warning)).Write(result));
        }
        catch (InputException late)
        {
            Assert.Fail($"It was solved, and only then refused: {late.Message}");
        }
        finally
        {
            Directory.Delete(files["out"], recursive: true);
        }
    }
}

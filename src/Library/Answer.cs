using System.Text;
using System.Text.Json;
using Siting.SearchCore.Engine;
using Siting.Seed.Local;
using Siting.Studies.Problems;
using Siting.Studies.Results;

namespace Siting.Library;

/// <summary>What a search proved.</summary>
public enum Status
{
    /// <summary>Nothing that meets the rules does better. A list or a front is complete.</summary>
    Optimal,

    /// <summary>Proved within the gap that was asked for.</summary>
    WithinGap,

    /// <summary>Stopped early. The bound is true, and there may be no solution yet.</summary>
    Stopped,

    /// <summary>Nothing meets the rules.</summary>
    Infeasible,

    /// <summary>Found by the two-stage shortcut. The bound is true.</summary>
    Heuristic,
}

/// <summary>The outcome of a search. Each solution has been valued again by code that shares nothing with the search.</summary>
public sealed class Answer
{
    private readonly Result result;

    internal Answer(Result result, string name)
    {
        (this.result, Name) = (result, name);
        result.Confirm();
    }

    /// <summary>What was proved.</summary>
    public Status Status => StatusOf(result.Outcome.Status);

    /// <summary>Of the first solution, if there is one.</summary>
    public double? Objective => result.Objective;

    /// <summary>No solution is better than this. Null when the problem is infeasible.</summary>
    public double? Bound => result.Bound;

    /// <summary>The difference of objective and bound, as a share of the larger.</summary>
    public double? Gap => result.Gap;

    /// <summary>0 when the proof is exact. Otherwise the most, in the objective's unit, by which another solution could be better.</summary>
    public double Tolerance => result.Tolerance;

    /// <summary>False while any solution that was asked for is missing or unproved. The gap speaks of the first alone.</summary>
    public bool IsComplete => result.Outcome.IsComplete;

    /// <summary>How many of the solutions are proved.</summary>
    public int ProvedCount => result.Outcome.ProvedCount;

    /// <summary>A site problem's solutions, in the order of its list.</summary>
    public IReadOnlyList<SiteSolution> Sites => field ??= Of("site", solution => new SiteSolution(solution, IsProved(solution)));

    /// <summary>If a site problem asks for them: by factor name, and for "compactness". Those that are not yet proved are missing.</summary>
    public IReadOnlyDictionary<string, WeightRange> WeightRanges =>
        field ??= JsonElement.Parse(Utf8Json.Span).TryGetProperty("weight_ranges", out JsonElement ranges)
            ? ranges.EnumerateObject().ToDictionary(range => range.Name, range => new WeightRange(range.Value))
            : [];

    /// <summary>A cover problem's plan. With a curve, those with fewer facilities follow it.</summary>
    public IReadOnlyList<CoverSolution> Covers => field ??= Of("cover", solution => new CoverSolution(solution, IsProved(solution)));

    /// <summary>An access problem's plan. With a curve, those with fewer facilities follow it, down to the fewest that serve everyone.</summary>
    public IReadOnlyList<AccessSolution> AccessPlans =>
        field ??= Of("access", solution => new AccessSolution(solution, IsProved(solution)));

    /// <summary>An undesirable problem's plans, cheapest first.</summary>
    public IReadOnlyList<UndesirableSolution> Front =>
        field ??= Of("undesirable", solution => new UndesirableSolution(solution, IsProved(solution)));

    /// <summary>The SHA-256 of its certificate, in hexadecimal. Null if it has none.</summary>
    public string? CertificateHash => result.CertificateHash;

    /// <summary>The text of result.json, which has every field.</summary>
    public string Json => field ??= Encoding.UTF8.GetString(Utf8Json.Span);

    /// <summary>The answer in a planner's words, as the program prints it.</summary>
    public string Summary => Boundary.Run(() => string.Join(Environment.NewLine, result.Summary()));

    /// <summary>A checkpoint of this search is in <see cref="SolveOptions.CheckpointFolder"/>, and there is more to prove.</summary>
    public bool CanResume { get; internal init; }

    /// <summary>The cluster's job that it is of. Null for a search on this machine.</summary>
    public ClusterJob? Job { get; internal init; }

    /// <summary>What its output folder is named after.</summary>
    internal string Name { get; }

    internal Result Result => result;

    internal ReadOnlyMemory<byte> Utf8Json => result.Json;

    /// <summary>Saves a local search in a temporary folder for <see cref="FromCheckpoint(string)"/>. It returns null if that fails.</summary>
    internal Func<string?> Rescue { get; init; } = () => null;

    internal Action? OnWritten { get; init; }

    /// <summary>The answer that a local search's checkpoint holds, without its input and without searching. Null if there is none.</summary>
    /// <exception cref="BadInputException">The checkpoint is damaged, or of a later release.</exception>
    public static Answer? FromCheckpoint(string folder) => FromCheckpoint(folder, _ => { });

    /// <summary>
    /// Writes result.json, the report and the GIS files, and returns their paths. A file that is in use gets a new name, and
    /// an earlier answer's files that are not replaced move to previous/.
    /// </summary>
    /// <exception cref="BadInputException">The folder cannot be written.</exception>
    public IReadOnlyList<string> WriteTo(string folder) => WriteTo(folder, _ => { });

    internal static Status StatusOf(SolveStatus status) =>
        status switch
        {
            SolveStatus.Optimal => Status.Optimal,
            SolveStatus.WithinGap => Status.WithinGap,
            SolveStatus.Infeasible => Status.Infeasible,
            SolveStatus.Heuristic => Status.Heuristic,
            _ => Status.Stopped,
        };

    /// <summary>Where a problem's files go unless another folder is named.</summary>
    internal static string FolderOf(string problemName) => $"{problemName}-result";

    /// <summary>Finds out before a long search that its answer could not be written.</summary>
    internal static void CheckWritable(string folder) => new ResultFolder(folder, _ => { }).CheckWritable();

    internal static Answer? FromCheckpoint(string folder, Action<string> warn) =>
        Boundary.Run(() =>
        {
            if (LocalCheckpoints.Find(folder, warn) is not var (saved, files))
                return null;
            IStudy study = SavedJobs.StudyIn(files, saved.Header);
            Job job = saved.OpenToSearch(study.Problem, saved.Rules, files, "Solve the problem afresh.");
            return new Answer(SavedJobs.ResultOf(saved, study, job), ResultFolder.SafeName(saved.Header.Name));
        });

    internal IReadOnlyList<string> WriteTo(string folder, Action<string> warn) =>
        Boundary.Run(() =>
        {
            IReadOnlyList<string> files = new ResultFolder(folder, warn).Write(result);
            OnWritten?.Invoke();
            return files;
        });

    private T[] Of<T>(string model, Func<JsonElement, T> read)
    {
        if (result.Study.Problem.Model.Name != model)
            return [];
        JsonElement all = JsonElement.Parse(Utf8Json.Span);
        IEnumerable<JsonElement> solutions = all.TryGetProperty("curve", out JsonElement curve)
            ? curve.EnumerateArray().Where(point => point.GetProperty("objective").ValueKind == JsonValueKind.Number).Reverse()
            : all.GetProperty("solutions").EnumerateArray();
        return [.. solutions.Select(read)];
    }

    private bool IsProved(JsonElement solution) =>
        solution.TryGetProperty("proved", out JsonElement proved) ? proved.GetBoolean() : IsComplete;
}

using System.Text;
using System.Text.Json;
using Siting.Formats.Results;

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

    internal Answer(Result result)
    {
        this.result = result;
        result.Confirm();
        Json = Encoding.UTF8.GetString(result.Json.Span);
        JsonElement[] solutions = [.. JsonElement.Parse(Json).GetProperty("solutions").EnumerateArray()];
        T[] Of<T>(string model, Func<JsonElement, T> read) => result.Study.Problem.Model.Name == model ? [.. solutions.Select(read)] : [];
        bool IsProved(JsonElement solution) => solution.TryGetProperty("proved", out JsonElement proved) ? proved.GetBoolean() : IsComplete;
        Sites = Of("site", solution => new SiteSolution(solution, IsProved(solution)));
        Covers = Of("cover", solution => new CoverSolution(solution));
        Front = Of("undesirable", solution => new UndesirableSolution(solution, IsProved(solution)));
    }

    /// <summary>What was proved.</summary>
    public Status Status => Enum.Parse<Status>(result.Outcome.Status.ToString());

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
    public IReadOnlyList<SiteSolution> Sites { get; }

    /// <summary>A cover problem's solution.</summary>
    public IReadOnlyList<CoverSolution> Covers { get; }

    /// <summary>An undesirable problem's plans, cheapest first.</summary>
    public IReadOnlyList<UndesirableSolution> Front { get; }

    /// <summary>The text of result.json, which has every field.</summary>
    public string Json { get; }

    /// <summary>The answer in a planner's words, as the program prints it.</summary>
    public string Summary => Cultures.Invariantly(() => string.Join(Environment.NewLine, result.Summary()));

    /// <summary>
    /// Writes result.json, the report and the GIS files, and returns their paths. A file that is in use gets a new name, and
    /// an earlier answer's files that are not replaced move to previous/.
    /// </summary>
    /// <exception cref="BadInputException">The folder cannot be written.</exception>
    public IReadOnlyList<string> WriteTo(string folder) => BadInputException.From(() => new ResultFolder(folder, _ => { }).Write(result));
}

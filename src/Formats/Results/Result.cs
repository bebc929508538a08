using System.Text.Json;
using Siting.Formats.Plans;
using Siting.Formats.Problems;
using Siting.SearchCore.Engine;

namespace Siting.Formats.Results;

/// <summary>What a run found, in the user's terms.</summary>
internal sealed record Result(IStudy Study, Outcome Outcome, JobHistory History, TimeSpan Elapsed)
{
    private const int Format = 1;

    public double? Objective => Outcome.Best is { } best ? InUsersSign(best.Objective) : null;

    /// <summary>Null when the problem is infeasible.</summary>
    public double? Bound => double.IsFinite(Outcome.Bound) ? InUsersSign(Outcome.Bound) : null;

    public double? Gap => Outcome.Best is { } best ? Precision.Gap(best.Objective, Outcome.Bound) : null;

    public static string Name(SolveStatus status) => status == SolveStatus.WithinGap ? "within_gap" : status.ToString().ToLowerInvariant();

    public void WriteJson(Stream stream)
    {
        using (var json = new Utf8JsonWriter(stream, new JsonWriterOptions { Indented = true }))
        {
            json.WriteStartObject();
            json.WriteNumber("format", Format);
            json.WriteString("model", Study.Problem.Model.Name);
            json.WriteString("status", Name(Outcome.Status));
            if (Outcome.Status == SolveStatus.Infeasible)
                json.WriteString("reason", Study.InfeasibleReason);
            foreach ((string name, double? value) in new[] { ("objective", Objective), ("bound", Bound), ("gap", Gap) })
            {
                if (value is { } number)
                    json.WriteNumber(name, number);
                else
                    json.WriteNull(name);
            }

            json.WriteNumber("seconds", Math.Round(Elapsed.TotalSeconds, 3));
            WriteSolutions(json);
            WriteSearch(json);
            json.WriteEndObject();
        }

        stream.WriteByte((byte)'\n');
    }

    /// <summary>Passes each solution, as it will be written, through the evaluation that shares no code with the search.</summary>
    /// <exception cref="BrokenInvariantException">The two disagree.</exception>
    public void Confirm()
    {
        using var written = new MemoryStream();
        WriteJson(written);
        using JsonDocument result = JsonDocument.Parse(written.GetBuffer().AsMemory(0, (int)written.Length));
        foreach (JsonElement solution in result.RootElement.GetProperty("solutions").EnumerateArray())
        {
            (double claimed, Evaluation found) = (solution.GetProperty("objective").GetDouble(), Study.Evaluate(solution));
            if (!found.Confirms(claimed))
                throw new BrokenInvariantException(
                    $"The search claims {claimed} for a solution that is worth {found.Objective}. {string.Join(' ', found.Broken)}"
                );
        }
    }

    /// <summary>What was proved, and then the answer.</summary>
    public IEnumerable<Line> Summary()
    {
        string objective = Words.Number(Objective ?? 0),
            bound = Words.Number(Bound ?? 0),
            beyond = Study.Maximises ? "above" : "below";
        yield return Outcome switch
        {
            { Status: SolveStatus.Infeasible } => $"Proved impossible. {Study.InfeasibleReason}",
            { Best: not null } when Study.Verdict(Outcome) is { } own => own,
            { Status: SolveStatus.Optimal } =>
                $"Proved optimal: the objective is {objective}, and nothing that meets the rules does better.",
            { Best: null } => "Stopped before any answer was found. There may still be one: allow more time, or loosen the rules.",
            _ =>
                $"{(Outcome.Status switch { SolveStatus.Stopped => "Stopped early", SolveStatus.Heuristic => "Found by a shortcut", _ => "Within the gap asked for" })}, not proved optimal: the objective is {objective}. "
                    + $"A better answer may exist, but none {beyond} {bound}, a gap of {Words.Gap(Gap ?? 0)}.",
        };

        if (Outcome.Best is null)
            yield break;
        yield return "";
        foreach (Line line in Study.Describe(Outcome))
            yield return line;
        yield return "";
        yield return $"Searched {Words.Count(Outcome.Tally.Branches, "branch")} in {Words.Duration(Elapsed)}.";
    }

    private double InUsersSign(double minimised) => (Study.Maximises ? -minimised : minimised) + 0.0;

    private void WriteSolutions(Utf8JsonWriter json)
    {
        json.WriteStartArray("solutions");
        foreach (Solution solution in Outcome.Answer.Solutions)
        {
            json.WriteStartObject();
            json.WriteNumber("objective", InUsersSign(solution.Objective));
            Study.WriteSolution(json, solution, Outcome);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private void WriteSearch(Utf8JsonWriter json)
    {
        json.WriteStartObject("search");
        json.WriteNumber("branches", Outcome.Tally.Branches);
        json.WriteNumber("steals", Outcome.Tally.Steals);
        json.WriteNumber("restarts", Outcome.Tally.Restarts);
        json.WriteNumber("seconds_to_best", Math.Round(History.FoundAfter.TotalSeconds, 3));
        json.WriteStartArray("nodes");
        foreach ((string name, long branches) in History.BranchesByNode)
        {
            json.WriteStartObject();
            json.WriteString("name", name);
            json.WriteNumber("branches", branches);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }
}

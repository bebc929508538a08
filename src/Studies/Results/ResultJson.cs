using System.Text.Json;
using System.Text.Json.Nodes;
using Siting.SearchCore.Engine;
using Siting.Studies.Certificates;
using Siting.Studies.Problems;

namespace Siting.Studies.Results;

/// <summary>Lays out result.json, whose fields scripts rely on.</summary>
internal static class ResultJson
{
    private const int Format = 1;

    public static byte[] Encode(Result result)
    {
        using var stream = new MemoryStream();
        using (var json = new Utf8JsonWriter(stream, new JsonWriterOptions { Indented = true }))
        {
            json.WriteStartObject();
            json.WriteNumber("format", Format);
            json.WriteString("model", result.Study.Problem.Model.Name);
            json.WriteString("status", Result.Name(result.Outcome.Status));
            if (result.Outcome.Status == SolveStatus.Infeasible)
                json.WriteString("reason", result.Shown.Summary.InfeasibleReason());
            json.WriteNumberOrNull("objective", result.Objective);
            json.WriteNumberOrNull("bound", result.Bound);
            json.WriteNumberOrNull("gap", result.Gap);
            json.WriteNumber("tolerance", result.Tolerance);
            json.WriteBoolean("complete", result.Outcome.IsComplete);
            if (result.Outcome.Entries is { } entries)
            {
                json.WritePropertyName("entries");
                Of(entries).WriteTo(json);
            }

            if (result.CertificateHash is { } hash)
            {
                json.WriteStartObject("certificate");
                json.WriteString("file", CertifiedStudy.FileName);
                json.WriteString("sha256", hash);
                json.WriteNumber("bytes", result.Outcome.Certificate!.Proof.Length);
                json.WriteEndObject();
            }

            json.WriteNumber("seconds", Math.Round(result.Elapsed.TotalSeconds, 3));
            WriteSolutions(json, result);
            if (result.Outcome.Best is not null)
                result.Shown.Outputs.WriteFields(json);
            WriteSearch(json, result);
            json.WriteEndObject();
        }

        stream.WriteByte((byte)'\n');
        return stream.ToArray();
    }

    public static JsonObject Of(Entries entries) =>
        new()
        {
            ["listed"] = entries.Listed,
            ["proved"] = entries.Proved,
            ["wanted"] = entries.Wanted,
        };

    private static void WriteSolutions(Utf8JsonWriter json, Result result)
    {
        json.WriteStartArray("solutions");
        foreach (Solution solution in result.Outcome.Answer.Solutions)
        {
            json.WriteStartObject();
            json.WriteNumber("objective", result.Study.InUsersSign(solution.Objective));
            result.Shown.Outputs.WriteSolution(json, solution);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteSearch(Utf8JsonWriter json, Result result)
    {
        json.WriteStartObject("search");
        json.WriteNumber("branches", result.Outcome.Tally.Branches);
        json.WriteNumber("steals", result.Outcome.Tally.Steals);
        json.WriteNumber("restarts", result.Outcome.Tally.Restarts);
        json.WriteNumber("seconds_to_best", Math.Round(result.History.FoundAfter.TotalSeconds, 3));
        json.WriteStartArray("nodes");
        foreach ((string name, long branches) in result.History.BranchesByNode)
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

using System.Security.Cryptography;
using System.Text.Json;
using Siting.Checker;
using Siting.Formats;
using Siting.Studies.Plans;
using Siting.Studies.Results;

namespace Siting.Studies.Certificates;

/// <param name="Fault">Null if it holds.</param>
internal sealed record Verdict(string? Fault, string Hash, string[] Lines);

/// <summary>Verifies the certificate in a result's folder, and says in plain words what that shows.</summary>
internal static class ProofFolder
{
    private const string Cure = "Give the folder that siting solve --certificate wrote, or a fresh copy of it.";

    /// <param name="progress">Told the share that is done.</param>
    /// <exception cref="InputException">A file cannot be read.</exception>
    public static Verdict Verify(CertifiedStudy study, string folder, Action<double> progress)
    {
        folder = File.Exists(folder) ? Path.GetDirectoryName(Path.GetFullPath(folder))! : folder;
        (string resultPath, string proofPath) = (
            Path.Combine(folder, ResultFolder.ResultName),
            Path.Combine(folder, CertifiedStudy.FileName)
        );
        JsonElement result = Reading(resultPath, () =>
            JsonElement.Parse(File.ReadAllText(resultPath), new() { AllowDuplicateProperties = false })
        );
        return Reading(proofPath, () =>
        {
            using FileStream file = File.OpenRead(proofPath);
            long steps = 0;
            string hash = Convert.ToHexStringLower(SHA256.HashData(file));
            file.Position = 0;

            try
            {
                Evaluation[] found = new ResultCheck(study, result).Verify(file, () =>
                    progress(++steps == 1 ? 0 : (double)file.Position / file.Length)
                );

                ProofException.Unless(
                    !result.TryGetProperty("certificate", out JsonElement named)
                        || (
                            named.ValueKind == JsonValueKind.Object
                            && named.TryGetProperty("sha256", out JsonElement own)
                            && own.ToString() == hash
                        ),
                    "the result names another certificate"
                );
                return new Verdict(null, hash, [.. Describe(study, result, found, steps), $"The certificate's SHA-256 is {hash}."]);
            }
            catch (ProofException fault)
            {
                return new Verdict(
                    fault.Message,
                    hash,
                    [
                        $"The certificate does not hold: {TextFile.Printable(fault.Message)}.",
                        "That does not show the result to be wrong, only that this does not prove it. "
                            + "The last page of its report has the problem file and the hashes of the data, to compare with yours.",
                    ]
                );
            }
        });
    }

    private static IEnumerable<string> Describe(CertifiedStudy study, JsonElement result, Evaluation[] found, long steps)
    {
        (string? status, int count) = (result.GetProperty("status").GetString(), result.GetProperty("solutions").GetArrayLength());
        double tolerance = status == "infeasible" ? 0 : result.GetProperty("tolerance").GetDouble();
        string Number(string field) => Words.InFull(result.GetProperty(field).GetDouble());
        yield return $"The certificate holds. Its {Words.Count(steps, "step")} were checked in whole numbers, with no code of the search.";
        if (status != "infeasible")
            yield return count == 1
                ? $"- The solution keeps the rules, and its objective is {Number("objective")}."
                : "- Each solution keeps the rules, and has its stated value.";
        yield return status switch
        {
            "infeasible" => "- Nothing meets the rules.",
            "within_gap" =>
                $"- Nothing that meets the rules has an objective {(study.Maximises ? "above" : "below")} {Number("bound")}. A better solution may exist.",
            _ when result.TryGetProperty("curve", out _) => "- For each listed count, nothing that meets the rules does better.",
            _ when count == 1 => $"- {study.Certifier.ClaimOfOne}",
            _ => $"- {study.Certifier.ClaimOfSeveral}",
        };
        if (count == 1 && found[0].Figures is [_, ..] figures)
            yield return $"- Worked out afresh: {TextFile.Printable(string.Join("; ", figures.Select(figure => $"{figure.Name} {Words.Number(figure.Value)}")))}.";
        if (tolerance > 0)
            yield return $"- This is so to a tolerance of {Words.InFull(tolerance)}, which covers the rounding to whole numbers.";
        yield return "What stays trusted is Siting's reading and preparing of the data, such as distances, slopes and scores, and its reading of the result. "
            + "Nor does this say that the rules and the data are the right ones.";
        yield return "Only the solutions and bounds in result.json were checked: not its explanations, the report or the GIS files.";
    }

    private static T Reading<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidDataException or JsonException)
        {
            throw new InputException(
                path,
                error is FileNotFoundException or DirectoryNotFoundException
                    ? "there is no such file."
                    : $"it cannot be read: {error.Message.TrimEnd('.')}.",
                Cure
            );
        }
    }
}

using System.Security.Cryptography;
using System.Text.Json;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;
using Siting.Studies.Certificates;
using Siting.Studies.Plans;
using Siting.Studies.Problems;

namespace Siting.Studies.Results;

/// <summary>What a run found, in the user's terms.</summary>
internal sealed class Result(IStudy study, Outcome outcome, JobHistory history, TimeSpan elapsed)
{
    public const string OutOfMemory =
        "the search ran out of memory, and stopped. Use fewer threads or a larger machine, or make the problem smaller.";

    private byte[]? json;

    public IStudy Study { get; } = study;

    public Outcome Outcome { get; } = outcome;

    public Presentation Shown => field ??= Study.Present(Outcome);

    public JobHistory History { get; } = history;

    public TimeSpan Elapsed { get; } = elapsed;

    public bool RanOutOfMemory { get; init; }

    /// <summary>The bytes of result.json. They are made once, so what is confirmed is what is delivered.</summary>
    public ReadOnlyMemory<byte> Json => json ??= ResultJson.Encode(this);

    public double? Objective => Outcome.Best is { } best ? Study.InUsersSign(best.Objective) : null;

    /// <summary>Null when the problem is infeasible.</summary>
    public double? Bound => double.IsFinite(Outcome.Bound) ? Study.InUsersSign(Outcome.Bound) : null;

    public double? Gap => Outcome.Best is { } best ? Precision.Gap(best.Objective, Outcome.Bound) : null;

    /// <summary>By how much a proved solution could yet be beaten. 0 where the proof is exact.</summary>
    public double Tolerance => Rounding.UpToTwoDigits(Outcome.Tolerance);

    /// <summary>Null for a short search. Unlike the clock, its effort gives the same words each time.</summary>
    public SlowSetting? Hardship =>
        !Outcome.IsCertifying && Outcome.Certificate is null && Outcome.Tally.Effort >= SlowSetting.LongSearch.TotalNanoseconds
            ? Study.Hardship()
            : null;

    /// <summary>In hexadecimal. Null without a certificate.</summary>
    public string? CertificateHash =>
        field ??= Outcome.Certificate is { } made ? Convert.ToHexStringLower(SHA256.HashData(made.Proof)) : null;

    /// <summary>Null unless one was asked for.</summary>
    public string? CertificateInWords =>
        Study is not CertifiedStudy ? null
        : CertificateHash is { } hash
            ? $"A certificate, {CertifiedStudy.FileName}, lets anyone check this without trusting the search. Its SHA-256 is {hash}. "
                + $"To check it, run siting verify with {Study.Provenance?.ProblemName ?? "the problem file"} and the folder of this result."
        : Outcome.Status != SolveStatus.Stopped ? "There is no certificate, since such a list cannot be certified at a gap."
        : Outcome.IsProofTooLarge
            ? $"There is no certificate, since it would pass {Pieces.MostBytes / 1_000_000} MB. Solve without --certificate, or give --gap to certify a bound."
        : Outcome.IsCertifying ? "Resume it to finish the certificate."
        : "There is no certificate until the search has ended. To certify a bound, give --gap.";

    private string ToleranceInWords =>
        $"This holds to a tolerance of {Words.InFull(Tolerance)}, which is what rounding could hide: no other answer is better by more.";

    public static string Name(SolveStatus status) => status == SolveStatus.WithinGap ? "within_gap" : status.ToString().ToLowerInvariant();

    /// <summary>In result.json, with those of any curve.</summary>
    public static IEnumerable<JsonElement> SolutionsIn(JsonElement result) =>
        result
            .GetProperty("solutions")
            .EnumerateArray()
            .Concat(
                result.TryGetProperty("curve", out JsonElement points)
                    ? points.EnumerateArray().Where(point => point.GetProperty("objective").ValueKind == JsonValueKind.Number)
                    : []
            );

    /// <summary>Passes each solution, as it will be written, through the evaluation that shares no code with the search.</summary>
    /// <exception cref="BrokenInvariantException">The two disagree.</exception>
    public void Confirm()
    {
        using JsonDocument result = JsonDocument.Parse(Json);
        IEvaluator evaluator = Study.CreateEvaluator();
        IEnumerable<(JsonElement, Evaluation)> solutions = SolutionsIn(result.RootElement)
            .Select(solution => (solution, evaluator.Evaluate(solution)));
        foreach ((JsonElement solution, Evaluation found) in solutions.Concat(evaluator.EvaluateOthers(result.RootElement)))
        {
            double claimed = solution.GetProperty("objective").GetDouble();
            if (!found.Confirms(claimed, Tolerance))
                throw new BrokenInvariantException(
                    $"The search claims {claimed} for a solution that is worth {found.Objective}. {string.Join(' ', found.Broken)}"
                );
        }

        if (Outcome.Certificate is { } certificate)
            new ResultCheck((CertifiedStudy)Study, result.RootElement).Confirm(certificate.Proof);
    }

    /// <summary>What was proved, and then the answer.</summary>
    public IEnumerable<Line> Summary()
    {
        yield return Verdict() + (Tolerance > 0 ? $" {ToleranceInWords}" : "");
        if (CertificateInWords is { } certified)
            yield return certified;
        if (RanOutOfMemory)
            yield return $"It is unfinished because {OutOfMemory}";
        if (Hardship is var (key, reason))
            yield return $"What makes this search long is {key}: {reason}";
        if (Outcome.Best is null)
            yield break;
        yield return "";
        foreach (Line line in Shown.Summary.Describe())
            yield return line;
        yield return "";
        yield return $"Searched {Words.Count(Outcome.Tally.Branches, "branch")} in {Words.Duration(Elapsed)}.";
    }

    /// <summary>What was proved, but for the tolerance.</summary>
    public string Verdict()
    {
        string objective = Words.Number(Objective ?? 0),
            beyond = Study.Maximises ? "above" : "below";
        return Outcome switch
        {
            { IsCertifying: true } =>
                $"Stopped while certifying. The search had ended with {(Outcome.Best is null ? "no answer" : $"the objective {objective}")}, which is not yet checked.",
            { Status: SolveStatus.Infeasible } => $"Proved impossible. {Shown.Summary.InfeasibleReason()}",
            { Best: not null } when Shown.Summary.Verdict() is { } own => own,
            { Status: SolveStatus.Optimal } =>
                $"Proved optimal: the objective is {objective}, and nothing that meets the rules does better.",
            { Best: null } => "Stopped before any answer was found. There may still be one: allow more time, or loosen the rules.",
            _ => $"{Words.Unfinished(Outcome.Status)}, not proved optimal: the objective is {objective}. "
                + $"A better answer may exist, but none {beyond} {Words.Number(Bound ?? 0)}, a gap of {Words.Gap(Gap ?? 0)}.",
        };
    }
}

using System.IO.Compression;
using System.Text.Json;
using Siting.Checker;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;
using Siting.Studies.Plans;
using Siting.Studies.Problems;

namespace Siting.Studies.Certificates;

/// <summary>Checks that all that a result says follows from what the checker found. It is part of what stays trusted.</summary>
internal sealed class ResultCheck(CertifiedStudy study, JsonElement result)
{
    private readonly Scale scale = study.Certifier.Scale;

    /// <param name="stepped">Called after each step of the proof.</param>
    /// <returns>The result's solutions, worked out afresh.</returns>
    /// <exception cref="InvalidDataException">The file is no proof, or is damaged.</exception>
    /// <exception cref="ProofException">The proof does not hold, or the result says more or other than it.</exception>
    public Evaluation[] Verify(Stream proof, Action stepped)
    {
        (Answer answer, Finding[] findings) = Verifier.Verify(study.Certifier.Bytes, proof, stepped);
        return Compare(answer, findings);
    }

    /// <summary>The same for our own result, whose proof has been checked.</summary>
    /// <exception cref="BrokenInvariantException">The two disagree.</exception>
    public void Confirm(byte[] proof)
    {
        using var body = new GZipStream(new MemoryStream(proof[Verifier.HeaderBytes..]), CompressionMode.Decompress);
        var answer = Answer.Read(new Reader(new byte[1 << 12], body));
        try
        {
            Compare(answer, study.Certifier.Statement.ClaimsOf(answer).Findings);
        }
        catch (ProofException fault)
        {
            throw new BrokenInvariantException($"The certificate does not bear the result out: {fault.Message}.");
        }
    }

    private Evaluation[] Compare(Answer answer, Finding[] findings)
    {
        try
        {
            return Compare(study.Certifier.OfTheObjective(answer, findings));
        }
        catch (PlanException fault)
        {
            throw new ProofException($"in the result, {fault.Message.TrimEnd('.')}");
        }
        catch (Exception error) when (error is KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new ProofException("the result lacks a field, or has one of the wrong kind");
        }
    }

    private Evaluation[] Compare(Finding[] findings)
    {
        ProofException.Unless(result.GetProperty("model").GetString() == study.Problem.Model.Name, "the result is of another model");
        ProofException.Unless(!result.TryGetProperty("weight_ranges", out _), "the result has weight ranges, which no certificate covers");
        (string? status, JsonElement[] solutions) = (
            result.GetProperty("status").GetString(),
            [.. result.GetProperty("solutions").EnumerateArray()]
        );
        if (status == "infeasible")
        {
            ProofException.Unless(
                solutions is [] && result.GetProperty("objective").ValueKind == JsonValueKind.Null,
                "the result is infeasible, and has a solution"
            );
            Check(new Assertion(0, null), findings, 0);
            return [];
        }

        ProofException.Unless(status is "optimal" or "within_gap" && solutions is not [], "the result is of a search that did not end");
        (double objective, double bound, double tolerance) = (
            Minimised("objective"),
            Minimised("bound"),
            result.GetProperty("tolerance").GetDouble()
        );
        bool isOptimal = status == "optimal" || result.GetProperty("complete").GetBoolean() || solutions.Any(SaysProved);
        Assertion[] said = [.. study.Certifier.Read(result, study.Plain, isOptimal)];
        ProofException.Unless(
            objective == said[0].Objective && result.GetProperty("gap").GetDouble() >= Precision.Gap(objective, bound),
            "the result's objective or gap does not follow from its first solution"
        );
        ProofException.Unless(
            tolerance >= 0 && scale.Units(tolerance) <= said.Max(each => scale.MostSlack(each.Objective)),
            "the result's tolerance is more than rounding explains"
        );
        foreach (Assertion assertion in said.Append(said[0] with { Bound = bound }))
            Check(assertion, findings, tolerance);
        IEvaluator evaluator = study.CreateEvaluator();
        Evaluation[] found = [.. Results.Result.SolutionsIn(result).Select(solution => Checked(solution, evaluator, tolerance))];
        ProofException.Unless(
            ((string[])["covered", "cost"]).All(name =>
                !result.TryGetProperty(name, out JsonElement own) || JsonElement.DeepEquals(own, solutions[0].GetProperty(name))
            ),
            "the result's figures are not those of its first solution"
        );
        return found;
    }

    private static bool SaysProved(JsonElement solution) =>
        solution.TryGetProperty("proved", out JsonElement proved) && proved.GetBoolean();

    // The checker has seen the plan in whole numbers. This sees it in the user's own, and its other figures too.
    private static Evaluation Checked(JsonElement solution, IEvaluator evaluator, double tolerance)
    {
        Evaluation found = evaluator.Evaluate(solution);
        ProofException.Unless(found.Broken is [], $"a solution breaks a rule. {string.Join(' ', found.Broken.Take(1)).TrimEnd('.')}");
        ProofException.Unless(
            found.Confirms(solution.GetProperty("objective").GetDouble(), tolerance),
            "a solution does not have its stated objective"
        );
        JsonElement[] holders = solution.TryGetProperty("factors", out JsonElement factors) ? [solution, factors] : [solution];
        foreach (
            JsonProperty stated in holders
                .SelectMany(holder => holder.EnumerateObject())
                .Where(field => field.Value.ValueKind is not (JsonValueKind.Array or JsonValueKind.Object))
        )
        {
            double value = stated.Value.ValueKind == JsonValueKind.Number ? stated.Value.GetDouble() : double.NaN;
            double[] figures = [.. found.Figures.Where(figure => figure.Name == stated.Name).Select(figure => figure.Value)];
            ProofException.Unless(
                figures is []
                    || figures.Any(figure => Math.Abs(figure - value) <= 1e-11 * Math.Abs(value) + 1e-12)
                    || stated.Name == "objective",
                $"a solution does not have its stated {stated.Name}"
            );
        }

        return found;
    }

    private double Minimised(string field) => study.InUsersSign(result.GetProperty(field).GetDouble());

    private void Check(Assertion said, Finding[] findings, double tolerance)
    {
        ProofException.Unless(
            findings.ElementAtOrDefault(said.At) is { Entry: var entry }
                && (said.Plan is null ? entry.Plan is null && entry.Claims : entry.Plan?.SequenceEqual(said.Plan) == true)
                && (said.Count ?? entry.Count) == entry.Count
                && (said.Detail ?? entry.Detail).SequenceEqual(entry.Detail),
            said.Plan is null
                ? "the result says that there is no solution, or no further one, and the proof does not"
                : "the result has a solution that the proof is not about"
        );
        if (said.Plan is null)
            return;
        Finding found = findings[said.At];
        ProofException.Unless(
            Math.Abs(scale.UnitsAbove(said.Objective, found.Score)) <= scale.RoundingError(said.Objective),
            "a solution does not have its stated objective"
        );
        ProofException.Unless(
            double.IsNegativeInfinity(said.Bound)
                || (
                    found.Entry.Claims && scale.UnitsAbove(said.Bound, found.Bound) <= scale.Units(tolerance) + scale.LastDigits(said.Bound)
                ),
            "the result claims a better bound than the proof shows"
        );
    }
}

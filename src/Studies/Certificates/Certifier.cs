using System.Text.Json;
using Siting.Checker;
using Siting.SearchCore.Engine;
using Siting.Studies.Problems;

namespace Siting.Studies.Certificates;

/// <summary>What a result says in one of its solutions, in the statement's terms.</summary>
/// <param name="At">Its place among the answer's entries.</param>
/// <param name="Plan">Null says that there is none, or no further one.</param>
/// <param name="Objective">As the search minimises it, like the bound.</param>
/// <param name="Bound">On its rivals.</param>
internal sealed record Assertion(int At, int[]? Plan, double Objective = 0, double Bound = double.NegativeInfinity)
{
    public int? Count { get; init; }

    public int[]? Detail { get; init; }
}

/// <summary>One problem's side of a certificate: its statement, its answer in those terms, and who proves it. Threads may share it.</summary>
internal abstract class Certifier
{
    private readonly BuiltOnce<byte[]> bytes;
    private readonly BuiltOnce<Statement> statement;

    protected Certifier() => (bytes, statement) = (new(() => NumberWriter.Bytes(Write)), new(() => Statement.Read(Bytes)));

    public byte[] Bytes => bytes.Value;

    public Statement Statement => statement.Value;

    /// <summary>Of the objective.</summary>
    public abstract Scale Scale { get; }

    /// <summary>What a certificate shows of a result with one solution.</summary>
    public virtual string ClaimOfOne => "Nothing that meets the rules does better.";

    /// <summary>What a certificate shows of a result with several solutions.</summary>
    public virtual string ClaimOfSeveral => "Nothing that is left out does better.";

    /// <summary>The keys that cannot be certified, in words, if there are any.</summary>
    public abstract string? UnsupportedKey(bool hasGap);

    /// <param name="stages">They have all ended.</param>
    /// <param name="tolerance">The search's own.</param>
    /// <returns>Null if what they proved cannot be stated.</returns>
    public abstract Answer? AnswerOf(IReadOnlyList<Stage> stages, double tolerance);

    /// <summary>For one thread.</summary>
    public abstract IProver CreateProver(Answer answer);

    /// <summary>All that a result with solutions says, but for its own bound.</summary>
    /// <param name="isOptimal">It says that nothing is unproved or missing.</param>
    public abstract IEnumerable<Assertion> Read(JsonElement result, IStudy study, bool isOptimal);

    /// <summary>The findings with the objective as their score.</summary>
    public virtual Finding[] OfTheObjective(Answer answer, Finding[] findings) => findings;

    protected abstract void Write(NumberWriter writer);

    /// <summary>An entry that is proved as far as its search proved it.</summary>
    protected Entry EntryOf(int[]? plan, Solution? best, double bound, double tolerance, int count = 0)
    {
        double gap = best is null ? 0 : Math.Max(0, Scale.Units(best.Objective) - Scale.Units(bound));

        // Among whole steps a bound between two holds for the higher.
        gap = Math.Min(Scale.IsExact ? Math.Floor(gap + 0.005) : Math.Ceiling(gap), Reader.MostTerm / 2);
        return new(plan, best is null ? 0 : Scale.Slack(tolerance) + (long)gap, count, []);
    }

    /// <summary>The solution of cover or access, and the points of any curve.</summary>
    /// <param name="read">Gives a solution's plan.</param>
    /// <param name="count">Of the first entry. The results' counts are higher by the offset.</param>
    protected static IEnumerable<Assertion> ReadCurve(
        JsonElement result,
        IStudy study,
        bool isOptimal,
        Func<JsonElement, int[]> read,
        int count,
        int offset
    )
    {
        Assertion Of(JsonElement solution, int own, bool isProved, double? bound)
        {
            double objective = study.InUsersSign(solution.GetProperty("objective").GetDouble());
            return new(
                count - own,
                read(solution),
                objective,
                Math.Max(isProved ? objective : double.NegativeInfinity, bound ?? double.NegativeInfinity)
            )
            {
                Count = own,
            };
        }

        yield return Of(result.GetProperty("solutions").EnumerateArray().Single(), count, isOptimal, null);
        foreach (JsonElement point in result.TryGetProperty("curve", out JsonElement curve) ? curve.EnumerateArray().ToArray() : [])
        {
            int own = point.GetProperty("count").GetInt32() - offset;
            yield return point.GetProperty("objective").ValueKind == JsonValueKind.Null
                ? new(count - own, null) { Count = own }
                : Of(
                    point,
                    own,
                    isOptimal || point.GetProperty("proved").GetBoolean(),
                    study.InUsersSign(point.GetProperty("bound").GetDouble())
                );
        }
    }
}

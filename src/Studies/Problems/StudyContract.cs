using System.Text.Json;
using Siting.Formats.Plans;
using Siting.Formats.Report;
using Siting.Formats.Results;
using Siting.SearchCore.Engine;

namespace Siting.Formats.Problems;

/// <summary>How one model's problem files are read.</summary>
internal interface IModelFormat
{
    IModel Model { get; }

    /// <exception cref="InputException">The file or its data is wrong.</exception>
    IStudy Read(Section root, Action<string> warn);

    /// <summary>The inverse of <see cref="IStudy.EncodeContext"/>.</summary>
    IStudy Restore(IProblem problem, byte[] context);
}

/// <summary>A problem together with what it takes to explain its answer: places, names and units.</summary>
internal interface IStudy
{
    IProblem Problem { get; }

    /// <summary>The user's objective is the search's, negated.</summary>
    bool Maximises { get; }

    /// <summary>The question, as a report's heading.</summary>
    string Title { get; }

    /// <summary>Null if the problem did not come from a file, or was not read to be solved.</summary>
    Provenance? Provenance { get; }

    /// <summary>Why there is no solution, for a problem proved infeasible.</summary>
    string InfeasibleReason { get; }

    /// <summary>The files that this model writes beside result.json. There is a solution.</summary>
    IEnumerable<OutputFile> Files(Outcome outcome);

    /// <summary>All but the problem, so that a PC without the input can write the outputs.</summary>
    byte[] EncodeContext();

    /// <summary>Writes the fields of a solution that follow its objective.</summary>
    void WriteSolution(Utf8JsonWriter json, Solution solution, Outcome outcome);

    /// <summary>What was proved, where the usual words on one objective and its bound would not do. There is a solution.</summary>
    string? Verdict(Outcome outcome) => null;

    /// <summary>Values a plan in the form of a result's solution, with no code of the search.</summary>
    Evaluation Evaluate(JsonElement solution);

    /// <summary>Reads the user's own plans, from any file but JSON, into that form.</summary>
    /// <exception cref="InputException">The file holds none.</exception>
    IEnumerable<JsonElement> ReadPlans(string path);

    /// <summary>The report's maps of an outcome that has a solution. The first shows the answer.</summary>
    IEnumerable<Figure> Figures(Outcome outcome);

    /// <summary>The answer in a planner's words. There is one.</summary>
    IEnumerable<Line> Describe(Outcome outcome);
}

internal static class UsersSign
{
    /// <summary>Turns a value of the search, which always minimises, into the user's. Adding 0 keeps "-0" out of the outputs.</summary>
    public static double InUsersSign(this IStudy study, double minimised) => (study.Maximises ? -minimised : minimised) + 0.0;
}

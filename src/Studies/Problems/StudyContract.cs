using System.Text.Json;
using System.Text.Json.Nodes;
using Siting.Formats;
using Siting.Formats.Toml;
using Siting.SearchCore.Engine;
using Siting.Studies.Certificates;
using Siting.Studies.Exploring;
using Siting.Studies.Plans;
using Siting.Studies.Report;
using Siting.Studies.Report.Maps;
using Siting.Studies.Results;

namespace Siting.Studies.Problems;

/// <summary>How one model's problem files are read.</summary>
internal interface IModelFormat
{
    IModel Model { get; }

    /// <exception cref="InputException">The file or its data is wrong.</exception>
    IStudy Read(Section root, Action<string> warn);

    /// <summary>The inverse of <see cref="IStudy.EncodeContext"/>.</summary>
    IStudy Restore(IProblem problem, byte[] context);

    /// <inheritdoc cref="IKeyGuide.UnitOf"/>
    string? UnitOf(string key) => null;

    /// <summary>Null if the model has no certificates.</summary>
    Certifier? CertifierOf(IProblem problem) => null;
}

/// <summary>A problem with the places, names and units that explain its answer. Threads may share it.</summary>
internal interface IStudy
{
    IProblem Problem { get; }

    /// <summary>The user's objective is the search's, negated.</summary>
    bool Maximises { get; }

    /// <summary>Null if the problem did not come from a file, or was not read to be solved.</summary>
    Provenance? Provenance { get; }

    /// <summary>All but the problem, so that a PC without the input can write the outputs.</summary>
    byte[] EncodeContext();

    IEvaluator CreateEvaluator();

    Presentation Present(Outcome outcome);

    /// <summary>What was worked out from the input, for the prepare command. Null if there is nothing.</summary>
    Prepared? Prepare() => null;

    /// <summary>Null if the model has no workbench.</summary>
    IExplorer? Explore() => null;

    /// <summary>The setting that is known to make such a search long, if it has one.</summary>
    SlowSetting? Hardship() => null;
}

/// <param name="Key">As the user wrote it.</param>
/// <param name="Reason">Why, and what would be quicker.</param>
internal sealed record SlowSetting(string Key, string Reason)
{
    /// <summary>It is named only after so long.</summary>
    public static readonly TimeSpan LongSearch = TimeSpan.FromSeconds(5);
}

/// <param name="Lines">What was found, for people.</param>
/// <param name="Facts">The same for scripts.</param>
internal sealed record Prepared(OutputFile[] Files, Line[] Lines, JsonObject Facts);

/// <summary>Values plans with no code of the search, for the evaluate command and to confirm each answer.</summary>
internal interface IEvaluator
{
    /// <param name="solution">In the form that it has in result.json.</param>
    Evaluation Evaluate(JsonElement solution);

    /// <summary>What else a result has that states an objective, besides its solutions and its curve.</summary>
    IEnumerable<(JsonElement Solution, Evaluation Found)> EvaluateOthers(JsonElement result) => [];

    /// <summary>Reads the user's own plans, from any file but JSON, into that form.</summary>
    /// <exception cref="InputException">The file holds none.</exception>
    IEnumerable<JsonElement> ReadPlans(string path, Action<string> warn);
}

/// <summary>One outcome as its three readers need it. Each part does its work only when it is asked.</summary>
internal sealed record Presentation(ISummary Summary, IOutputs Outputs, IReportContent Report);

/// <summary>An outcome in a planner's words.</summary>
internal interface ISummary
{
    /// <summary>Why there is no solution, for a problem proved infeasible.</summary>
    string InfeasibleReason() => "";

    /// <summary>What was proved, where the usual words on one objective and its bound would not do. There is a solution.</summary>
    string? Verdict() => null;

    /// <summary>The answer. There is one.</summary>
    IEnumerable<Line> Describe();
}

/// <summary>What an outcome that has a solution puts in the output folder.</summary>
internal interface IOutputs
{
    /// <summary>Writes the fields of a solution that follow its objective in result.json.</summary>
    void WriteSolution(Utf8JsonWriter json, Solution solution);

    /// <summary>Writes the model's own fields at the top of result.json. Each entry of one named "curve" is confirmed as a solution is.</summary>
    void WriteFields(Utf8JsonWriter json) { }

    /// <summary>The model's own files.</summary>
    IEnumerable<OutputFile> Files();
}

/// <summary>What the report shows of an outcome that has a solution, besides its summary.</summary>
internal interface IReportContent
{
    /// <summary>The user's title, or else the question.</summary>
    string Title { get; }

    Brief? Brief() => null;

    /// <summary>The answer on a map, for the first page and the dashboard.</summary>
    Figure? Overview() => null;

    /// <summary>The layers of that map that show the answer, where the rest takes long to make.</summary>
    Layer[] Outline() => [];

    /// <summary>Why this answer, and not another.</summary>
    IEnumerable<Chapter> Chapters() => [];
}

internal static class UsersSign
{
    /// <summary>Turns a value of the search, which always minimises, into the user's. Adding 0 keeps "-0" out of the outputs.</summary>
    public static double InUsersSign(this IStudy study, double minimised) => (study.Maximises ? -minimised : minimised) + 0.0;
}

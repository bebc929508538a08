using System.Text.Json;
using NetTopologySuite.Geometries;
using Siting.Formats.Toml;
using Siting.Studies.Plans;
using Siting.Studies.Problems;
using Siting.Studies.Report.Maps;

namespace Siting.Studies.Exploring;

/// <summary>What the workbench lets a user change in a study of one model. Threads may share it.</summary>
internal interface IExplorer
{
    /// <summary>The report's.</summary>
    string Title { get; }

    /// <summary>Of the background map.</summary>
    Tiles Tiles { get; }

    /// <summary>The kinds of decision that can be made on the map.</summary>
    Tool[] Tools { get; }

    /// <summary>Those that the problem file has.</summary>
    Decision[] Decided { get; }

    /// <summary>Their file, if it is not the problem file.</summary>
    string? DecidedIn => null;

    /// <param name="root">The problem file with all its rules switched on.</param>
    IEnumerable<Control> Controls(Section root);

    /// <summary>Adds a decision. One about a candidate replaces those that it contradicts, and is withdrawn if it is made twice.</summary>
    /// <param name="outline">The corners of an area, on the plane of the maps.</param>
    /// <exception cref="PlanException">It fits no place of the study.</exception>
    Decision[] Decide(Decision[] earlier, Tool tool, string? candidate, double[][]? outline);

    /// <summary>Puts the decisions that are rules into a problem file, in place of those that it has.</summary>
    /// <returns>The text of each file that they need, by its name.</returns>
    IReadOnlyDictionary<string, string> Write(Decision[] rules, TomlEditor problem);

    /// <summary>The user's own plan, in the form of a solution in result.json.</summary>
    JsonElement OwnPlan(Decision[] own);

    /// <summary>A study whose best solution completes the user's own plan, where that leaves something to choose.</summary>
    IStudy? Completing(Decision[] own) => null;

    /// <summary>A solution as the user's own plan, to go on from.</summary>
    Decision[] Adopt(JsonElement solution);

    /// <summary>Which of an answer's solutions the user's own plan is set against.</summary>
    int RivalOf(Evaluation own, Evaluation[] solutions) => 0;

    /// <summary>The study's map without an answer.</summary>
    Figure Blank();

    Layer[] Marks(Decision[] decisions);

    /// <summary>The same study, asking for the ranges of its weights. Null if it has none.</summary>
    IStudy? Ranged() => null;
}

/// <param name="Kind">Names it to the page.</param>
/// <param name="IsOwn">It makes the user's own plan, and no rule.</param>
internal sealed record Tool(string Kind, string Label, bool IsOwn = false);

/// <summary>A tool's use on a candidate or on an area.</summary>
/// <param name="Name">The candidate's id, or the size of the area.</param>
/// <param name="Shape">In the study's system.</param>
internal sealed record Decision(Tool Tool, string Name, Geometry? Shape = null);

using Siting.Formats;
using Siting.Formats.Toml;
using Siting.SearchCore.Engine;

namespace Siting.Studies.Cover;

/// <summary>What a cover problem asks besides the most for given counts.</summary>
/// <param name="Target">A share of the whole weight.</param>
internal sealed record CoverQuestion(double? Target, double? Budget, bool HasCurve)
{
    public static readonly string[] Keys = ["target", "budget", "curve"];

    // One that is wrong or misplaced has its own error, which asking for a count would contradict.
    private bool MentionsTarget { get; init; }

    public static CoverQuestion Read(Section root)
    {
        Faults faults = root.Source.Faults;
        var asked = new CoverQuestion(
            faults.Try(() =>
                root.Percentage("target") is var share && share > 1 ? throw root.Wrong("target", "at most \"100%\"") : (double?)share
            ),
            faults.Try(() => root.Number("budget", 0)),
            faults.Try(() => root.Flag("curve")) == true
        );
        if (asked.Target is not null && (asked.Budget is not null || asked.HasCurve))
            faults.Add(root.Error("target", $"target and {(asked.HasCurve ? "curve" : "budget")} ask different questions.", "Keep one."));
        if (root.Raw("method") is "paper" && asked != new CoverQuestion(null, null, false))
            faults.Add(root.Error("method", "the paper's method has no target, budget or curve.", "Remove method."));
        return asked with
        {
            MentionsTarget = root.Has("target") || root.Keys.Any(key => root.Raw(key) is Section table && table.Has("target")),
        };
    }

    /// <summary>Null where the problem leaves it open.</summary>
    public int? CountOf(Section level, bool isFirst)
    {
        int? count = level.Whole("count", 0);
        bool isSought = isFirst && Target is not null;
        return (count, isSought, isFirst && HasCurve) switch
        {
            (not null, true, _) => throw level.Error(
                "count",
                "a target finds the fewest facilities itself, and a count is given too.",
                "Keep one of the two."
            ),
            (0 or > CurvePoint.MostPoints, _, true) => throw level.Wrong("count", $"from 1 to {CurvePoint.MostPoints} for a curve"),
            (null, false, var isOnACurve) when (isOnACurve || Budget is null) && !(isFirst && MentionsTarget) => throw level.Missing(
                "count",
                isOnACurve ? "count = 5, where the curve ends" : "count = 5"
            ),
            _ => count,
        };
    }
}

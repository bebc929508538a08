using Siting.Studies.Results;

namespace Siting.Library.Exploring;

/// <summary>How a variant's search stands, in a planner's words.</summary>
internal static class SearchWords
{
    public static Phase PhaseOf(VariantStatus now) =>
        now switch
        {
            { Mistakes.Count: > 0 } => Phase.Mistake,
            { Answer: null } => Phase.Searching,
            { Answer.Status: Status.Infeasible } => Phase.Impossible,
            { Answer.Status: Status.Optimal } => Phase.Proved,
            _ => Phase.Unproved,
        };

    public static string Verdict(VariantStatus now) =>
        now switch
        {
            { Answer: { } answer } => answer.Result.Verdict(),
            { Shown.Answer: var soFar } =>
                $"Not proved yet. The best so far has the objective {Words.Number(soFar.Objective!.Value)}, {Gap(now)}.",
            { Problem: null } => "Preparing the data.",
            _ => "Searching. There is no answer yet.",
        };

    public static string Detail(VariantStatus now) =>
        string.Join(
            ' ',
            new[]
            {
                now.Job is var (id, notice) ? $"This is job {id} in the lab. {notice}" : null,
                now is { HasEnded: false, Progress: { } progress } ? $"Searched for {Words.Duration(progress.Elapsed)}." : null,
                now is { HasEnded: false, Progress.HardKey: not null } && now.Problem!.Study.Hardship() is var (key, reason)
                    ? $"What makes it long is {key}: {reason}"
                    : null,
                now.Answer?.Tolerance is > 0 and var tolerance ? $"Rounding could hide up to {Words.InFull(tolerance)}." : null,
                now.Answer?.Result.RanOutOfMemory == true ? $"It is unfinished because {Result.OutOfMemory}" : null,
                now.RangeNote,
            }.OfType<string>()
        );

    /// <summary>For a table.</summary>
    public static string Short(VariantStatus now) =>
        PhaseOf(now) switch
        {
            Phase.Proved => "proved",
            Phase.Impossible => "proved impossible",
            Phase.Mistake => "not solved",
            var phase => $"{(phase == Phase.Searching ? "searching" : "not proved")}{(now.Shown is null ? "" : $", {Gap(now)}")}",
        };

    // The gap is that of the solution on the map, which on a cluster may be older than the bound.
    private static string Gap(VariantStatus now)
    {
        Result shown = now.Shown!.Answer.Result;
        SearchProgress? later = !now.HasEnded && now.Progress?.Objective == shown.Objective ? now.Progress : null;
        string gap = $"with a gap of {Words.Gap(later?.Gap ?? shown.Gap ?? 0)}";
        return (later?.Entries ?? shown.Outcome.Entries) is { } entries ? $"{gap}; {Words.Entries(entries)}" : gap;
    }
}

using Siting.Messages;
using Siting.SearchCore.Engine;

namespace Siting.Seed.Dispatch;

/// <summary>
/// A model's code that the dispatcher needs, and that may take long. Its host runs it on another thread and brings the result
/// back, however late. To the protocol that is only a slow message.
/// </summary>
/// <param name="Run">Only names the job: a chore must not touch it.</param>
internal abstract record Chore(JobRun Run)
{
    /// <summary>Never throws.</summary>
    public ChoreResult Do()
    {
        try
        {
            return Work();
        }
        catch (Exception error)
        {
            return new ChoreFailed(this, error);
        }
    }

    protected abstract ChoreResult Work();
}

internal abstract record ChoreResult(JobRun Run);

internal sealed record ChoreFailed(Chore Chore, Exception Error) : ChoreResult(Chore.Run);

internal sealed record OpenStage(JobRun Run, NextStage Stage) : Chore(Run)
{
    protected override ChoreResult Work() => new StageOpened(Run, Stage, Stage.Open());
}

internal sealed record StageOpened(JobRun Run, NextStage Stage, Ledger? Ledger) : ChoreResult(Run);

internal sealed record ValueWitnesses(JobRun Run, Ledger Ledger, ReportWork Report) : Chore(Run)
{
    protected override ChoreResult Work() => new WitnessesValued(this, Ledger.Value(Report.From.Lease, Report.Report));
}

internal sealed record WitnessesValued(ValueWitnesses Chore, Solution[] Witnesses) : ChoreResult(Chore.Run);

internal sealed record TraceProgress(JobRun Run, IProblem Problem, Stage[] Stages, TimeSpan Searched) : Chore(Run)
{
    protected override ChoreResult Work() => new ProgressTraced(Run, TracePoint.Of(Searched, Problem.Conclude(Stages)));
}

internal sealed record ProgressTraced(JobRun Run, TracePoint Point) : ChoreResult(Run);

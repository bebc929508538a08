using Siting.Messages;
using Siting.SearchCore.Engine;

namespace Siting.Seed.Dispatch;

/// <summary>
/// A job with what the dispatcher keeps about it: its clock, who worked on it, and whether it is to stop.
/// While it is queued, only the ledger's owner touches it.
/// </summary>
/// <param name="stopAt">The time searched at which it stops.</param>
internal sealed class JobRun(Job job, TimeSpan? stopAt = null, JobHistory? earlier = null)
{
    private const int FaultsOfABranch = 3,
        FaultsOfAJob = 30,
        MostNodesNamed = 1000;
    private readonly Dictionary<string, long> branchesByNode = earlier?.BranchesByNode.ToDictionary() ?? [];
    private readonly SearchTrace trace = new(earlier?.Trace ?? []);
    private readonly List<byte[]> faults = [];
    private readonly HashSet<ReportId> valuing = [];
    private bool? isCheckpointSound;
    private bool isTracing,
        opensInTurn,
        isOver;
    private TimeSpan foundAfter = earlier?.FoundAfter ?? default;

    public Job Job { get; } = job;

    public TimeSpan? StopAt { get; } = stopAt;

    public JobPriority Priority { get; init; } = JobPriority.Normal;

    public TimeSpan Searched { get; private set; } = earlier?.Searched ?? default;

    public bool IsStopping { get; internal set; }

    public string? Failure { get; private set; }

    public bool RanOutOfMemory { get; private set; }

    /// <summary>A job that is told to stop first takes in the solutions and the proof that are on their way.</summary>
    public bool HasEnded =>
        isOver
        || Job.IsComplete
        || (IsStopping && Job.Ledgers.All(ledger => ledger.Leases.Count == 0) && valuing.Count == 0 && !NeedsNextSearch);

    internal bool IsOpening { get; private set; }

    private bool NeedsNextSearch => Job.AwaitsNextSearch && Failure is null && !RanOutOfMemory;

    public RunSnapshot Snapshot() =>
        new(
            Job.Id,
            Job.Snapshot(),
            new JobHistory(Searched, foundAfter, branchesByNode.ToDictionary(), trace.ToArray()),
            StopAt,
            HasEnded,
            Failure,
            RanOutOfMemory,
            Priority
        )
        {
            KeepsLastCheckpoint = isCheckpointSound == true,
        };

    internal void Spend(TimeSpan elapsed)
    {
        Searched += elapsed;
        IsStopping |= Searched >= StopAt;
    }

    /// <summary>Null unless the next search is to be opened now.</summary>
    /// <param name="mostAtOnce">How many searches may be running.</param>
    internal OpenStage? BeginOpening(int mostAtOnce)
    {
        bool Overlaps() => !IsStopping && !opensInTurn && Job.Ledgers.Count(ledger => !ledger.IsFinished) < mostAtOnce && Job.CanOverlap;
        if (IsOpening || !(NeedsNextSearch || Overlaps()))
            return null;
        IsOpening = true;
        return new OpenStage(this, Job.NextStage);
    }

    internal void Enter(StageOpened opened)
    {
        IsOpening = false;
        Job.Enter(opened.Stage, opened.Ledger);
    }

    /// <summary>Null for a repeat of a report that is still being valued.</summary>
    internal ValueWitnesses? BeginValuing(Ledger ledger, ReportWork report) =>
        valuing.Add(ReportId.Of(report)) ? new ValueWitnesses(this, ledger, report) : null;

    internal void EndValuing(ReportWork report) => valuing.Remove(ReportId.Of(report));

    /// <summary>Null unless a point of the trace is due.</summary>
    internal TraceProgress? BeginTracing()
    {
        if (isTracing || !trace.IsDue(Searched))
            return null;
        isTracing = true;
        return new TraceProgress(this, Job.Problem, Job.Stages, Searched);
    }

    internal void Trace(TracePoint point)
    {
        isTracing = false;
        trace.Add(point);
    }

    /// <summary>For a job that was withdrawn. The results of its chores may never come.</summary>
    internal void ForgetChores()
    {
        IsOpening = isTracing = false;
        valuing.Clear();
    }

    /// <summary>After a lack of memory for one more search. False if they were taken in turn already.</summary>
    internal bool TryOpeningInTurn()
    {
        bool wasOverlapping = !opensInTurn;
        opensInTurn = true;
        IsOpening = false;
        return wasOverlapping;
    }

    internal void End() => isOver = true;

    internal void NoteImprovement() => foundAfter = Searched;

    internal void AddStatistics(string nodeName, SearchStatistics done)
    {
        Job.Count(done);
        string name = branchesByNode.Count < MostNodesNamed || branchesByNode.ContainsKey(nodeName) ? nodeName : "other nodes";
        branchesByNode[name] = branchesByNode.GetValueOrDefault(name) + done.Branches;
    }

    /// <summary>One PC's hiccup should not end a long job, and a branch that always throws must. Its branch stays open.</summary>
    internal void CountFault(WorkFailed failed)
    {
        faults.Add(failed.Branch);
        if (faults.Count >= FaultsOfAJob || faults.Count(branch => branch.AsSpan().SequenceEqual(failed.Branch)) >= FaultsOfABranch)
            Fail(failed.Error);
    }

    internal void RunOutOfMemory() => RanOutOfMemory = IsStopping = true;

    /// <param name="isOnlyInMemory">A step was left half done for lack of memory, which casts no doubt on what was saved before it.</param>
    internal void DistrustLedger(bool isOnlyInMemory)
    {
        Job.Distrust();
        isCheckpointSound = isOnlyInMemory && isCheckpointSound != false;
    }

    /// <summary>For a failure after which nothing that was closed can be trusted.</summary>
    internal void Distrust(string error)
    {
        DistrustLedger(isOnlyInMemory: false);
        Fail(error);
    }

    internal void Fail(string error)
    {
        Failure ??= error;
        IsStopping = true;
    }

    private sealed record ReportId(LeaseId Lease, long Holder, long Sequence)
    {
        public static ReportId Of(ReportWork report) => new(report.From.Lease, report.Holder, report.Sequence);
    }
}

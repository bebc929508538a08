using System.Security.Cryptography;
using Siting.Messages;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;
using Siting.Seed.Dispatch;

namespace Siting.Seed.Storage;

/// <summary>A job at one moment. The order of its fields on disk is documented, and fixed for each format.</summary>
/// <param name="QueuedAt">When it was submitted or last resumed.</param>
/// <param name="HasEnded">It is not to be queued again when the seed starts.</param>
/// <param name="Objective">Minimised, and infinite while there is none. It lets a job be listed without decoding its problem.</param>
internal sealed record Checkpoint(
    JobHeader Header,
    DateTime QueuedAt,
    DateTime SavedAt,
    SearchRules Rules,
    TimeSpan? StopAt,
    bool HasEnded,
    string? Failure,
    SolveStatus Status,
    double Objective,
    double Bound,
    JobHistory History,
    JobState State
)
{
    public Entries? Entries { get; init; }

    public JobPriority Priority { get; init; } = JobPriority.Normal;

    public static Checkpoint Of(JobHeader header, DateTime queuedAt, RunSnapshot run)
    {
        (Outcome outcome, JobHistory history, string? failure, _) = run.Conclude();
        return new Checkpoint(
            header,
            queuedAt,
            DateTime.UtcNow,
            run.Job.Rules,
            run.StopAt,
            run.HasEnded,
            failure,
            outcome.Status,
            outcome.Best?.Objective ?? double.PositiveInfinity,
            outcome.Bound,
            history,
            run.Job.Save()
        )
        {
            Entries = outcome.Entries,
            Priority = run.Priority,
        };
    }

    /// <exception cref="InvalidDataException">The bytes are no checkpoint.</exception>
    public static Checkpoint Decode(byte[] bytes)
    {
        using BinaryReader reader = Bytes.Read(bytes);
        try
        {
            Checkpoint first = Read(reader);
            if (reader.BaseStream.Position == bytes.Length)
                return first.FromFormat1();
            Checkpoint second = first.WithClosing(reader);
            return reader.BaseStream.Position == bytes.Length ? second : second.WithSharing(reader);
        }
        catch (Exception error) when (error is IOException or ArgumentException or FormatException)
        {
            throw new InvalidDataException("The checkpoint is not laid out as its format says.", error);
        }
    }

    public byte[] Encode() =>
        Bytes.Write(writer =>
        {
            WriteStanding(writer);
            WriteHistory(writer);
            WriteState(writer);
            if (State.Closing is not { } closing)
                return;
            WriteClosing(writer, closing);
            WriteSharing(writer);
        });

    public JobSummary Summary()
    {
        double? InUsersSign(double value) => double.IsFinite(value) ? (Header.Maximises ? -value : value) + 0.0 : null;
        JobPhase phase =
            !HasEnded ? JobPhase.Queued
            : Failure is not null ? JobPhase.Failed
            : Status == SolveStatus.Stopped ? JobPhase.Stopped
            : JobPhase.Finished;
        return new JobSummary(
            Header,
            phase,
            Status,
            InUsersSign(Objective),
            InUsersSign(Bound),
            State.Tally.Branches,
            History.Searched,
            SavedAt,
            Failure
        )
        {
            Entries = Entries,
            AnswerHash = HashOfSolutions(),
            Priority = Priority,
            Note = Status.IsComplete() ? null : State.Reopened.Explain(),
        };
    }

    /// <summary>The job as it was, or from its root if its branches are in doubt.</summary>
    public Job OpenToRead(IProblem problem, long start) => new(Header.Id, start, problem, Rules, State);

    /// <summary>A job that was opened from it, with its clock and its priority.</summary>
    public JobRun RunOf(Job job) => new(job, StopAt, History) { Priority = Priority };

    /// <summary>The job to search on with. It draws a new start, since it counts its leases from 1 again.</summary>
    /// <param name="cure">What the user should do if the checkpoint in this folder does not fit.</param>
    /// <exception cref="StorageException">Its solutions are not the problem's.</exception>
    public Job OpenToSearch(IProblem problem, SearchRules rules, JobFolder folder, string cure)
    {
        try
        {
            return new Job(
                Header.Id,
                Random.Shared.NextInt64(),
                problem,
                rules,
                rules.Gap < Rules.Gap ? State.BackToFirstUnproved() : State
            );
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // Its solutions are valued again, and foreign ones fail in whatever way the model's arrays do.
            throw new StorageException(folder.Path, "what this checkpoint holds does not fit the problem.", cure);
        }
    }

    private static Checkpoint Read(BinaryReader reader)
    {
        Blob ReadBlob() => new(reader.ReadString(), reader.ReadInt32());
        DateTime ReadTime() => new(reader.ReadInt64(), DateTimeKind.Utc);
        TimeSpan ReadSpan() => new(reader.ReadInt64());
        return new Checkpoint(
            new JobHeader(reader.ReadString(), reader.ReadString(), reader.ReadString(), reader.ReadBoolean(), ReadBlob(), ReadBlob()),
            ReadTime(),
            ReadTime(),
            new SearchRules(reader.ReadDouble(), (RestartMode)reader.ReadByte()),
            ReadSpan() is { Ticks: >= 0 } stopAt ? stopAt : null,
            reader.ReadBoolean(),
            reader.ReadString() is { Length: > 0 } failure ? failure : null,
            (SolveStatus)reader.ReadByte(),
            reader.ReadDouble(),
            reader.ReadDouble(),
            new JobHistory(
                ReadSpan(),
                ReadSpan(),
                reader.ReadList(() => (reader.ReadString(), reader.ReadInt64())).ToDictionary(),
                reader.ReadArray<TracePoint>()
            ),
            new JobState(
                reader.ReadInt32(),
                reader.ReadList(() => new StageState(reader.ReadList(reader.ReadArray<byte>), reader.ReadDouble(), reader.ReadBoolean())),
                ReadBranches(reader),
                new SearchStatistics(reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt64())
            )
        );
    }

    private static Branch[] ReadBranches(BinaryReader reader) =>
        reader.ReadList(() => new Branch(reader.ReadArray<byte>(), reader.ReadDouble()));

    private static void WriteBranches(BinaryWriter writer, Branch[] branches) => writer.WriteList(branches, branch =>
        {
            writer.WriteArray(branch.Decisions);
            writer.Write(branch.Bound);
        });

    private static ClosingRule ReadRule(BinaryReader reader) =>
        new(reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble());

    private static void WriteRule(BinaryWriter writer, ClosingRule rule)
    {
        foreach (double number in new[] { rule.Step, rule.Offset, rule.ExactUpTo, rule.RelativeTolerance })
            writer.Write(number);
    }

    // It tells of a broken invariant only in the words of its failure. One in the dispatcher may have left the ledger half changed.
    private Checkpoint FromFormat1() =>
        Array.Exists([nameof(BrokenInvariantException), "Siting.Seed.Dispatch"], mark =>
            Failure?.Contains(mark, StringComparison.Ordinal) == true
        )
            ? this with
            {
                State = State with { Doubt = ReopenReason.BrokenInvariant },
            }
            : this;

    private Checkpoint WithClosing(BinaryReader reader) =>
        this with
        {
            State = State with
            {
                Closing = ReadRule(reader),
                Doubt = (ReopenReason)reader.ReadByte(),
                Reopened = (ReopenReason)reader.ReadByte(),
                Kept = reader.ReadList(reader.ReadArray<byte>),
            },
            Entries = reader.ReadArray<int>() is [int listed, int proved, int wanted]
                ? new(listed, proved, wanted < 0 ? null : wanted)
                : null,
        };

    private Checkpoint WithSharing(BinaryReader reader)
    {
        var priority = (JobPriority)reader.ReadByte();
        StageState[] stages =
        [
            .. State.Stages.Select(stage =>
                reader.ReadBoolean() ? stage with { Unfinished = new OpenWork(ReadRule(reader), ReadBranches(reader)) } : stage
            ),
        ];
        return this with { Priority = priority, State = State with { Stages = stages } };
    }

    private void WriteSharing(BinaryWriter writer)
    {
        writer.Write((byte)Priority);
        foreach (StageState stage in State.Stages)
        {
            writer.Write(stage.Unfinished is not null);
            if (stage.Unfinished is not var (closing, open))
                continue;
            WriteRule(writer, closing);
            WriteBranches(writer, open);
        }
    }

    private void WriteClosing(BinaryWriter writer, ClosingRule closing)
    {
        WriteRule(writer, closing);
        writer.Write((byte)State.Doubt);
        writer.Write((byte)State.Reopened);
        writer.WriteList(State.Kept, writer.WriteArray);
        writer.WriteArray<int>(Entries is null ? [] : [Entries.Listed, Entries.Proved, Entries.Wanted ?? -1]);
    }

    private string HashOfSolutions()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (byte[] solution in State.Stages.SelectMany(stage => stage.Solutions))
            hash.AppendData(solution);
        return Convert.ToHexStringLower(hash.GetHashAndReset(), 0, 8);
    }

    private void WriteStanding(BinaryWriter writer)
    {
        foreach (string text in new[] { Header.Id, Header.Name, Header.Model })
            writer.Write(text);
        writer.Write(Header.Maximises);
        foreach (Blob blob in new[] { Header.Problem, Header.Context })
        {
            writer.Write(blob.Hash);
            writer.Write(blob.Length);
        }

        writer.Write(QueuedAt.Ticks);
        writer.Write(SavedAt.Ticks);
        writer.Write(Rules.Gap);
        writer.Write((byte)Rules.Restarts);
        writer.Write(StopAt?.Ticks ?? -1);
        writer.Write(HasEnded);
        writer.Write(Failure ?? "");
        writer.Write((byte)Status);
        writer.Write(Objective);
        writer.Write(Bound);
    }

    private void WriteHistory(BinaryWriter writer)
    {
        writer.Write(History.Searched.Ticks);
        writer.Write(History.FoundAfter.Ticks);
        writer.WriteList(History.BranchesByNode, node =>
        {
            writer.Write(node.Key);
            writer.Write(node.Value);
        });
        writer.WriteArray<TracePoint>([.. History.Trace]);
    }

    private void WriteState(BinaryWriter writer)
    {
        writer.Write(State.BranchingVersion);
        writer.WriteList(State.Stages, stage =>
        {
            writer.WriteList(stage.Solutions, writer.WriteArray);
            writer.Write(stage.Bound);
            writer.Write(stage.IsProved);
        });
        WriteBranches(writer, State.Open);
        foreach (long count in new[] { State.Tally.Branches, State.Tally.Restarts, State.Tally.Steals, State.Tally.Effort })
            writer.Write(count);
    }
}

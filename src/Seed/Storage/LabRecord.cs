using Siting.Messages;
using Siting.SearchCore.Engine;

namespace Siting.Seed.Storage;

/// <summary>What a seed and its standby keep of the lab besides its jobs.</summary>
/// <param name="Forgotten">Tombstones, the latest last, so that no old copy brings a job back. Each is a job's id, or one of <see cref="Expiry"/>.</param>
/// <param name="Drained">The names of nodes that get no work.</param>
/// <param name="DrainedEdition">An edition rises with each change, and follows the clock, so that a restored seed repeats none.</param>
/// <param name="NodeTokenEdition">Zero until a seed has been active.</param>
internal sealed record LabRecord(string[] Forgotten, string[] Drained, long DrainedEdition, long NodeTokenEdition)
{
    public const int MostForgotten = 10_000;

    public static LabRecord Empty { get; } = new([], [], 0, 0);

    public static LabRecord Decode(byte[] bytes)
    {
        using BinaryReader reader = Bytes.Read(bytes);
        return new LabRecord(
            reader.ReadList(reader.ReadString),
            reader.ReadList(reader.ReadString),
            reader.ReadInt64(),
            reader.ReadInt64()
        );
    }

    /// <summary>The tombstone of one run only. Nobody asked for the job to go, and the other seed may have resumed it.</summary>
    public static string Expiry(string job, DateTime queuedAt) => $"{job}@{queuedAt.Ticks}";

    public static string JobOf(string tombstone) => tombstone.Split('@')[0];

    public bool HasTombstoneFor(string job, DateTime queuedAt) => Forgotten.Contains(job) || Forgotten.Contains(Expiry(job, queuedAt));

    public byte[] Encode() =>
        Bytes.Write(writer =>
        {
            writer.WriteList(Forgotten, writer.Write);
            writer.WriteList(Drained, writer.Write);
            writer.Write(DrainedEdition);
            writer.Write(NodeTokenEdition);
        });

    public string Hash() => Blob.Of(Encode()).Hash;

    public LabRecord Forgetting(string tombstone) => this with { Forgotten = [.. Forgotten.Union([tombstone]).TakeLast(MostForgotten)] };

    public LabRecord WithDrained(IEnumerable<string> names) => this with { Drained = [.. names], DrainedEdition = After(DrainedEdition) };

    public LabRecord WithNewNodeToken() => this with { NodeTokenEdition = After(NodeTokenEdition) };

    // Tombstones that only the other has count as the oldest, since this one may have dropped them for their age.
    public LabRecord Merge(LabRecord other) =>
        (other.DrainedEdition > DrainedEdition ? other : this) with
        {
            Forgotten = [.. other.Forgotten.Except(Forgotten).Concat(Forgotten).TakeLast(MostForgotten)],
            NodeTokenEdition = Math.Max(NodeTokenEdition, other.NodeTokenEdition),
        };

    private static long After(long edition) => Math.Max(edition + 1, DateTime.UtcNow.Ticks);
}

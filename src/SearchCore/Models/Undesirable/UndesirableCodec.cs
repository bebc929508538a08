using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Undesirable;

/// <summary>An undesirable problem as it is stored and sent.</summary>
internal sealed class UndesirableCodec : IModel
{
    // A plain problem keeps the first format, so that checkpoints still know it.
    private const int PlainVersion = 1,
        Version = 2;

    public string Name => "undesirable";

    public int BranchingVersion => 1;

    public static byte[] Encode(UndesirableProblem region) =>
        Bytes.Write(writer =>
        {
            bool isPlain = !region.MaySplit && region.CountedOnce is [];
            writer.Write(isPlain ? PlainVersion : Version);
            writer.WriteList(region.Candidates, candidate =>
            {
                writer.Write(candidate.FixedCost);
                writer.Write(candidate.Capacity);
                writer.Write(candidate.Impact);
                writer.Write(candidate.IsExisting);
                writer.WriteArray(candidate.Hauls);
                writer.WriteArray(candidate.Clashes);
            });
            writer.WriteArray(region.Waste);
            writer.Write(region.MaxSites);
            writer.Write((byte)region.Question);
            writer.Write(region.Increase);
            if (isPlain)
                return;
            writer.Write(region.MaySplit);
            writer.WriteList(region.CountedOnce, people =>
            {
                writer.Write(people.Residents);
                writer.WriteArray(people.Sites);
            });
        });

    public IProblem Decode(byte[] problem)
    {
        using BinaryReader reader = Bytes.Read(problem);
        bool isPlain = problem is [PlainVersion, ..];
        reader.ExpectVersion(isPlain ? PlainVersion : Version, "undesirable problem");
        return new UndesirableProblem(
            reader.ReadList(() =>
                new Candidate(
                    reader.ReadDouble(),
                    reader.ReadDouble(),
                    reader.ReadDouble(),
                    reader.ReadBoolean(),
                    reader.ReadArray<double>(),
                    reader.ReadArray<int>()
                )
            ),
            reader.ReadArray<double>(),
            reader.ReadInt32(),
            (Question)reader.ReadByte(),
            reader.ReadDouble()
        )
        {
            MaySplit = !isPlain && reader.ReadBoolean(),
            CountedOnce = isPlain ? [] : reader.ReadList(() => new SharedResidents(reader.ReadDouble(), reader.ReadArray<int>())),
        };
    }
}

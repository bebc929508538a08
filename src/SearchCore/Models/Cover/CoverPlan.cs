using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Cover;

/// <summary>Candidates that hold a facility of each level, in rising order.</summary>
internal sealed record CoverPlan(int[] Level1, int[] Level2)
{
    public static CoverPlan None { get; } = new([], []);

    public static CoverPlan Of(Solution solution) => Decode(solution.Choices);

    public CoverPlan With(CoverPlan other) => new([.. Level1.Union(other.Level1).Order()], [.. Level2.Union(other.Level2).Order()]);

    public CoverPlan Without(CoverPlan other) => new([.. Level1.Except(other.Level1)], [.. Level2.Except(other.Level2)]);

    internal static CoverPlan Decode(byte[] choices)
    {
        using BinaryReader reader = Bytes.Read(choices);
        return new CoverPlan(reader.ReadArray<int>(), reader.ReadArray<int>());
    }

    internal byte[] Encode() =>
        Bytes.Write(writer =>
        {
            writer.WriteArray(Level1);
            writer.WriteArray(Level2);
        });
}

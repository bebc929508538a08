using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Cover;

/// <summary>What a branch has from its parent: a point to start from, with its cuts, and which splits have paid.</summary>
internal sealed record Legacy(Estimate Estimate, SplitHistory History) : IPortableWarmStart
{
    /// <summary>The estimate in a hint. Its cuts and splits may be news to this node, so they go into the pool and the history.</summary>
    public static Estimate Inherit(byte[] hint, CoverMatrix matrix, SplitHistory history, CutPool pool)
    {
        using BinaryReader reader = Bytes.Read(hint);
        Estimate estimate = NamedEstimate.Read(reader).In(matrix);
        history.Read(reader);
        pool.Keep(estimate, 0);
        return estimate;
    }

    public byte[] ToHint() =>
        Bytes.Write(writer =>
        {
            NamedEstimate.Of(Estimate).Write(writer);
            History.Write(writer);
        });
}

using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Cover;

/// <summary>What a branch has from its parent: an iterate to start from, with its cuts, and the pseudocosts.</summary>
internal sealed record CoverWarmStart(Iterate Iterate, Pseudocosts Pseudocosts) : IPortableWarmStart
{
    /// <summary>The iterate in a hint. Its cuts and splits may be news to this node, so they go into the pool and the pseudocosts.</summary>
    public static Iterate Inherit(byte[] hint, CoverMatrix matrix, Pseudocosts pseudocosts, CutPool pool)
    {
        using BinaryReader reader = Bytes.Read(hint);
        Iterate iterate = PortableIterate.Read(reader).In(matrix);
        pseudocosts.Read(reader);
        pool.Keep(iterate, 0);
        return iterate;
    }

    public byte[] ToHint() =>
        Bytes.Write(writer =>
        {
            PortableIterate.Of(Iterate).Write(writer);
            Pseudocosts.Write(writer);
        });
}

using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site.Rules;

namespace Siting.SearchCore.Models.Site.Joint;

/// <summary>The decisions of a branch.</summary>
/// <param name="Patience">How often the effort for each site has been raised. It only says how to search.</param>
internal sealed record JointBranch(Brief[] Briefs, int Patience)
{
    public static JointBranch Decode(byte[] decisions)
    {
        using BinaryReader reader = Bytes.Read(decisions);
        return new JointBranch(reader.ReadList(() => Brief.Read(reader)), reader.ReadInt32());
    }

    public byte[] Encode() =>
        Bytes.Write(writer =>
        {
            writer.WriteList(Briefs, brief => brief.Write(writer));
            writer.Write(Patience);
        });
}

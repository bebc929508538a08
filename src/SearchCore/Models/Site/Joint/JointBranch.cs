using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Site.Joint;

/// <summary>The decisions of a branch.</summary>
/// <param name="EffortLevel">How often the effort for each site has been raised. It only says how to search.</param>
internal sealed record JointBranch(SiteConstraints[] BySite, int EffortLevel)
{
    public static JointBranch Decode(byte[] decisions)
    {
        using BinaryReader reader = Bytes.Read(decisions);
        return new JointBranch(reader.ReadList(() => SiteConstraints.Read(reader)), reader.ReadInt32());
    }

    public byte[] Encode() =>
        Bytes.Write(writer =>
        {
            writer.WriteList(BySite, constraints => constraints.Write(writer));
            writer.Write(EffortLevel);
        });
}

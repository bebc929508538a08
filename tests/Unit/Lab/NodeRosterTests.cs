using Akka.Actor;
using Siting.Seed.Hosting;
using Siting.Transport;

namespace Siting.Tests.Unit.Lab;

public class NodeRosterTests
{
    private readonly NodeRoster roster = new(TimeSpan.FromSeconds(10));

    [Fact]
    public void NodesOfOneName_GetWhatTellsThemApart_WhileTheyNeedIt()
    {
        RosterEntry[] all = [Join("a", "10.0.0.1"), Join("b", "10.0.0.2"), Join("c", "10.0.0.2")];
        Assert.Equal(["pc@10.0.0.1", "pc@10.0.0.2#1", "pc@10.0.0.2#2"], all.Select(member => member.Label));
        roster.Remove("a");
        roster.Remove("b");
        Assert.Equal("pc", all[2].Label);
        Assert.Equal(("pc#1", "pc#2"), (Join("d", "10.0.0.2").Label, all[2].Label));
    }

    [Fact]
    public void ASilentNode_IsGivenUpSoonerOnceItsConnectionHasClosed()
    {
        (RosterEntry killed, RosterEntry slow) = (Join("killed", "a"), Join("slow", "b"));
        killed.IsUnreachable = slow.IsUnreachable = killed.IsCut = true;
        Assert.Empty(SilentAt(9));
        Assert.Equal([killed], SilentAt(29));
        Assert.Equal([killed, slow], SilentAt(31));
    }

    [Fact]
    public void ANodeThatIsSlowToStart_KeepsItsPlace()
    {
        roster.Admit("starting", Address.AllSystems, default);
        Assert.Empty(SilentAt(300));
        roster.Find("starting").IsUnreachable = true;
        Assert.Empty(SilentAt(329));
        Assert.Single(SilentAt(331));
    }

    [Theory]
    [InlineData("192.168.1.20")]
    [InlineData("fe80::1")]
    [InlineData("lab-pc")]
    [InlineData("SERVER1")]
    [InlineData("zeta.example")]
    public void TheSeed_SortsBeforeEveryNode_AndSoLeads(string seed) =>
        Assert.True(
            Akka.Cluster.Member.AddressOrdering.Compare(
                SecureSystem.AddressOf(new HostPort(seed, 7710)),
                SecureSystem.AddressOf(new HostPort(StarTransport.NodeHost("10.0.0.1", new HostPort(seed, 7710)), 1))
            ) < 0
        );

    private List<RosterEntry> SilentAt(int seconds) => roster.Silent(TimeSpan.FromSeconds(seconds));

    private RosterEntry Join(string node, string host)
    {
        roster.Admit(node, Address.AllSystems, default);
        roster.Name(roster.Find(node), "pc", host);
        return roster.Find(node);
    }
}

using Akka.Actor;

namespace Siting.Seed.Hosting;

/// <summary>One member of the cluster, as the seed sees it.</summary>
internal sealed class RosterEntry(string node, Address address)
{
    public string Node => node;

    public Address Address => address;

    /// <summary>Null until it has offered threads.</summary>
    public string? GivenName { get; set; }

    public string Host { get; set; } = "";

    /// <summary>Its name, with whatever it takes to tell it from the others.</summary>
    public string Label { get; set; } = "";

    /// <summary>Among those of one name on one host.</summary>
    public int Number { get; set; }

    public IActorRef Agent { get; set; } = ActorRefs.Nobody;

    public SubtreeRoutes Routes { get; } = new();

    public TimeSpan LastHeard { get; set; }

    /// <summary>It misses Akka's heartbeats.</summary>
    public bool IsUnreachable { get; set; }

    /// <summary>Its connection has closed.</summary>
    public bool IsCut { get; set; }
}

/// <summary>Who the members are, what they are called, and when one is given up. It reads no clock.</summary>
/// <param name="patience">For a member whose connection has closed.</param>
internal sealed class NodeRoster(TimeSpan patience)
{
    // Its work has gone to the others by then, so waiting costs little, and a node that is only slow keeps its place.
    private const int PatienceWhileConnected = 3;
    private readonly Dictionary<string, RosterEntry> members = [];

    public IEnumerable<RosterEntry> Members => members.Values;

    public RosterEntry? Find(string node) => members.GetValueOrDefault(node);

    public void Admit(string node, Address address, TimeSpan now) =>
        members.TryAdd(node, new RosterEntry(node, address) { LastHeard = now });

    public void Name(RosterEntry member, string name, string host)
    {
        int[] taken = [.. Called(name).Where(other => other.Host == host).Select(other => other.Number)];
        (member.GivenName, member.Host, member.Number) = (name, host, Enumerable.Range(1, taken.Length + 1).Except(taken).First());
        Relabel(name);
    }

    public RosterEntry? Remove(string node)
    {
        if (members.Remove(node, out RosterEntry? gone) && gone.GivenName is { } name)
            Relabel(name);
        return gone;
    }

    /// <summary>Heartbeats alone decide nothing: a seed that is short of processor time misses those of all nodes at once.</summary>
    /// <param name="now">By a clock that stands still while the seed does.</param>
    public List<RosterEntry> Silent(TimeSpan now)
    {
        // One that is still starting has only its heartbeats to be heard by.
        foreach (RosterEntry starting in Members.Where(member => member is { GivenName: null, IsUnreachable: false }))
            starting.LastHeard = now;
        return
        [
            .. Members.Where(member =>
                member.IsUnreachable && now - member.LastHeard > patience * (member.IsCut ? 1 : PatienceWhileConnected)
            ),
        ];
    }

    private IEnumerable<RosterEntry> Called(string name) => Members.Where(member => member.GivenName == name);

    private void Relabel(string name)
    {
        ILookup<string, RosterEntry> byHost = Called(name).ToLookup(member => member.Host);
        foreach (RosterEntry member in Called(name))
            member.Label =
                name + (byHost.Count > 1 ? $"@{member.Host}" : "") + (byHost[member.Host].Count() > 1 ? $"#{member.Number}" : "");
    }
}

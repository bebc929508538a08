using System.Text.Json.Nodes;

namespace Siting.Tests.Cluster.Combined;

internal sealed class DrawnAccess : DrawnPlaces
{
    public DrawnAccess(int seed, bool isPlain)
        : base(seed, isPlain, "access")
    {
        Top($"count = {Random.Next(2, IsSmall ? 4 : 7)}");
        Top($"minimise = '{Pick("total", "worst")}'");
        if (Chance(0.35))
            Top($"max_distance = {Trip(Between(1500, 3500))}");
        if (Chance(0.3))
            Top("curve = true");
        Top(string.Concat(MustOpen));
        WriteData("demand", "population", "", () => "");
    }

    public override IEnumerable<JsonObject> AllPlans() => Subsets(Ids).Select(open => new JsonObject { ["open"] = Array(open) });
}

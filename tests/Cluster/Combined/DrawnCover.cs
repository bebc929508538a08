using System.Text.Json.Nodes;

namespace Siting.Tests.Cluster.Combined;

internal sealed class DrawnCover : DrawnPlaces
{
    private readonly bool hasTwoLevels;

    public DrawnCover(int seed, bool isPlain)
        : base(seed, isPlain, "cover")
    {
        hasTwoLevels = Chance(0.4);
        bool hasTarget = Chance(0.25),
            hasBudget = Chance(hasTarget ? 0.1 : 0.35),
            hasCurve = Chance(hasTarget ? 0.1 : 0.3),
            hasCount = !hasTarget && (hasCurve || !hasBudget || Chance(0.5));
        Maximises = !hasTarget;
        if (hasTarget)
            Top($"target = '{Random.Next(30, 101)}%'");
        if (hasBudget)
            Top($"budget = {Between(200, IsSmall ? 400 : 700)}");
        if (hasCurve)
            Top("curve = true");
        if (hasTarget && (hasBudget || hasCurve))
            Refused.Add("target");
        if (Chance(0.15))
        {
            Top("method = 'paper'");
            Refused.AddRange(hasTarget || hasBudget || hasCurve ? ["method"] : []);
        }

        WriteData("demand", "weight", ",cost,level2_cost", () => $",{Between(50, 150)},{Between(100, 200)}");

        double radius = IsSmall ? Between(1000, 2000) : Between(600, 1200);
        Table("[level1]", [$"radius = {Trip(radius)}", hasCount ? $"count = {Random.Next(2, IsSmall ? 4 : 7)}" : "", .. MustOpen]);
        if (hasTwoLevels)
            Table(
                "[level2]",
                $"count = {Random.Next(1, 3)}",
                $"radius = {Trip(2 * radius)}",
                Chance(0.5) ? $"level1_radius = {Trip(1.2 * radius)}" : ""
            );
    }

    public override IEnumerable<JsonObject> AllPlans() =>
        from level1 in Subsets(Ids)
        from level2 in Subsets(hasTwoLevels ? Ids : []).Where(ids => ids.Length <= 2)
        select new JsonObject { ["level1"] = Array(level1), ["level2"] = Array(level2) };
}

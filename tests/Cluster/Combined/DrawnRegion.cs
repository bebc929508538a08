using System.Text.Json.Nodes;
using Siting.Library;

namespace Siting.Tests.Cluster.Combined;

/// <summary>An undesirable problem.</summary>
internal sealed class DrawnRegion : DrawnPlaces
{
    private readonly bool hasCapacities;
    private readonly string increase;
    private readonly int percent;

    public DrawnRegion(int seed, bool isPlain)
        : base(seed, isPlain, "undesirable")
    {
        hasCapacities = Chance(0.4);
        bool isTable = Trips is "list" or "matrix";
        Top("waste_per_resident = 0.5");
        Top($"transport_cost = {(Trips is "matrix" or "roads by time" ? 0.4 : 0.001)}");
        Top(string.Concat(MustOpen));
        if (Chance(0.4))
            Top($"max_sites = {Random.Next(2, 5)}");
        if (Chance(0.3))
            Top($"max_haul = {Trip(Between(2500, 4500))}");
        if (Chance(0.3))
            Top($"min_separation = {Straight(Between(400, 1500))}");
        if (isTable)
            Top("impact_distance = 'straight'");
        if (Chance(0.85))
        {
            Top($"impact_radius = {Straight(Between(600, 1400))}");
            Top($"count_once = {Pick("true", "false")}");
            (increase, percent) = (Pick(null, null, null, "cost", "impact"), Random.Next(5, 60));
            Top(increase is null ? "" : $"max_{increase}_increase = '{percent}%'");
        }

        if (Chance(0.3))
        {
            Top("split = true");
            Uncertifiable.AddRange(hasCapacities ? ["split"] : []);
        }

        double room = IsSmall ? 1300 : 7000;
        WriteData("users", "residents", hasCapacities ? ",fixed_cost,capacity" : ",fixed_cost", () =>
            $",{Between(300, 1500)}{(hasCapacities ? $",{Between(room, 2 * room, 0)}" : "")}"
        );
    }

    /// <summary>Each user takes its cheapest site, so with capacities these are only some of the plans.</summary>
    public override IEnumerable<JsonObject> AllPlans() => Subsets(Ids).Skip(1).Select(open => new JsonObject { ["open"] = Array(open) });

    public override void AssertNoneBeats(Answer answer, PlanEvaluation[] valid)
    {
        static double Figure(PlanEvaluation plan, string name) => plan.Figures.FirstOrDefault(figure => figure.Name == name).Value;
        Assert.True(hasCapacities || valid.Length > 0, "Enumeration finds no valid plan.");
        if (increase is null)
        {
            Assert.All(valid, plan =>
                Assert.Contains(answer.Front, best =>
                    Near.IsAtMost(best.Cost, Figure(plan, "cost")) && Near.IsAtMost(best.Impact, Figure(plan, "impact"))
                )
            );
        }
        else if (!hasCapacities)
        {
            double allowed = valid.Min(plan => Figure(plan, increase)) * (1 + (percent / 100.0));
            Near.Equal(
                valid.Where(plan => Figure(plan, increase) <= allowed).Min(plan => Figure(plan, increase == "cost" ? "impact" : "cost")),
                answer.Objective.Value
            );
        }
    }
}

using Siting.Tests.Support;

namespace Siting.Tests.Unit.Formats;

/// <summary>Input that can be solved, but probably asks another question than was meant.</summary>
public sealed class LikelySlipTests : InputTests
{
    [Theory]
    [InlineData("capacty", "capacity")]
    [InlineData("Capacities", "capacity")]
    [InlineData("max_capacity", "capacity")]
    [InlineData("cap", "capacity")]
    [InlineData("exsiting", "existing")]
    [InlineData("city", null)]
    [InlineData("capital", null)]
    public void AMisspeltColumnOfSites_DrawsAWarning(string heading, string? meant)
    {
        ReadWaste($"id,x,y,fixed_cost,{heading}\ns,0,0,5,1");
        if (meant is null)
            Assert.Empty(Warnings);
        else
            Says(Assert.Single(Warnings), $"sites.csv:1: there is no {meant} column", $"{meant} = \"{heading}\"");
    }

    [Fact]
    public void ALookalike_BesideTheRealColumn_DrawsNone()
    {
        ReadWaste("id,x,y,fixed_cost,capacity,capacity_2030\ns,0,0,5,9,9");
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("id,x,y,weight,exsting", "existing")]
    [InlineData("id,x,y,populaton,existing", "weight")]
    [InlineData("siteidd,x,y,weight,existing", "id")]
    public void AMisspeltColumnOfACover_DrawsOneWarning(string header, string meant)
    {
        ReadCover(Files.Write("towns.csv", $"{header}\nA,0,0,1,0"));
        Says(Assert.Single(Warnings), $"towns.csv:1: there is no {meant} column");
    }

    [Theory]
    [InlineData(6, "", "p.toml:6")]
    [InlineData(6000, "level2 = { count = 1, radius = 6 }", "p.toml:3")]
    public void ARadiusInKilometres_DrawsAWarning(double radius, string keys, string place)
    {
        ReadCover(Files.Write("towns.csv", "id,lon,lat\nA,10,50\nB,10.05,50"), keys, radius);
        Says(Assert.Single(Warnings), place, "radius = 6, no candidate reaches any point but its own", "in metres");
    }

    [Fact]
    public void AnImpactRadiusThatReachesNobody_DrawsAWarning()
    {
        ReadWaste("id,x,y,fixed_cost\ns,0,0,5", "impact_radius = 2");
        Says(Assert.Single(Warnings), "impact_radius = 2", "5,000 apart");
    }

    private void ReadWaste(string sites, string keys = "")
    {
        Files.Write("users.csv", "id,x,y,residents,waste\nu,3000,4000,1,1");
        Files.Write("sites.csv", sites);
        Read($"model = 'undesirable'\nusers = 'users.csv'\ncandidates = 'sites.csv'\ntransport_cost = 1\n{keys}");
    }
}

using System.Text.Json.Nodes;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Exact;

/// <summary>Places are on a lattice of tenths, so some are at the very radius.</summary>
internal sealed record MoneyCover((int X, int Y, decimal Weight)[] Points, (int X, int Y)[] Candidates, int Clinics, int Hospitals)
    : MoneyProblem
{
    private const int ClinicRadius = 5,
        HospitalRadius = 10;

    public string Method { get; init; } = "auto";

    public static MoneyCover Draw(int seed, decimal step)
    {
        var random = new Random(seed);
        var money = Money.Draw(random, step, (long)Math.Min(20_000_000_000_000, 1e14m / step));
        var cover = Scatter(money, random.Next(5, 45), random.Next(4, 10), 22, random.Next(1, 4), random.Next(3));
        for (int barriers = random.Next(4) == 0 ? 1 : 0; barriers > 0; barriers--)
            cover.Points[0] = (cover.Candidates[0].X + 1, cover.Candidates[0].Y, 1e15m);
        return cover with { Method = Money.Pick(random, "auto", "auto", "paper") };
    }

    public static MoneyCover Scatter(Money money, int points, int candidates, int side, int clinics, int hospitals) =>
        new(
            [.. Enumerable.Range(0, points).Select(_ => (money.Random.Next(side), money.Random.Next(side), money.Next()))],
            [.. Enumerable.Range(0, candidates).Select(_ => (money.Random.Next(side), money.Random.Next(side)))],
            clinics,
            hospitals
        );

    public override string Write(Scratch files)
    {
        static decimal At(int tenths) => 500_000 + (tenths / 10m);
        files.Write(
            "points.csv",
            Table("id,x,y,weight", Points.Select((point, at) => new object[] { $"p{at}", At(point.X), At(point.Y), point.Weight }))
        );
        files.Write("places.csv", Table("id,x,y", Candidates.Select((place, at) => new object[] { $"c{at}", At(place.X), At(place.Y) })));
        return $"model = 'cover'\nmethod = '{Method}'\ndemand = 'points.csv'\ncandidates = 'places.csv'\n[level1]\ncount = {Clinics}\nradius = 0.5\n"
            + (Hospitals > 0 ? $"[level2]\ncount = {Hospitals}\nradius = 1.0" : "");
    }

    public override void Check(JsonNode result)
    {
        decimal best = Subsets(Clinics).Max(low => Subsets(Hospitals).Max(high => Covered(low, high)));
        Assert.Equal((best, Money.Nearest(best), 0), (Covered(result), (double)result["objective"], (double)result["tolerance"]));
    }

    public decimal Covered(JsonNode result) =>
        Covered(Numbers(result["solutions"][0]["level1"]), Numbers(result["solutions"][0]["level2"]));

    private decimal Covered(int[] clinics, int[] hospitals)
    {
        bool Reaches(int[] open, int x, int y, int radius) =>
            open.Any(at => Math.Pow(Candidates[at].X - x, 2) + Math.Pow(Candidates[at].Y - y, 2) <= radius * radius);
        return Points
            .Where(point =>
                Reaches([.. clinics, .. hospitals], point.X, point.Y, ClinicRadius)
                && (Hospitals == 0 || Reaches(hospitals, point.X, point.Y, HospitalRadius))
            )
            .Sum(point => point.Weight);
    }

    private IEnumerable<int[]> Subsets(int count) =>
        from set in Enumerable.Range(0, 1 << Candidates.Length)
        where int.PopCount(set) == count
        select Enumerable.Range(0, Candidates.Length).Where(at => ((set >> at) & 1) == 1).ToArray();
}

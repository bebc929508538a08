namespace Siting.Generator;

/// <summary>A made-up region of 120 by 90 km, with its towns, and plots that could take a landfill. One has one already.</summary>
internal static class WasteRegion
{
    public static void Write(string folder)
    {
        var random = new Random(9);
        Settlement[] towns = Settlement.Scatter(90, 120_000, 90_000, random);
        File.WriteAllLines(
            Path.Combine(folder, "towns.csv"),
            ["id,x,y,residents", .. towns.Select(town => $"{town.Name},{town.X:0},{town.Y:0},{4 * town.People}")]
        );
        string Plot(int number)
        {
            Settlement near = towns[2 * number];
            (double angle, double away) = (Math.Tau * random.NextDouble(), 1500 + (6000 * random.NextDouble()));
            int capacity = 10_000 * random.Next(8, 25);
            return $"{near.Name} pit,{near.X + (away * Math.Cos(angle)):0},{near.Y + (away * Math.Sin(angle)):0},{capacity + (10_000 * random.Next(20, 45))},{capacity},{(number == 20 ? 1 : 0)}";
        }

        File.WriteAllLines(
            Path.Combine(folder, "sites.csv"),
            ["id,x,y,fixed_cost,capacity,existing", .. Enumerable.Range(0, 30).Select(Plot)]
        );
    }
}

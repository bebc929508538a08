namespace Siting.Bench.Cliffs;

/// <summary>
/// A study of places on a square of 100 km, as a user might pose it. Each draw writes its tables, and returns a few words and the
/// problem's text.
/// </summary>
internal sealed class DrawnPoints
{
    private const double Side = 100_000;

    private readonly Random random;
    private readonly string folder;
    private readonly (double X, double Y)[] towns;

    public DrawnPoints(Random random, string folder)
    {
        (this.random, this.folder) = (random, folder);
        towns = [.. Enumerable.Range(0, random.Chance(0.6) ? random.Next(5, 40) : 0).Select(_ => Anywhere())];
    }

    private string Spread => towns is [] ? "uniform" : "clustered";

    public (string Words, string Text) Cover()
    {
        (int points, int candidates) = ((int)random.Scale(200, 20_000), (int)random.Scale(50, 1000));
        int count = Math.Min((int)random.Scale(5, 50), candidates / 4);
        WriteDemand(points, candidates);

        // The circles could cover from a fifth of the square to all of it and more.
        double Radius(int circles, double share) => Math.Round(Side * Math.Sqrt(share / (circles * Math.PI)));
        double reach = random.Scale(0.2, 1.5);
        (string words, string keys) = random.NextDouble() switch
        {
            < 0.25 => (
                "two levels",
                $"[level1]\ncount = {count}\nradius = {Radius(count, reach)}\n[level2]\ncount = {1 + (count / 5)}\nradius = {Radius(1 + (count / 5), 1.5 * reach)}"
            ),
            < 0.4 => ("a budget", $"budget = {100 * count}\n[level1]\nradius = {Radius(count, reach)}"),
            _ => ("one level", $"[level1]\ncount = {count}\nradius = {Radius(count, reach)}"),
        };
        return (
            $"{points} {Spread} points, {candidates} candidates, {count} circles of {reach:0%} in all, {words}",
            $"model = 'cover'\ndemand = 'demand.csv'\ncandidates = 'candidates.csv'\n{keys}\n"
        );
    }

    public (string Words, string Text) Access()
    {
        (int points, int candidates) = ((int)random.Scale(200, 5000), (int)random.Scale(50, 1000));
        (int count, string aim) = (Math.Min((int)random.Scale(3, 50), candidates / 4), random.Chance(0.6) ? "total" : "worst");
        WriteDemand(points, candidates);
        return (
            $"{points} {Spread} points, {count} of {candidates} candidates, {aim}",
            $"model = 'access'\ndemand = 'demand.csv'\ncandidates = 'candidates.csv'\ncount = {count}\nminimise = '{aim}'\n"
        );
    }

    public (string Words, string Text) Undesirable()
    {
        (int users, int candidates, int needed) = ((int)random.Scale(30, 300), (int)random.Scale(10, 60), random.Next(3, 8));
        int[] residents = [.. Enumerable.Range(0, users).Select(_ => (int)random.Scale(500, 50_000))];
        (string words, double? room) = random.Next(3) switch
        {
            0 => ("no capacities", (double?)null),
            1 => ("loose capacities", 2),
            _ => ("tight capacities", 1.1),
        };
        Write("users.csv", "residents,waste", users, user => $"{residents[user]},{0.8 * residents[user]:0}");

        // Hauls and fixed costs are about level when the needed number of sites is open.
        double waste = 0.8 * residents.Sum(),
            fixedCost = 1e-4 * waste * 0.2 * Side / Math.Pow(needed, 1.5);
        Write("sites.csv", room is null ? "fixed_cost" : "fixed_cost,capacity", candidates, _ =>
            $"{fixedCost * random.Between(0.7, 1.3):0}{(room is null ? "" : $",{room * waste / needed * random.Between(0.8, 1.2):0}")}"
        );
        return (
            $"{users} {Spread} users, {candidates} candidates, {words}",
            "model = 'undesirable'\nusers = 'users.csv'\ncandidates = 'sites.csv'\ntransport_cost = 0.0001\n"
                + $"impact_radius = {random.Scale(4000, 15_000):0}\nmin_separation = {random.Between(0, 12_000):0}\n"
        );
    }

    private void WriteDemand(int points, int candidates)
    {
        Write("demand.csv", "weight", points, _ => $"{random.Next(1, 100)}");
        Write("candidates.csv", "cost", candidates, _ => $"{random.Next(60, 141)}");
    }

    private void Write(string name, string headings, int count, Func<int, string> values) =>
        File.WriteAllLines(
            Path.Combine(folder, name),
            [$"id,x,y,{headings}", .. Enumerable.Range(0, count).Select(id => $"{name[0]}{id},{Place()},{values(id)}")]
        );

    private string Place()
    {
        (double x, double y) = Anywhere();
        ((double X, double Y) town, double pull) = towns is []
            ? ((x, y), 0)
            : (towns[random.Next(towns.Length)], Math.Sqrt(random.NextDouble()));
        return $"{double.Lerp(x, town.X, pull):0},{double.Lerp(y, town.Y, pull):0}";
    }

    private (double X, double Y) Anywhere() => (Side * random.NextDouble(), Side * random.NextDouble());
}

using System.Text.Json.Nodes;
using Siting.Library;

namespace Siting.Tests.Cluster.Combined;

internal sealed class DrawnSite : DrawnProblem
{
    private const double Cell = DataFiles.CellMetres;
    private readonly int rows,
        columns,
        count,
        least,
        most;
    private readonly string question;
    private readonly bool isCertifiable;

    public DrawnSite(int seed, bool isPlain)
        : base(seed, isPlain)
    {
        // Few problems would have only the keys that a certificate covers, if that were left to chance.
        isCertifiable = Chance(0.25);
        string[] lists = ["shortlist", "apart", "ties", "noninferior", "scenarios", "share", "ranges", "two_stage"];
        question = Pick(["best", "best", "overlap", .. isCertifiable ? [] : lists]);
        count = !isCertifiable && Chance(0.3) ? 2 : 1;
        (rows, columns) = IsSmall ? (6, 7) : (Random.Next(12, 18), Random.Next(14, 22));
        least =
            IsSmall ? Random.Next(2, count == 2 ? 3 : 6)
            : question == "noninferior" || count == 2 ? Random.Next(4, 8)
            : Random.Next(9, 46);
        most = least + (Chance(0.4) ? Random.Next(1, IsSmall ? 2 : 4) : 0);
        Maximises = Chance(0.3);
        Top($"model = 'site'\ngoal = '{(Maximises ? "max" : "min")}'");
        DrawLand();
        DrawShape();
        DrawQuestion();
    }

    public override string[] PlanFiles => question is "best" or "two_stage" ? ["sites.tif", "sites.gpkg"] : [];

    public override IEnumerable<JsonObject> AllPlans()
    {
        List<int[]> sites = [];
        List<int[]> grown = [.. Enumerable.Range(0, rows * columns).Select(cell => new[] { cell })];
        for (int size = 2; size <= most; size++)
        {
            grown =
            [
                .. grown
                    .SelectMany(site => site.SelectMany(Beside).Except(site).Select(cell => site.Append(cell).Order().ToArray()))
                    .DistinctBy(site => string.Join(' ', site)),
            ];
            sites.AddRange(size >= least ? grown : []);
        }

        JsonArray Cells(IEnumerable<int> site) => [.. site.Select(cell => new JsonArray(cell / columns, cell % columns))];
        return count == 1
            ? sites.Select(site => new JsonObject { ["cells"] = Cells(site) })
            : from one in sites
              from other in sites
              where one[0] < other[0] && !one.Intersect(other).Any()
              select new JsonObject { ["cells"] = Cells(one.Concat(other)), ["parts"] = new JsonArray(Cells(one), Cells(other)) };
    }

    public override void AssertNoneBeats(Answer answer, PlanEvaluation[] valid)
    {
        double[] ranked = [.. valid.Select(plan => plan.Objective.Value).OrderBy(value => Maximises ? -value : value)];
        if (question == "overlap")
            Near.Equal(ranked.Take(4), answer.Sites.Select(site => site.Objective));
        else if (question == "ties")
            Near.Equal(ranked.Take(4).Where(value => Math.Abs(value - ranked[0]) < 1e-9), answer.Sites.Select(site => site.Objective));
        else if (question == "two_stage")
            Assert.True(Maximises ? Near.IsAtMost(ranked[0], answer.Bound.Value) : Near.IsAtMost(answer.Bound.Value, ranked[0]));
        else if (question != "scenarios")
            base.AssertNoneBeats(answer, valid);
    }

    private IEnumerable<int> Beside(int cell) =>
        new[] { cell - columns, cell + columns, cell % columns > 0 ? cell - 1 : -1, cell % columns < columns - 1 ? cell + 1 : -1 }.Where(
            other => other >= 0 && other < rows * columns
        );

    private string Raster(string name, Func<int, int, double> value)
    {
        var values = new double[rows, columns];
        for (int cell = 0; cell < values.Length; cell++)
            values[cell / columns, cell % columns] = value(cell / columns, cell % columns);
        return Data.Raster(name, values);
    }

    private double[] Anywhere() => Frame.At(Between(0, columns * Cell), Between(0, rows * Cell));

    /// <summary>A square around the middle of one cell, which is counted from the south-west.</summary>
    private double[][][] Around(int row, int column, double cells)
    {
        double[] Corner(int east, int north) => Frame.At(Cell * (column + 0.5 + (east * cells)), Cell * (row + 0.5 + (north * cells)));
        return
        [
            [Corner(-1, -1), Corner(1, -1), Corner(1, 1), Corner(-1, 1), Corner(-1, -1)],
        ];
    }

    private void DrawLand()
    {
        double phase = Between(0, 6);
        string price = Raster("price", (row, column) =>
            Chance(0.02) ? double.NaN : Math.Round((25 * Math.Sin(phase + (row / 3.0)) * Math.Cos(column / 4.0)) + Between(30, 60, 4), 3)
        );
        Top($"grid = {price}");
        if (Chance(0.2))
            Top($"mask = {Raster("mask", (_, _) => Chance(0.08) ? 0 : 1)}");
        if (Chance(0.2))
            Top($"drawn = {Data.Shapes("drawn", "Polygon", [(Around(2, 2, 0.3), new { land = Pick("keep out", "include") })])}");

        string Heights() =>
            Raster("heights", (row, column) => Math.Round((40 * Math.Sin(phase + (row / 2.0) + (column / 3.0))) + Between(200, 215), 1));
        string Villages() => Data.Shapes("villages", "Point", [(Anywhere(), new { name = "Église" }), (Anywhere(), new { name = "Ash" })]);
        string kind = Pick("raster", "slope_of", "aspect_of", "distance_to", "visible_from", "travel_to");
        (string Source, string Score) second = kind switch
        {
            "raster" => (Raster("soil", (_, _) => Random.Next(1, 4)), "classes = { 1 = 5, 2 = 20.5, 3 = 60 }"),
            "slope_of" => (Heights(), "curve = [[0, 1], [30, 100]]"),
            "aspect_of" => (Heights(), "curve = [[0, 50], [180, 1], [360, 50]]"),
            "visible_from" => ($"{Villages()}, heights = {Heights()}, target = '3 m'", "curve = [[0, 1], [2, 40]]"),
            _ => (Villages(), "rescale = [1, 50]"),
        };
        bool hasMarsh = Chance(0.5),
            isBurnt = Chance(0.5);
        string marsh = hasMarsh
            ? Data.Shapes("marsh", "Polygon", [(Around(rows - 1, Random.Next(columns), 0.8), new { name = "Marsh" })])
            : null;
        Table(
            "[layers]",
            $"second = {{ {kind} = {second.Source} }}",
            hasMarsh ? $"marsh = {{ {(isBurnt ? "vector" : "distance_to")} = {marsh} }}" : ""
        );
        if (hasMarsh)
            Table(
                "[[exclude]]",
                "layer = 'marsh'",
                isBurnt ? "in = [1]" : $"at_most = {Length(Between(30, 110))}",
                $"whole_cell = {Pick("true", "false")}"
            );
        if (kind == "travel_to")
            Network(columns * Cell);

        bool isPairwise = Chance(0.15);
        string total = Chance(0.2) ? $"{(Maximises ? "max" : "min")}_total = {count * least * Between(38, 50)}" : "";
        Table(
            "[[factor]]",
            "name = 'price'",
            $"raster = {price}",
            isPairwise ? "" : $"weight = {Between(0.5, 2, 1)}",
            count == 1 || IsSmall ? total : ""
        );
        Table("[[factor]]", "layer = 'second'", second.Score);
        if (isPairwise)
            Table("[weights]", "pairwise = [['price', 'second', 3]]");
    }

    private void DrawShape()
    {
        List<string> keys = [Pick($"compactness = {Between(10, 60, 1)}", $"compactness = {Between(10, 60, 1)}", "perimeter_slack = '15%'")];
        void Maybe(double chance, string key, object value, bool isCovered = false)
        {
            if (!Chance(chance) || (isCertifiable && !isCovered))
                return;
            keys.Add($"{key} = {value}");
            Uncertifiable.AddRange(isCovered ? [] : [key]);
        }

        // A cell has about a hectare on every map.
        bool isArea = Chance(0.3);
        keys.Add(isArea ? $"area = ['{least - 0.5} ha', '{most - 0.5} ha']" : $"cells = [{least}, {most}]");
        Refused.AddRange(isArea && Frame.IsDegrees ? ["area"] : []);
        Maybe(count - 1, "count", count);
        Maybe(
            count == 1 ? 0
                : IsSmall ? 0.5
                : 1,
            "min_distance",
            Length(IsSmall ? 250 : 650)
        );
        Maybe(count == 2 && most > least ? 0.5 : 0, "total_cells", least + most);
        Maybe(least >= 4 ? 0.2 : 0, "min_width", Pick("150", "'2 cells'", "'150 m'"));
        Maybe(0.15, "objective", "'mean'");
        Maybe(0.08, "holes", "false");
        Maybe(0.08, "max_corners", Random.Next(1, 4));
        Maybe(0.05, "max_bridge", 1);
        Maybe(0.05, "max_reach_x", (int)Math.Sqrt(most) + 1);
        Maybe(0.08, "cutoff", count * least * Between(30, 120), isCovered: true);
        Table("[site]", keys);
    }

    private void DrawQuestion()
    {
        (string Heading, string Keys, string Name) asked = question switch
        {
            "shortlist" => ("[results]", "count = 3", "results"),
            "apart" => ("[results]", $"count = 2\nmin_distance = {Length(250)}", "results"),
            "overlap" => ("[results]", "count = 4\noverlap = true", null),
            "ties" => ("[results]", "count = 4\nties = true", "ties"),
            "noninferior" => ("[results]", "noninferior = true", "noninferior"),
            "scenarios" => (
                "[[scenario]]",
                "name = 'cheap'\nweights = { price = 5 }\n[[scenario]]\nname = 'round'\ncompactness = 80",
                "scenario"
            ),
            "share" => ("[sensitivity]", "share = '20%'", "sensitivity"),
            "ranges" => ("[sensitivity]", "ranges = true", "sensitivity"),
            "two_stage" => ("[two_stage]", $"block = 3\nmax_blocks = {(IsSmall ? 2 : 9)}", "two_stage"),
            _ => ("", "", null),
        };
        Table(asked.Heading, asked.Keys);
        Uncertifiable.AddRange(asked.Name is null ? [] : [asked.Name]);
        if ((question == "noninferior" && (count > 1 || Uncertifiable.Contains("objective"))) || (question == "two_stage" && count > 1))
            Refused.Add(question);
    }
}

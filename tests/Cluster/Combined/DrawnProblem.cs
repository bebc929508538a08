using System.Text.Json.Nodes;
using Siting.Library;
using Siting.Tests.Support;

namespace Siting.Tests.Cluster.Combined;

/// <summary>A problem file and its data, drawn from a seed, with what the manual says of its keys.</summary>
internal abstract class DrawnProblem : IDisposable
{
    private readonly List<string> top = [],
        tables = [];

    /// <param name="isPlain">The same problem, with every file in its plainest kind.</param>
    protected DrawnProblem(int seed, bool isPlain)
    {
        Random = new Random(seed);
        Frame = Pick(Frame.All);
        IsSmall = Chance(0.5);
        Data = new DataFiles(Files, Frame, new Random(seed + 1_000_000), isPlain);
    }

    public Scratch Files { get; } = new();

    public Frame Frame { get; }

    public DataFiles Data { get; }

    /// <summary>All its plans can be listed.</summary>
    public bool IsSmall { get; }

    public string Text => string.Join('\n', top.Concat(tables)) + "\n";

    /// <summary>Keys that cannot be used as they are drawn. If there are any, reading must fail and name one.</summary>
    public List<string> Refused { get; } = [];

    /// <summary>The same for a certificate.</summary>
    public List<string> Uncertifiable { get; } = [];

    public bool Maximises { get; protected set; }

    /// <summary>The files of a solve that evaluate takes as a plan of the first solution.</summary>
    public virtual string[] PlanFiles => [];

    protected Random Random { get; }

    public static DrawnProblem From(int seed, bool isPlain = false) =>
        (seed % 5) switch
        {
            0 => new DrawnCover(seed, isPlain),
            1 => new DrawnAccess(seed, isPlain),
            2 => new DrawnRegion(seed, isPlain),
            _ => new DrawnSite(seed, isPlain),
        };

    /// <summary>Plans that include every valid one, as the solutions of a result. The evaluator picks the valid ones.</summary>
    public abstract IEnumerable<JsonObject> AllPlans();

    public virtual void AssertNoneBeats(Answer answer, PlanEvaluation[] valid)
    {
        double[] objectives = [.. valid.Select(plan => plan.Objective.Value)];
        Near.Equal(Maximises ? objectives.Max() : objectives.Min(), answer.Objective.Value);
    }

    public void Dispose() => Files.Dispose();

    protected static IEnumerable<T[]> Subsets<T>(T[] all) =>
        Enumerable.Range(0, 1 << all.Length).Select(bits => all.Where((_, at) => ((bits >> at) & 1) == 1).ToArray());

    protected static JsonArray Array(IEnumerable<string> ids) => [.. ids.Select(id => (JsonNode)id)];

    protected bool Chance(double share) => Random.NextDouble() < share;

    protected T Pick<T>(params T[] choices) => choices[Random.Next(choices.Length)];

    protected double Between(double low, double high, int decimals = 2) =>
        Math.Round(double.Lerp(low, high, Random.NextDouble()), decimals);

    protected void Top(string line) => top.Add(line);

    protected void Table(string heading, params IEnumerable<string> lines) => tables.AddRange([heading, .. lines]);

    /// <summary>A length in one of the ways that users write it.</summary>
    protected string Length(double metres) => Pick($"'{metres:F0} m'", $"'{metres / 1000:F3} km'", $"'{metres / 0.3048:F0} ft'");

    /// <summary>A grid of streets with a few missing and a few one-way, which reaches just beyond a square of that side.</summary>
    protected void Network(double side, params string[] more)
    {
        const int Blocks = 4;
        double[][] corners =
        [
            .. from row in Enumerable.Range(0, Blocks + 1)
            from column in Enumerable.Range(0, Blocks + 1)
            select Frame.At(side * (column + Between(-0.2, 0.2)) / Blocks, side * (row + Between(-0.2, 0.2)) / Blocks),
        ];
        (object, object)[] streets =
        [
            .. from at in Enumerable.Range(0, corners.Length)
            from next in new[] { at % (Blocks + 1) < Blocks ? at + 1 : -1, at + Blocks + 1 }
            where next >= 0 && next < corners.Length && Chance(0.9)
            select (
                (object)new[] { corners[at], corners[next] },
                (object)new { kind = Pick("main", "lane"), way = Chance(0.1) ? "yes" : "no" }
            ),
        ];
        string speed = Pick("speed = 30", "class = 'kind'\nspeeds = { main = 50, lane = '15 mph' }");
        Table("[network]", [$"roads = {Data.Shapes("roads", "LineString", streets)}", speed, "oneway = 'way'", .. more]);
    }
}

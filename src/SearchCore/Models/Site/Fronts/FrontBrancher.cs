using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site.Heuristics;
using Siting.SearchCore.Models.Site.Lists;

namespace Siting.SearchCore.Models.Site.Fronts;

/// <summary>
/// A branch is a <see cref="Placing"/> where the shapes fit into diagrams. Otherwise sites grow from each top cell, as in the papers,
/// and it is a range of top cells, as two numbers; or a count of cells, those cells of a part of a site, and the neighbours that it may still add.
/// </summary>
internal sealed class FrontBrancher(FrontSearch search) : IBrancher
{
    private const int Blends = 12;
    private readonly Terrain terrain = search.Best.Terrain;
    private readonly FrontIndex front = new();
    private Growth? growth;
    private DiagramSearch? diagrams;

    public void Expand(Branch branch, Visit visit)
    {
        switch (Bytes.As<int>(branch.Decisions))
        {
            case []:
                FindFirst(visit);
                Start(visit);
                break;
            case [Placing.Mark, ..] numbers:
                (diagrams ??= new DiagramSearch(search)).Expand(Placing.Decode(numbers), visit);
                break;
            case [int first, int end] when end - first > 1:
                foreach ((int from, int to) in new[] { (first, (first + end) / 2), ((first + end) / 2, end) })
                {
                    if (terrain.Costs.AsSpan(from..to).ContainsAnyExcept(double.PositiveInfinity))
                        visit.AddChild(Bytes.From<int>([from, to]));
                }

                break;
            case [int top, _]:
                if (double.IsFinite(terrain.Costs[top]))
                    From(top, visit).Search([], [top], visit);
                break;
            case [int count, .. var cells]:
                From(cells[0], visit).Search(cells[..count], cells[count..], visit);
                break;
        }
    }

    private void Start(Visit visit)
    {
        bool suitsDiagrams = search.UsesDiagrams && search.Values.Length is > 0 and <= Scalarisations.MostFactors;
        if (!suitsDiagrams || search.Shapes.Boxes(terrain, visit.Spend) is not { } boxes)
        {
            visit.AddChild(Bytes.From<int>([0, terrain.Costs.Length]));
            return;
        }

        foreach ((int rows, int columns) in boxes)
            visit.AddChild(new Placing(rows, columns, new Block(0, terrain.Rows - rows, 0, terrain.Columns - columns)).Encode());
    }

    private Growth From(int top, Visit visit) => growth?.Top == top ? growth : growth = new Growth(search, top, front, visit);

    // Good sites for a few weightings give the front its outline, and are all that a large site can hope for.
    private void FindFirst(Visit visit)
    {
        var random = new Random(1);
        SiteProblem problem = terrain.Problem;
        double[] spreads = [.. search.Values.Select(values => new CostSample(values, problem.Costs).Spread)];
        for (int blend = 0; blend <= Blends && terrain.LargestPatch >= problem.Shape.MinCells; blend++)
        {
            var set = new WeightSet(
                [.. spreads.Select(spread => Math.Pow(random.NextDouble(), 2) / spread)],
                4 * Math.Pow(random.NextDouble(), 2)
            );
            Terrain weighted =
                blend == 0
                    ? terrain
                    : new Terrain(
                        new SiteScores(Scenarios.Weighted(problem with { Factors = search.Values }, set) with { Factors = problem.Factors })
                    );
            visit.Spend(30L * problem.Costs.Length);
            foreach (int[] site in new PlaceScan(weighted, new SiteHeuristics(weighted, random)).Shapes(visit))
                terrain.TryOffer(site, visit);
        }
    }
}
